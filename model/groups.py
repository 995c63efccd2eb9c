"""Merging overlapping groups into disjoint ones."""

from collections.abc import Iterable


def merge_groups(groups: Iterable[Iterable[int]]) -> list[tuple[int, ...]]:
    """The transitive closure of "in one group": sorted groups, by their first member."""
    leaders: dict[int, int] = {}

    def leader(member: int) -> int:
        while (above := leaders.setdefault(member, member)) != member:
            leaders[member] = member = leaders[above]
        return member

    for group in groups:
        first = None
        for member in group:
            found = leader(member)
            if first is None:
                first = found
            leaders[found] = first
    merged: dict[int, list[int]] = {}
    for member in sorted(leaders):
        merged.setdefault(leader(member), []).append(member)
    return [tuple(members) for members in merged.values()]
