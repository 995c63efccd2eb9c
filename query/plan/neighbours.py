"""Turning branches into counts of neighbours, so that placements are never enumerated.

Siblings can take different children exactly when, for every set of them, the children that fit at
least one are as many as the set (Hall's theorem). Where the counts that were stored at load time
answer that, no edge is followed at all::

    []([], [], [])                      n.children >= 3
    [] [] []                            n.height >= 2
    []([pos="NOUN"], [pos="NOUN|ADJ"])  n.noun_children >= 1
                                        AND n.noun_children + n.adj_children >= 2
    [] !->> [pos="ADV"]                 n.adv_descendants <= 0

Otherwise the children are counted, once for each set of branches that could want the same child::

    []("un.*", ".*able")                MATCH (n)-[:DERIVES]->(m)
                                        WITH n.key AS key, ... AS fits0, ... AS fits1
                                        WITH key, sum(fits0) AS count0, sum(fits1) AS count1,
                                          sum(sign(fits0 + fits1)) AS count2
                                        WHERE count0 >= 1 AND count1 >= 1 AND count2 >= 2
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Final

from derigraph.model.schema import WORD_CLASSES, EdgeKind, counter
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal
from derigraph.query.language.vocabulary import OVERLAPPING_SIBLINGS
from derigraph.query.plan.conditions import (
    ANY_TREE_EDGE,
    Compare,
    Condition,
    Occurs,
    Quota,
    Reach,
    Related,
    Tags,
    all_of,
    conjuncts,
    negate,
)

_ANY_CHILD: Final = Reach(ANY_TREE_EDGE, True)
_UPWARD: Final = (Direction.UP, Direction.ABOVE)
_ALL_CLASSES: Final = frozenset(range(len(WORD_CLASSES)))


class TooManySiblingsError(Exception):
    """Hall's theorem would need more checks than an engine can be given."""


def counted(direction: Direction, reach: Reach, least: int, most: int | None) -> Condition:
    """From ``least`` to ``most`` neighbours are within the reach."""
    if least == 0:
        return most is None or negate(counted(direction, reach, most + 1, None))
    if not reach.edges or reach.target is False:
        return False
    if stored := _stored_count(direction, reach, least, most):
        return stored
    related = Related(direction, (reach,), (Quota((0,), least, most),))
    if direction in _UPWARD or not _only_tree(reach):
        return related
    return all_of([_enough(direction, _possible_classes(reach), least), related])


def distinct_children(reaches: Sequence[Reach]) -> Condition:
    """Each branch can be given a different child. Raises TooManySiblingsError."""
    if any(not reach.edges or reach.target is False for reach in reaches):
        return False
    groups = Counter(reaches)
    parts: list[Condition] = []
    if _ANY_CHILD in groups and len(groups) > 1 and all(map(_only_tree, groups)):
        # Any child fits "[]", so of the sets that include it only the whole one matters.
        parts.append(Compare(("children",), ">=", len(reaches)))
        del groups[_ANY_CHILD]
    for competing in _competing(list(groups)):
        parts.append(_enough_for_all({reach: groups[reach] for reach in competing}))
    return all_of(parts)


def _competing(reaches: list[Reach]) -> Iterator[list[Reach]]:
    """The branches in sets, such that no child can fit branches of two different sets."""
    while reaches:
        members = [reaches.pop(0)]
        for member in members:
            members += [other for other in reaches if _may_overlap(member, other)]
            reaches = [other for other in reaches if other not in members]
        yield members


