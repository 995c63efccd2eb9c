"""A pattern as it was written. Positions count characters from the start of its text."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from derigraph.query.language.attributes import Attribute
from derigraph.query.language.values import ValueTest
from derigraph.query.language.vocabulary import Operator, Syntax


@dataclass(frozen=True)
class Test:
    """``attribute operator value flags``."""

    attribute: Attribute
    operator: Operator
    value: str
    flags: str
    accepts: ValueTest
    """What a value must be for the operator, or for the one that it negates."""
    position: int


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


Formula = Test | Negation | Both | Either


class Direction(Enum):
    """Where a branch leads."""

    DOWN = auto()
    UP = auto()
    BELOW = auto()


@dataclass(frozen=True)
class Branch:
    """A node's demand on its neighbours."""

    direction: Direction
    link: Formula
    node: "Node"
    bounds: tuple[int, int | None] | None = None
    """The least and the most neighbours, where ``!`` or braces say so."""

    @property
    def plain(self) -> bool:
        """Whether it takes a lexeme that its plain siblings cannot have."""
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
    def node_tests(self) -> list[Test]:
        """Every test on a lexeme."""
        return [test for node in self.root.walk() for test in tests_in(node.formula)]

    @property
    def link_tests(self) -> list[Test]:
        """Every test on an edge."""
        branches = (branch for node in self.root.walk() for branch in node.branches)
        return [test for branch in branches for test in tests_in(branch.link)]


def tests_in(formula: Formula) -> Iterator[Test]:
    """The tests of a formula, in the order of the text."""
    if isinstance(formula, Test):
        yield formula
    else:
        for part in (formula.part,) if isinstance(formula, Negation) else formula.parts:
            yield from tests_in(part)
