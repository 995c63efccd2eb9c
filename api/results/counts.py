"""Counting patterns: one total, or a table of patterns × resources."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from derigraph.execution.selection import ChosenResources, Per
from derigraph.model.errors import DerigraphError
from derigraph.model.table import Cell
from derigraph.query.language.tree import Pattern
from derigraph.query.plan import advice
from derigraph.results import conversion

if TYPE_CHECKING:
    import pandas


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

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header and rows."""
        return ["resource", *self.labels], [[row.resource, *row.counts] for row in self.rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())


def count_matches(chosen: ChosenResources, pattern: Pattern) -> tuple[int, list[str]]:
    """The number of matches over all the chosen resources, and the notes on it."""
    total = sum(chosen.counts(pattern))
    return total, advice.notes(pattern, chosen.resources, total)


def count_patterns(
    chosen: ChosenResources, patterns: Sequence[tuple[str, Pattern]], per: str
) -> Counts:
    """Count each labelled pattern in each resource."""
    if per not in list(Per):
        raise DerigraphError(f"counts can be per {', '.join(Per)}, but not per {per!r}")
    columns, notes = [], []
    for _, pattern in patterns:
        raw = chosen.counts(pattern)
        notes += advice.notes(pattern, chosen.resources, sum(raw))
        columns.append(chosen.comparable(pattern, raw, Per(per)))
    rows = (
        CountRow(resource.name, tuple(column[at] for column in columns))
        for at, resource in enumerate(chosen.resources)
    )
    return Counts(
        patterns=tuple(pattern.text for _, pattern in patterns),
        labels=tuple(label for label, _ in patterns),
        rows=tuple(rows),
        per=Per(per),
        notes=tuple(dict.fromkeys(notes)),
    )
