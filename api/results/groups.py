"""The matches of one pattern, counted by the values of some attributes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from derigraph.execution.fetching import Value
from derigraph.execution.search import Column, Search
from derigraph.execution.selection import ChosenResources
from derigraph.model.errors import DerigraphError
from derigraph.model.table import Cell
from derigraph.query.language.tree import Pattern
from derigraph.query.plan import advice
from derigraph.results import conversion
from derigraph.results.provenance import Provenance

if TYPE_CHECKING:
    import pandas


class Group(NamedTuple):
    """The matches with these values. None stands for no value."""

    values: tuple[Value | None, ...]
    matches: int


@dataclass(frozen=True)
class Groups:
    """A match counts once in every group that it can be in, so the groups may add up to more."""

    by: tuple[str, ...]
    rows: tuple[Group, ...]
    """The largest first."""
    total: int
    notes: tuple[str, ...]
    provenance: Provenance = field(default_factory=Provenance)

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header, and a row for each group."""
        heading = "matches" if "count" in self.by else "count"
        return [*self.by, heading], [[*group.values, group.matches] for group in self.rows]

    def cross_table(self) -> tuple[list[str], list[list[Cell]]]:
        """The first of two attributes down the side, and the second along the top."""
        if len(self.by) != 2:
            raise DerigraphError("a cross table needs exactly two attributes")
        cells = dict(self.rows)
        sides, tops = (dict.fromkeys(values[at] for values in cells) for at in (0, 1))
        header = [" \\ ".join(self.by), *("-" if top is None else str(top) for top in tops)]
        return header, [[side, *(cells.get((side, top), 0) for top in tops)] for side in sides]

    def to_pandas(self) -> "pandas.DataFrame":
        """``table`` as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())


def group_matches(chosen: ChosenResources, pattern: Pattern, by: Sequence[str]) -> Groups:
    """Count the matches by the attributes that ``by`` names."""
    columns = [Column.parse(heading, pattern) for heading in by]
    rows, total = tally(chosen.searches(pattern), columns)
    grouped_by = [column.attribute.name for column in columns]
    notes = advice.notes(pattern, chosen.resources, total, grouped_by)
    if sum(group.matches for group in rows) > total:
        notes.append(f"some of the {total:,} matches are in more than one group.")
    return Groups(tuple(by), rows, total, tuple(notes), Provenance(tuple(chosen.resources)))


def tally(searches: Iterable[Search], columns: Sequence[Column]) -> tuple[tuple[Group, ...], int]:
    """The groups, and the number of matches."""
    seen: Counter[tuple[Value | None, ...]] = Counter()
    total = 0
    for search in searches:
        for ways in search.cells(search.matches().tolist(), columns):
            total += 1
            seen.update({row for way in ways for row in product(*(c or (None,) for c in way))})
    ranked = sorted(seen.items(), key=lambda item: (-item[1], repr(item[0])))
    return tuple(map(Group._make, ranked)), total
