"""Turning branches into counts of neighbours, so that placements are never enumerated.

Siblings can take different children exactly when, for every set of them, the children that fit at
least one are as many as the set (Hall's theorem). Where the counts that were stored at load time
answer that, no edge is followed at all.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Final

from derigraph.model.graph import WORD_CLASSES, EdgeKind, counter
from derigraph.model.groups import merge_groups
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal
from derigraph.query.language.vocabulary import RIVALS
from derigraph.query.plan.conditions import (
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

_ANY_TREE_EDGE: Final = ((EdgeKind.TREE, True),)
_ANY_CHILD: Final = Reach(_ANY_TREE_EDGE, True)
_ALL_CLASSES: Final = frozenset(range(len(WORD_CLASSES)))


class TooManyRivalsError(Exception):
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
    if direction is Direction.UP or not _only_tree(reach):
        return related
    return all_of([_enough(direction, _possible_classes(reach), least), related])


def distinct_children(reaches: Sequence[Reach]) -> Condition:
    """Each reach can have a neighbour of its own. Raises TooManyRivalsError."""
    if any(not reach.edges or reach.target is False for reach in reaches):
        return False
    groups = Counter(reaches)
    parts: list[Condition] = []
    if _ANY_CHILD in groups and len(groups) > 1 and all(map(_only_tree, groups)):
        # Any child fits "[]", so of the sets that include it only the whole one matters.
        parts.append(Compare(("children",), ">=", len(reaches)))
        del groups[_ANY_CHILD]
    listed = list(groups)
    pairs = combinations(range(len(listed)), 2)
    overlaps = [(a, b) for a, b in pairs if _may_overlap(listed[a], listed[b])]
    for members in merge_groups([*((at,) for at in range(len(listed))), *overlaps]):
        parts.append(_share({listed[at]: groups[listed[at]] for at in members}))
    return all_of(parts)


def _share(groups: Mapping[Reach, int]) -> Condition:
    """Groups of equal branches that compete for children can all be served."""
    reaches = tuple(groups)
    if len(reaches) == 1:
        return counted(Direction.DOWN, reaches[0], groups[reaches[0]], None)
    necessary = all_of(_class_counts({r: n for r, n in groups.items() if _only_tree(r)}))
    if all(_exact_classes(reach) for reach in reaches):
        return necessary
    if len(reaches) > RIVALS.most:
        raise TooManyRivalsError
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
    if reach.edges != _ANY_TREE_EDGE:
        return None
    one_will_do = (least, most) == (1, None)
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
    if reach.edges != _ANY_TREE_EDGE:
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
