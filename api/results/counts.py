"""Counts in tables: patterns across resources, and the matches of one pattern in groups."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from derigraph.execution.fetching import Value
from derigraph.execution.search import Column, Search
from derigraph.execution.selection import Per
from derigraph.model.errors import DerigraphError
from derigraph.model.table import Cell
from derigraph.results import conversion

if TYPE_CHECKING:
    import pandas

Table = tuple[list[str], list[list[Cell]]]


class CountRow(NamedTuple):
    """One resource. A count is None where it lacks an attribute that the pattern names."""

    resource: str
    counts: tuple[int | float | None, ...]


@dataclass(frozen=True)
class Counts:
    """Patterns × resources, as in Table 5 of the Universal Derivations paper."""

    patterns: tuple[str, ...]
    labels: tuple[str, ...]
    """The heading of each pattern: its text, unless it was given another."""
    rows: tuple[CountRow, ...]
    per: Per
    notes: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        """What ``counts --output json`` prints."""
        rows = [{"resource": row.resource, "counts": list(row.counts)} for row in self.rows]
        return {"patterns": list(self.patterns), "rows": rows}

    def table(self) -> Table:
        """A header and rows."""
        return ["resource", *self.labels], [[row.resource, *row.counts] for row in self.rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())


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

    def table(self) -> Table:
        """A header, and a row for each group."""
        heading = "matches" if "count" in self.by else "count"
        return [*self.by, heading], [[*group.values, group.matches] for group in self.rows]

    def cross_table(self) -> Table:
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
