"""What a lexeme must satisfy in one resource: the plan that Cypher is written from.

Build conditions with ``all_of``, ``any_of`` and ``negate``, which simplify as they go:
``[pos="NOUN|ADJ" !pos="ADJ" !depth>2]`` is ``n.word_class = 1 AND n.depth <= 2``.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Final, NamedTuple

from derigraph.model.schema import EdgeKind, ResourceInfo, word_class
from derigraph.query.language.attributes import Attribute
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal, NumberTest, PairTest, ValueTest


@dataclass(frozen=True)
class Tags:
    """The part of speech is one of ``chosen``. ``rest`` are the resource's other tags."""

    chosen: frozenset[str]
    rest: frozenset[str]

    @property
    def classes(self) -> frozenset[int] | None:
        """The word classes that hold exactly the chosen tags; None if there are no such."""
        classes = frozenset(map(word_class, self.chosen))
        return classes if classes.isdisjoint(map(word_class, self.rest)) else None


@dataclass(frozen=True)
class Compare:
    """The sum of some whole-number properties is ``>=``, ``<=`` or ``=`` a number."""

    columns: tuple[str, ...]
    symbol: str
    number: int


@dataclass(frozen=True)
class CompareReal:
    """A numeric property, which a lexeme may lack, passes a test."""

    column: str
    test: NumberTest


@dataclass(frozen=True)
class ComparePair:
    """Some value of one attribute and some value of another pass a test."""

    first: Attribute
    second: Attribute
    test: PairTest


@dataclass(frozen=True)
class Occurs:
    """A text property has a literal in it."""

    column: str
    literal: Literal


@dataclass(frozen=True)
class HasFact:
    """A list property has this entry."""

    column: str
    entry: str


@dataclass(frozen=True)
class ClientFilter:
    """An attribute has a value that passes a test, which is run in Derigraph, not in the engine."""

    attribute: Attribute
    test: ValueTest


ANY_TREE_EDGE: Final = ((EdgeKind.TREE, True),)
"""The ``edges`` of a branch that has no test on its edge."""


class Reach(NamedTuple):
    """The neighbours that fit a branch: by which edges, and what they must be like."""

    edges: tuple[tuple[EdgeKind, "Condition"], ...]
    """Each kind of edge that may lead there, with the condition on such an edge."""
    target: "Condition"


class Quota(NamedTuple):
    """How many different neighbours must fit at least one of some branches."""

    reaches: tuple[int, ...]
    """Positions in ``Related.reaches``."""
    least: int
    """Never 0: "at most" is planned as the negation of "at least"."""
    most: int | None = None


@dataclass(frozen=True)
class Related:
    """The neighbours in one direction meet every quota."""

    direction: Direction
    reaches: tuple[Reach, ...]
    quotas: tuple[Quota, ...]

    @property
    def kinds(self) -> list[EdgeKind]:
        """The kinds of edge that any of the reaches follows."""
        used = {kind for reach in self.reaches for kind, _ in reach.edges}
        return [kind for kind in EdgeKind if kind in used]

    @property
    def follows_only_tree(self) -> bool:
        """Whether every edge that it follows is a tree edge."""
        return self.kinds == [EdgeKind.TREE]

    @property
    def follows_any_tree_edge(self) -> bool:
        """Whether it follows the tree edges and tests nothing of them."""
        return all(reach.edges == ANY_TREE_EDGE for reach in self.reaches)


@dataclass(frozen=True)
class Not:
    """True where ``part`` is false, as it is on a missing value."""

    part: "Condition"


@dataclass(frozen=True)
class All:
    """Every part holds."""

    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class AnyOf:
    """Some part holds."""

    parts: tuple["Condition", ...]


Condition = (
    bool
    | Tags
    | Compare
    | CompareReal
    | ComparePair
    | Occurs
    | HasFact
    | ClientFilter
    | Related
    | Not
    | All
    | AnyOf
)


def _tags(chosen: frozenset[str], rest: frozenset[str]) -> Condition:
    return Tags(chosen, rest) if chosen and rest else bool(chosen)


def tags_where(is_chosen: Callable[[str], bool], resource: ResourceInfo) -> Condition:
    """The word has one of the resource's tags that are chosen."""
    chosen = frozenset(tag for tag in resource.tags if tag and is_chosen(tag))
    return _tags(chosen, frozenset(resource.tags) - chosen)


def negate(condition: Condition) -> Condition:
    """The opposite condition."""
    match condition:
        case bool():
            return not condition
        case Not(part):
            return part
        case Tags(chosen, rest):
            return Tags(rest, chosen)
        case Compare(columns, ">=", number):
            return Compare(columns, "<=", number - 1)
        case Compare(columns, "<=", number):
            return Compare(columns, ">=", number + 1)
    return Not(condition)


def all_of(conditions: Iterable[Condition]) -> Condition:
    """The conjunction, with tests of the part of speech merged into one, which comes first."""
    parts = [part for condition in conditions for part in conjuncts(condition)]
    if tagged := [part for part in parts if isinstance(part, Tags)]:
        chosen = frozenset.intersection(*(part.chosen for part in tagged))
        merged = _tags(chosen, (tagged[0].chosen | tagged[0].rest) - chosen)
        parts = [merged, *(part for part in parts if not isinstance(part, Tags))]
    if any(part is False for part in parts):
        return False
    parts = list(dict.fromkeys(parts))
    if len(parts) > 1:
        return All(tuple(parts))
    return parts[0] if parts else True


def any_of(conditions: Iterable[Condition]) -> Condition:
    """The disjunction."""
    parts = [part for part in dict.fromkeys(conditions) if part is not False]
    if any(part is True for part in parts):
        return True
    if parts and all(isinstance(part, Tags) for part in parts):
        return negate(all_of(map(negate, parts)))
    if len(parts) > 1:
        return AnyOf(tuple(parts))
    return parts[0] if parts else False


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The conditions that must all hold for this one to."""
    if isinstance(condition, All):
        return condition.parts
    return () if condition is True else (condition,)


def leaves(condition: Condition) -> Iterator[Condition]:
    """The conditions that this one is built from by *not*, *and* and *or*."""
    match condition:
        case Not(part):
            yield from leaves(part)
        case All(parts) | AnyOf(parts):
            for part in parts:
                yield from leaves(part)
        case _:
            yield condition


def is_local(condition: Condition) -> bool:
    """Whether it can be decided without looking at neighbours."""
    return not any(isinstance(leaf, Related) for leaf in leaves(condition))


def tests_only_lemma(condition: Condition) -> bool:
    """Whether the lemma decides it."""
    return all(
        (isinstance(leaf, Occurs) and leaf.column == "lemma")
        or (isinstance(leaf, ClientFilter) and leaf.attribute.column == "lemma")
        for leaf in leaves(condition)
    )


def is_costly(condition: Condition) -> bool:
    """Whether an engine would follow edges or read every lemma, and not just scan or seek."""
    return any(
        isinstance(leaf, Related)
        or (tests_only_lemma(leaf) and not (isinstance(leaf, Occurs) and leaf.literal.is_whole))
        for leaf in leaves(condition)
    )
