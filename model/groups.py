"""Merging overlapping groups into disjoint ones."""

from collections.abc import Iterable


def merge_groups(groups: Iterable[Iterable[int]]) -> list[tuple[int, ...]]:
    """Join the groups that share a member. Each group is sorted, and so is the list.

    >>> merge_groups([(4, 2), (3,), (2, 1)])
    [(1, 2, 4), (3,)]
    """
    merged = [members for members in map(set, groups) if members]
    # Most callers' groups are disjoint already, and they are spared the import of networkx.
    if sum(map(len, merged)) > len(set().union(*merged)):
        from networkx.utils import UnionFind

        sets = UnionFind()
        for members in merged:
            sets.union(*members)
        merged = list(sets.to_sets())
    return sorted(tuple(sorted(members)) for members in merged)
