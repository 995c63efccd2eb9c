"""A pattern as it was written. Positions count characters from the start of its text."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from derigraph.query.language.attributes import Attribute
from derigraph.query.language.operators import Operator
from derigraph.query.language.values import PairTest, ValueTest
from derigraph.query.language.vocabulary import Syntax


@dataclass(frozen=True)
class Test:
    """An attribute against text or a number: ``lemma="un.*"%c``, ``depth>2``."""

    attribute: Attribute
    operator: Operator
    value: str
    flags: str
    accepts: ValueTest
    """What a value must be for the operator, or for the one that it negates."""
    position: int
    end: int
    is_shorthand: bool = False
    """Whether it is written as a node on its own: ``teach``, ``"un.*"``."""


@dataclass(frozen=True)
class TwoAttributeTest:
    """An attribute against another: ``frequency < parent/frequency``."""

    attribute: Attribute
    operator: Operator
    other: Attribute
    accepts: PairTest
    position: int
    other_position: int


@dataclass(frozen=True)
class Negation:
    """``!part``."""

    part: "Formula"


@dataclass(frozen=True)
class Both:
    """``a & b``. With no parts it is true: that is ``[]``."""

    parts: tuple["Formula", ...] = ()


@dataclass(frozen=True)
class Either:
    """``a | b``."""

    parts: tuple["Formula", ...]


Formula = Test | TwoAttributeTest | Negation | Both | Either


class Direction(Enum):
    """Where a branch leads."""

    DOWN = auto()
    """To a child."""
    UP = auto()
    """To a parent: ``<-``."""
    BELOW = auto()
    """To a descendant: ``->>``."""
    ABOVE = auto()
    """To an ancestor: ``<<-``."""

    @property
    def at_any_depth(self) -> bool:
        """Whether it follows any number of tree edges, and not just one edge."""
        return self in (Direction.BELOW, Direction.ABOVE)


@dataclass(frozen=True)
class Branch:
    """A neighbour that a node must have: the way to it, what it is like, and how many there are."""

    direction: Direction
    link: Formula
    node: "Node"
    bounds: tuple[int, int | None] | None = None
    """The least and the most neighbours, where ``!`` or braces say so."""

    @property
    def plain(self) -> bool:
        """Whether it asks for one child, which must differ from those of its plain siblings."""
        return self.direction is Direction.DOWN and self.bounds is None

    @property
    def negated(self) -> bool:
        """Whether it asks for no such neighbour."""
        return self.bounds == (0, 0)


@dataclass(frozen=True)
class Node:
    """A lexeme to find, and its branches."""

    formula: Formula
    position: int
    name: str | None = None
    branches: tuple[Branch, ...] = ()

    def walk(self) -> Iterator["Node"]:
        """This node and all that hang from it, in the order of the text."""
        yield self
        for branch in self.branches:
            yield from branch.node.walk()


@dataclass(frozen=True)
class Pattern:
    """A parsed query."""

    text: str
    syntax: Syntax
    root: Node

    @property
    def names(self) -> list[str]:
        """The names given to nodes."""
        return [node.name for node in self.root.walk() if node.name]

    @property
    def branches(self) -> list[Branch]:
        """Every branch, at any level."""
        return [branch for node in self.root.walk() for branch in node.branches]

    @property
    def node_tests(self) -> list[Test]:
        """Every test of a lexeme's attribute against text or a number."""
        return [test for test in self._on_nodes() if isinstance(test, Test)]

    @property
    def two_attribute_tests(self) -> list[TwoAttributeTest]:
        """Every test of a lexeme's attribute against another."""
        return [test for test in self._on_nodes() if isinstance(test, TwoAttributeTest)]

    @property
    def link_tests(self) -> list[Test]:
        """Every test on an edge."""
        tests = (test for branch in self.branches for test in tests_in(branch.link))
        return [test for test in tests if isinstance(test, Test)]

    @property
    def attributes(self) -> list[Attribute]:
        """The attributes of lexemes that are tested, each once."""
        others = [test.other for test in self.two_attribute_tests]
        return list(dict.fromkeys([test.attribute for test in self._on_nodes()] + others))

    def _on_nodes(self) -> list[Test | TwoAttributeTest]:
        return [test for node in self.root.walk() for test in tests_in(node.formula)]


def tests_in(formula: Formula) -> Iterator[Test | TwoAttributeTest]:
    """The tests of a formula, in the order of the text."""
    if isinstance(formula, Test | TwoAttributeTest):
        yield formula
    else:
        for part in (formula.part,) if isinstance(formula, Negation) else formula.parts:
            yield from tests_in(part)
