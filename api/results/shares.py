"""The measure ``share``: a group's part of the matches of its resource or its language."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from derigraph.execution.search import GroupValues
from derigraph.model.errors import Note
from derigraph.model.schema import ResourceInfo
from derigraph.query.language.columns import Column
from derigraph.results.languages import independent
from derigraph.results.scopes import GroupScopes


class GroupShares:
    """Gathers the sizes of the groups, a resource at a time."""

    def __init__(
        self, resources: Sequence[ResourceInfo], keys: Sequence[Column], scopes: GroupScopes
    ) -> None:
        names = {key.attribute.name for key in keys}
        self._within = next((name for name in ("resource", "lang") if name in names), None)
        self._scopes = scopes
        self._sizes: dict[str, Mapping[GroupValues, int]] = {}
        self._totals: dict[str, int] = {}
        self._counted = [each.name for each in resources]
        self.notes: list[Note] = []
        if self._within == "lang":
            self._counted, self.notes = independent(resources)

    @property
    def unit(self) -> str:
        """What a share is of."""
        if self._within == "lang":
            return (
                "A share is the mean over the language's resources that record the group, so the "
                "shares add up to more than 1 where their scopes differ."
            )
        return f"A share is of the matches {'in its resource' if self._within else 'in all'}."

    def add(self, resource: str, sizes: Mapping[GroupValues, int], matches: int) -> None:
        """Add a resource's groups, and its number of matches."""
        if matches and resource in self._counted:
            self._sizes[resource], self._totals[resource] = sizes, matches

    def of(self, values: GroupValues) -> float | None:
        """A group's share. In a language each resource weighs the same, whatever its size."""
        lacks = self._scopes.lacks(values)
        sizes = {name: self._sizes[name].get(values, 0) for name in lacks if name in self._sizes}
        if not sizes:
            return None
        if not self._within:
            return sum(sizes.values()) / sum(self._totals.values())
        recording = [name for name in sizes if not lacks[name]] or list(sizes)
        return fmean(sizes[name] / self._totals[name] for name in recording)
