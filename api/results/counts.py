"""Counting patterns: one total, or a table of patterns × resources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from derigraph.execution.selection import ChosenResources, Per
from derigraph.model.errors import DerigraphError, Note
from derigraph.model.provenance import Provenance
from derigraph.output.files import atomic_output
from derigraph.output.marked_zero import MarkedZero
from derigraph.output.table_formats import Cell
from derigraph.query.language.tree import Pattern
from derigraph.results import conversion
from derigraph.results.absent_tags import absent_tag

if TYPE_CHECKING:
    import pandas

_MEASURES: Final = {
    Per.THOUSAND: "Matches per 1,000 lexemes of the resource.",
    Per.ROOT: "Matches as a share of the lexemes that fit the first node of the pattern.",
}
_DASH: Final = "A dash: the resource lacks what the pattern asks about, so it has no count."
_STAR: Final = "0*: no finding, since the resource has no word of a part of speech in the pattern"


class Total(NamedTuple):
    """The number of matches of one pattern, and what its reader should know."""

    matches: int
    notes: tuple[Note, ...]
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
    notes: tuple[Note, ...]
    provenance: Provenance = field(default_factory=Provenance)
    absent_tags: Mapping[str, tuple[str | None, ...]] = field(default_factory=dict)
    """Zeros that are no finding: by resource, for each pattern, a tag that it needs and lacks."""
    note_patterns: tuple[int, ...] = ()
    """For each note, the position of the first pattern that it is about."""

    def as_json(self) -> dict[str, Any]:
        """What ``counts --output json`` prints."""
        rows = [{"resource": row.resource, "counts": list(row.counts)} for row in self.rows]
        absent = {"absent_tags": self.absent_tags} if self.absent_tags else {}
        return {
            "patterns": list(self.patterns),
            "rows": rows,
            **absent,
            **self.provenance.as_json(),
        }

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header, and a row for each resource."""
        return ["resource", *self.labels], [[row.resource, *self._cells(row)] for row in self.rows]

    def footnotes(self) -> list[str]:
        """What belongs under the table: its measure, the meaning of its marks, and the notes."""
        notes = [f"Note: {note}" for note in self.notes]
        return [*self._key(), *self.provenance.footnotes(), *notes]

    def chart(self, kind: str = "heatmap", format: str = "svg") -> bytes:
        """A ``heatmap`` or ``bars``, as the bytes of an ``svg``, ``pdf`` or ``png`` file."""
        from derigraph.output.charts import ChartData, draw_chart

        names, cells = [row.resource for row in self.rows], list(map(self._cells, self.rows))
        footnotes = self._key() + self.provenance.footnotes()
        return draw_chart(ChartData(names, self.labels, cells), footnotes, kind, format)

    def save_chart(self, path: str | PathLike[str], kind: str = "heatmap") -> None:
        """Write a chart in the format of the file's extension: ``save_chart("table5.pdf")``."""
        chart = self.chart(kind, Path(path).suffix.lower().removeprefix("."))
        with atomic_output(Path(path)) as temporary:
            temporary.write_bytes(chart)

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        rows = ([row.resource, *row.counts] for row in self.rows)
        return conversion.to_pandas(["resource", *self.labels], rows)

    def _key(self) -> list[str]:
        footnotes = [_MEASURES[self.per]] if self.per in _MEASURES else []
        if any(None in row.counts for row in self.rows):
            footnotes.append(_DASH)
        if absent := [
            f"{resource}: {', '.join(dict.fromkeys(filter(None, tags)))}"
            for resource, tags in self.absent_tags.items()
        ]:
            footnotes.append(f"{_STAR} ({'; '.join(absent)}).")
        return footnotes

    def _cells(self, row: CountRow) -> list[Cell]:
        absent = self.absent_tags.get(row.resource, [None] * len(row.counts))
        return [MarkedZero() if tag else n for n, tag in zip(row.counts, absent, strict=True)]

    def _repr_svg_(self) -> str:
        return self.chart().decode()


def with_labels(patterns: Sequence[str], labels: Sequence[str]) -> Sequence[str] | dict[str, str]:
    """What ``Database.counts`` takes, from patterns and either no label or one for each."""
    if labels and not len(set(labels)) == len(labels) == len(patterns):
        raise DerigraphError("the headings do not fit\nGive each pattern one label of its own.")
    return dict(zip(labels, patterns, strict=True)) if labels else patterns


def count_matches(chosen: ChosenResources, pattern: Pattern) -> Total:
    """The number of matches over all the chosen resources."""
    total = sum(chosen.counts(pattern))
    return Total(total, tuple(chosen.notes(pattern, total)), Provenance(tuple(chosen.resources)))


def count_patterns(
    chosen: ChosenResources, patterns: Sequence[tuple[str, Pattern]], per: str
) -> Counts:
    """Count each labelled pattern in each resource."""
    if per not in list(Per):
        raise DerigraphError(f"counts can be per {', '.join(Per)}, but not per {per!r}")
    columns = []
    notes: dict[Note, int] = {}
    for position, (_, pattern) in enumerate(patterns):
        raw = chosen.counts(pattern)
        for note in chosen.notes(pattern, sum(raw)):
            notes.setdefault(note, position)
        columns.append(chosen.comparable(pattern, raw, Per(per)))
    rows, absent_tags = [], {}
    for at, resource in enumerate(chosen.resources):
        rows.append(CountRow(resource.name, tuple(column[at] for column in columns)))
        absent = tuple(
            absent_tag(pattern, resource) if count == 0 else None
            for (_, pattern), count in zip(patterns, rows[-1].counts, strict=True)
        )
        if any(absent):
            absent_tags[resource.name] = absent
    return Counts(
        patterns=tuple(pattern.text for _, pattern in patterns),
        labels=tuple(label for label, _ in patterns),
        rows=tuple(rows),
        per=Per(per),
        notes=tuple(notes),
        provenance=Provenance(tuple(chosen.resources)),
        absent_tags=absent_tags,
        note_patterns=tuple(notes.values()),
    )