def _enough_for_all(groups: Mapping[Reach, int]) -> Condition:
    """Hall's condition for branches that compete, each given with the times that it is written."""
    reaches = tuple(groups)
    if len(reaches) == 1:
        return counted(Direction.DOWN, reaches[0], groups[reaches[0]], None)
    necessary = all_of(_class_counts({r: n for r, n in groups.items() if _only_tree(r)}))
    if all(_exact_classes(reach) for reach in reaches):
        return necessary
    if len(reaches) > OVERLAPPING_SIBLINGS.most:
        raise TooManySiblingsError
    quotas = tuple(
        Quota(members, sum(groups[reaches[at]] for at in members))
        for members in _subsets(range(len(reaches)))
    )
    return all_of([necessary, Related(Direction.DOWN, reaches, quotas)])


def _class_counts(groups: Mapping[Reach, int]) -> Iterator[Condition]:
    """Hall's condition as far as word classes tell, checked over the few sets of classes."""
    for classes in map(frozenset, _subsets(sorted(_ALL_CLASSES))):
        within = [reach for reach in groups if _possible_classes(reach) <= classes]
        if classes == frozenset().union(*map(_possible_classes, within)):
            yield _enough(Direction.DOWN, classes, sum(groups[reach] for reach in within))


def _subsets(members: Sequence[int]) -> Iterator[tuple[int, ...]]:
    for size in range(1, len(members) + 1):
        yield from combinations(members, size)


def _stored_count(
    direction: Direction, reach: Reach, least: int, most: int | None
) -> Condition | None:
    """The same condition on numbers that were stored at load time; None if they cannot tell."""
    if reach.edges != ANY_TREE_EDGE:
        return None
    one_will_do = (least, most) == (1, None)
    if direction is Direction.ABOVE:
        if reach.target is not True:
            return None
        at_most = most is None or Compare(("depth",), "<=", most)
        return all_of([Compare(("depth",), ">=", least), at_most])
    if direction is Direction.UP:
        return Compare(("depth",), ">=", 1) if one_will_do and reach.target is True else None
    match reach.target:
        case True if one_will_do:
            return Compare(("height",), ">=", 1)
        case Compare(("height",), ">=", height) if one_will_do:
            return Compare(("height",), ">=", height + 1)
    if classes := _exact_classes(reach):
        too_many = most is not None and _enough(direction, classes, most + 1)
        return all_of([_enough(direction, classes, least), negate(too_many)])
    return None


def _enough(direction: Direction, classes: frozenset[int], least: int) -> Condition:
    total = "children" if direction is Direction.DOWN else "descendants"
    if classes == _ALL_CLASSES:
        return Compare((total,), ">=", least)
    return Compare(tuple(counter(total, each) for each in sorted(classes)), ">=", least)


def _only_tree(reach: Reach) -> bool:
    return all(kind is EdgeKind.TREE for kind, _ in reach.edges)


def _exact_classes(reach: Reach) -> frozenset[int] | None:
    """The word classes of the children within reach, if nothing else decides."""
    if reach.edges != ANY_TREE_EDGE:
        return None
    if reach.target is True:
        return _ALL_CLASSES
    return reach.target.classes if isinstance(reach.target, Tags) else None


def _possible_classes(reach: Reach) -> frozenset[int]:
    tagged = (part.classes for part in conjuncts(reach.target) if isinstance(part, Tags))
    return next(tagged, None) or _ALL_CLASSES


def _may_overlap(first: Reach, second: Reach) -> bool:
    return not any(
        _exclude(one, other)
        for one in conjuncts(first.target)
        for other in conjuncts(second.target)
    )


def _exclude(one: Condition, other: Condition) -> bool:
    """Whether it is plain that no lexeme satisfies both."""
    match one, other:
        case Tags(mine), Tags(theirs):
            return mine.isdisjoint(theirs)
        case Occurs(column, mine), Occurs(same, theirs) if column == same:
            return _clash(mine, theirs) and _clash(theirs, mine)
    return False


def _clash(one: Literal, other: Literal) -> bool:
    """Whether both are anchored at the same end of a value, and ``other`` lacks ``one``."""
    aligned = (one.at_start and other.at_start) or (one.at_end and other.at_end)
    return aligned and not one.occurs_in(other.text)
