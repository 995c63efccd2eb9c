"""Counting patterns: one total, or a table of patterns × resources."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Final, NamedTuple

from derigraph.execution.selection import ChosenResources, Per
from derigraph.model.errors import DerigraphError, Note
from derigraph.output.cells import Cell, no_finding
from derigraph.output.charts import draw_chart
from derigraph.output.files import atomic_output
from derigraph.output.table import Table
from derigraph.query.advice import absent_tag
from derigraph.query.language.tree import Pattern
from derigraph.query.plan.scope import outside_scope
from derigraph.results.scopes import differences_legend, star_legend

_UNITS: Final = {
    Per.THOUSAND: "Matches per 1,000 lexemes of the resource.",
    Per.ROOT: "Matches as a share of the lexemes that fit the first node of the pattern.",
}
_DASH: Final = "A dash: the resource lacks what the pattern asks about, so it has no count."


class CountRow(NamedTuple):
    """One resource. A count is None where it lacks an attribute that the pattern names."""

    resource: str
    counts: tuple[int | float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Counts(Table[Sequence[CountRow]]):
    """Patterns × resources, as in Table 5 of the Universal Derivations paper."""

    patterns: tuple[str, ...]
    per: Per
    absent_tags: Mapping[str, tuple[str | None, ...]]
    """Zeros that are no finding: by resource, for each pattern, a tag that it needs and lacks."""
    outside_scope: Mapping[str, tuple[str | None, ...]]
    """All counts that are no finding: by resource, for each pattern, what it does not record."""
    note_patterns: tuple[int, ...]
    """For each note, the position of the first pattern that it is about."""

    @property
    def labels(self) -> tuple[str, ...]:
        """The heading of each pattern: its text, unless it was given another."""
        return tuple(self.header[1:])

    def cells(self) -> Iterator[Sequence[Cell]]:
        for resource, counts in self.rows:
            lacks = self.outside_scope.get(resource, [None] * len(counts))
            pairs = zip(counts, lacks, strict=True)
            yield resource, *(no_finding(n) if lack and n is not None else n for n, lack in pairs)

    def json_head(self) -> dict[str, Any]:
        own = {"patterns": list(self.patterns), "labels": list(self.labels), "per": self.per}
        marks = {"absent_tags": self.absent_tags, "outside_scope": self.outside_scope}
        absent = {key: found for key, found in marks.items() if found}
        return {**super().json_head(), **own, **absent, "note_patterns": list(self.note_patterns)}

    def json_rows(self) -> Iterator[dict[str, Any]]:
        return ({"resource": row.resource, "counts": list(row.counts)} for row in self.rows)

    def chart(self, kind: str = "heatmap", format: str = "svg") -> bytes:
        """A ``heatmap`` or ``bars``, as the bytes of an ``svg``, ``pdf`` or ``png`` file."""
        return draw_chart(self, kind, format)

    def save_chart(self, path: str | PathLike[str], kind: str = "heatmap") -> None:
        """Write a chart in the format of the file's extension.

        >>> db.counts("@table5").save_chart("table5.svg")
        """
        chart = self.chart(kind, Path(path).suffix.lower().removeprefix("."))
        with atomic_output(Path(path)) as temporary:
            temporary.write_bytes(chart)

    def _repr_svg_(self) -> str:
        return self.chart().decode()


def pattern_legend(patterns: Sequence[tuple[str, Pattern]]) -> list[str]:
    """What each heading stands for, unless it is the pattern itself."""
    labelled = ((label, each.text) for label, each in patterns if label != each.text)
    return [f"{label}: {' '.join(text.splitlines())}" for label, text in labelled]


def with_labels(patterns: Sequence[str], labels: Sequence[str]) -> Sequence[str] | dict[str, str]:
    """What ``Database.counts`` takes, from patterns and either no label or one for each."""
    if labels and not len(set(labels)) == len(labels) == len(patterns):
        raise DerigraphError("the headings do not fit\nGive each pattern one label of its own.")
    return dict(zip(labels, patterns, strict=True)) if labels else patterns


def count_matches(chosen: ChosenResources, pattern: Pattern) -> Table[Sequence[tuple[int]]]:
    """The number of matches over all the chosen resources, in one cell."""
    counts = chosen.counts(pattern)
    notes = tuple(chosen.notes(pattern, sum(counts)))
    provenance = chosen.provenance(chosen.guessed_matches(pattern, counts))
    return Table(["count"], [(sum(counts),)], notes, provenance)


def count_patterns(
    chosen: ChosenResources, patterns: Sequence[tuple[str, Pattern]], per: str | None
) -> Counts:
    """Count each labelled pattern in each resource."""
    if (per := per or Per.RAW) not in list(Per):
        raise DerigraphError(f"counts can be per {', '.join(Per)}, but not per {per!r}")
    columns, matches = [], []
    notes: dict[Note, int] = {}
    for position, (_, pattern) in enumerate(patterns):
        raw = chosen.counts(pattern)
        for note in chosen.notes(pattern, sum(raw), by_resource=True):
            notes.setdefault(note, position)
        matches += chosen.guessed_matches(pattern, raw)
        columns.append(chosen.comparable(pattern, raw, Per(per)))
    rows, absent_tags, outside = [], {}, {}
    for at, resource in enumerate(chosen.resources):
        rows.append(CountRow(resource.name, tuple(column[at] for column in columns)))
        absent = tuple(
            absent_tag(pattern, resource) if count == 0 else None
            for (_, pattern), count in zip(patterns, rows[-1].counts, strict=True)
        )
        if any(absent):
            absent_tags[resource.name] = absent
        lacks = tuple(
            None if count is None else tag or outside_scope(pattern, resource)
            for (_, pattern), count, tag in zip(patterns, rows[-1].counts, absent, strict=True)
        )
        if any(lacks):
            outside[resource.name] = lacks
    differences = differences_legend((each for _, each in patterns), chosen.resources)
    return Counts(
        ("resource", *(label for label, _ in patterns)),
        tuple(rows),
        tuple(notes),
        chosen.provenance(matches, apart=True),
        unit=_UNITS.get(Per(per), ""),
        legend=(*pattern_legend(patterns), *_marks_legend(rows, outside), *differences),
        name="counts" if per == Per.RAW else f"counts-per-{per}",
        json_key="rows",
        patterns=tuple(pattern.text for _, pattern in patterns),
        per=Per(per),
        absent_tags=absent_tags,
        outside_scope=outside,
        note_patterns=tuple(notes.values()),
    )


def _marks_legend(
    rows: Sequence[CountRow], outside: Mapping[str, Sequence[str | None]]
) -> Iterator[str]:
    if any(None in row.counts for row in rows):
        yield _DASH
    yield from star_legend((name, lack) for name, lacks in outside.items() for lack in lacks)
