"""Counting patterns: one total, or a table of patterns × resources."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from derigraph.execution.selection import ChosenResources, Per
from derigraph.model.errors import DerigraphError
from derigraph.model.table import Cell
from derigraph.query.language.tree import Pattern
from derigraph.query.plan import advice
from derigraph.results import conversion
from derigraph.results.provenance import Provenance

if TYPE_CHECKING:
    import pandas

_MEASURES: Final = {
    Per.THOUSAND: "Matches per 1,000 lexemes of the resource.",
    Per.ROOT: "Matches as a share of the lexemes that fit the first node of the pattern.",
}
_DASH: Final = "A dash: the resource lacks what the pattern asks about, so it has no count."


class Total(NamedTuple):
    """The number of matches of one pattern, and what its reader should know."""

    matches: int
    notes: tuple[str, ...]
    provenance: Provenance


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
    provenance: Provenance = field(default_factory=Provenance)

    def as_json(self) -> dict[str, Any]:
        """What ``counts --output json`` prints."""
        rows = [{"resource": row.resource, "counts": list(row.counts)} for row in self.rows]
        return {"patterns": list(self.patterns), "rows": rows, **self.provenance.as_json()}

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header and rows."""
        return ["resource", *self.labels], [[row.resource, *row.counts] for row in self.rows]

    def footnotes(self) -> list[str]:
        """What belongs under the table: its measure, the meaning of a dash, and any warning."""
        dash = any(None in row.counts for row in self.rows)
        return [
            *([_MEASURES[self.per]] if self.per in _MEASURES else []),
            *([_DASH] if dash else []),
            *self.provenance.footnotes(),
        ]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())


def count_matches(chosen: ChosenResources, pattern: Pattern) -> Total:
    """The number of matches over all the chosen resources."""
    total = sum(chosen.counts(pattern))
    notes = advice.notes(pattern, chosen.resources, total)
    return Total(total, tuple(notes), Provenance(tuple(chosen.resources)))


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
        provenance=Provenance(tuple(chosen.resources)),
    )
