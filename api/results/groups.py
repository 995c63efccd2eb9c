"""The matches of one pattern, counted or measured by the values of some attributes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from derigraph.execution.fetching import Value
from derigraph.execution.search import GroupValues
from derigraph.execution.selection import ChosenResources
from derigraph.model.errors import DerigraphError, Note
from derigraph.model.provenance import Provenance
from derigraph.output.table_formats import Cell
from derigraph.query.language.columns import Column
from derigraph.query.language.tree import Pattern
from derigraph.results import conversion
from derigraph.results.measures import FREQUENCY, Measure, Number, parse_measure
from derigraph.results.numeric_values import NumericValues

if TYPE_CHECKING:
    import pandas


class Group(NamedTuple):
    """The number of matches with these values. None stands for no value."""

    values: tuple[Value | None, ...]
    matches: int


@dataclass(frozen=True)
class Groups:
    """A match counts once in every group that it can be in, so the groups may add up to more."""

    by: tuple[str, ...]
    rows: tuple[Group, ...]
    """The largest first."""
    total: int
    notes: tuple[Note, ...]
    provenance: Provenance = field(default_factory=Provenance)
    measures: tuple[str, ...] = ()
    """The measures that were asked for."""
    measured: tuple[tuple[int | float | None, ...], ...] = ()
    """For each row, those measures; None where no word of the group has a value."""

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header, and a row for each group: its values, then its measures or else its count."""
        headings = self.measures or ["matches" if "count" in self.by else "count"]
        return [*self.by, *headings], [[*values, *figures] for values, figures in self._figures()]

    @property
    def can_cross(self) -> bool:
        """Whether there is a cross table: two attributes, and one number for each group."""
        return len(self.by) == 2 and len(self.measures) <= 1

    def axis(self, position: int) -> list[Value | None]:
        """The values of one attribute of ``by``, in the order of their largest groups."""
        return list(dict.fromkeys(group.values[position] for group in self.rows))

    def cross_table(self) -> tuple[list[str], list[list[Cell]]]:
        """The first of two attributes down the side, and the second along the top."""
        if not self.can_cross:
            raise DerigraphError("a cross table needs exactly two attributes, and one measure")
        cells = {values: figures[0] for values, figures in self._figures()}
        empty = parse_measure(self.measures[0]).of([], words=0) if self.measures else 0
        tops = self.axis(1)
        header = [" \\ ".join(self.by), *("-" if top is None else str(top) for top in tops)]
        rows: list[list[Cell]] = [
            [side, *(cells.get((side, top), empty) for top in tops)] for side in self.axis(0)
        ]
        return header, rows

    def footnotes(self) -> list[str]:
        """What belongs under the table: the notes, and any caveat."""
        return [*(f"Note: {note}" for note in self.notes), *self.provenance.footnotes()]

    def to_pandas(self) -> "pandas.DataFrame":
        """``table`` as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())

    def _figures(self) -> Iterator[tuple[GroupValues, Sequence[Number | None]]]:
        for at, group in enumerate(self.rows):
            yield group.values, self.measured[at] if self.measures else [group.matches]


def group_matches(
    chosen: ChosenResources, pattern: Pattern, by: Sequence[str], measures: Sequence[str] = ()
) -> Groups:
    """Count the matches in each group, and measure them. With no ``by``, all are one group."""
    keys = chosen.columns(pattern, by)
    asked = [parse_measure(heading) for heading in dict.fromkeys(measures)]
    if twice := set(by).intersection(measures):
        raise DerigraphError(f"{min(twice)} would head two columns\nMeasure it as sum(...).")
    names = list(dict.fromkeys(measure.column for measure in asked))
    numbers = dict(zip(names, map(NumericValues, chosen.columns(pattern, names)), strict=True))
    sizes: Counter[GroupValues] = Counter({} if keys else {(): 0})
    total = 0
    for search in chosen.searches(pattern):
        matches = search.matches().tolist()
        total += len(matches)
        nodes = {None, *(each.column.node for each in numbers.values())}
        members = {node: search.groups(matches, keys, of=node) for node in nodes}
        sizes.update({values: len(words) for values, words in members[None].items()})
        for each in numbers.values():
            each.collect(search.runner, members[each.column.node])
    ranked = sorted(sizes.items(), key=lambda item: (-item[1], repr(item[0])))
    notes = chosen.notes(pattern, total, keys, grouped=True)
    if sizes.total() > total:
        notes.append(Note(f"some of the {total:,} matches are in more than one group."))
    notes += map(Note, _measure_notes(asked, numbers, keys))
    measured = (
        tuple(each.of(*numbers[each.column].in_group(values)) for each in asked)
        for values, _ in ranked
    )
    return Groups(
        by=tuple(by),
        rows=tuple(map(Group._make, ranked)),
        total=total,
        notes=tuple(notes),
        provenance=Provenance(tuple(chosen.resources)),
        measures=tuple(each.heading for each in asked),
        measured=tuple(measured) if asked else (),
    )


def _measure_notes(
    asked: Sequence[Measure], numbers: dict[str, NumericValues], keys: Sequence[Column]
) -> Iterator[str]:
    pooling = not any(key.attribute.name == "resource" for key in keys)
    for name, values in numbers.items():
        users = [measure for measure in asked if measure.column == name]
        yield from values.notes([measure.heading for measure in users])
        if values.has_fractions and any(each.formula.counts_hapaxes for each in users):
            yield f"some values of {name} are not whole, and hapaxes need raw corpus counts."
        if values.column.attribute.name == FREQUENCY and len(values.resources) > 1 and pooling:
            pooled = ", ".join(values.resources)
            yield f"the frequencies of {pooled} are pooled; group by resource to keep them apart."
    node = next((key.node for key in keys if key.node), None)
    if node and asked and not any(values.column.node for values in numbers.values()):
        yield (
            f"the measures are those of the pattern's first node. For the words at {node}, "
            f"write {node}.types, {node}.tokens or mean({node}.frequency)."
        )
