"""Joining a user's table to the words of a resource. No word is added and no edge is moved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Final, NamedTuple

from derigraph.model.attached import ATTACHED, with_values
from derigraph.model.errors import examples
from derigraph.model.forest import Forest
from derigraph.model.identity import Mention, without_stress
from derigraph.output.table import StudyTable
from derigraph.studies.mentions import RowFinder

FREQUENCY: Final = "frequency"

AttachedValue = str | int | float


class Homonyms(StrEnum):
    """What a row does that fits several lexemes, as *hammer* fits a noun and a verb."""

    SKIP = "skip"
    EACH = "each"
    """Each gets the value, so a frequency is counted once for each."""


class ValueRow(NamedTuple):
    """A word of the user's table, and the values that it has there."""

    word: Mention
    values: Mapping[str, AttachedValue]


@dataclass(frozen=True)
class Attachment(StudyTable):
    """How many rows of the table, and words of the resource, matched, missed or were ambiguous."""

    attributes: tuple[str, ...] = ()
    """The names under which patterns can test the table's columns."""


def attach_values(
    forest: Forest, attributes: Sequence[str], table: Sequence[ValueRow], homonyms: Homonyms
) -> tuple[Forest, Attachment]:
    """The forest with these attributes as the table has them, in place of any earlier values."""
    matches = _match(forest, table)
    rows_of: dict[int, list[ValueRow]] = {}
    for row, words in zip(table, matches, strict=True):
        if len(words) == 1 or homonyms is Homonyms.EACH:
            for word in words:
                rows_of.setdefault(word, []).append(row)
    conflicts: list[str] = []
    rows = list(forest.rows)
    for word, own in enumerate(forest.rows):
        if word in rows_of or ATTACHED in own.misc:
            values = dict(_combined(attributes, rows_of.get(word, ()), conflicts))
            rows[word] = with_values(own, attributes, values)
    notes = tuple(_notes(table, matches, homonyms, conflicts))
    report = Attachment(
        ("what", "total", "matched", "missed", "ambiguous"),
        _tally(len(forest), matches),
        notes,
        attributes=tuple(attributes),
    )
    return Forest(rows, forest.parents, forest.spacing), report


def _match(forest: Forest, table: Sequence[ValueRow]) -> list[list[int]]:
    """The words that each row fits. Another case serves only words that no row spells exactly."""
    finder = RowFinder(forest)
    matches = [finder.find(row.word, any_case=True) for row in table]

    def is_exact(row: ValueRow, word: int) -> bool:
        return without_stress(row.word.lemma) == without_stress(forest.rows[word].lemma)

    pairs = list(zip(table, matches, strict=True))
    spelt_exactly = {word for row, words in pairs for word in words if is_exact(row, word)}
    return [
        [word for word in words if word not in spelt_exactly or is_exact(row, word)]
        for row, words in pairs
    ]


def _combined(
    attributes: Sequence[str], rows: Sequence[ValueRow], conflicts: list[str]
) -> Iterator[tuple[str, Any]]:
    """Frequencies add up, and texts are all kept. Different numbers go to ``conflicts``."""
    for name in attributes:
        values = [row.values[name] for row in rows if name in row.values]
        distinct = list(dict.fromkeys(values))
        if name == FREQUENCY and values:
            yield name, sum(value for value in values if not isinstance(value, str))
        elif len(distinct) == 1:
            yield name, distinct[0]
        elif any(isinstance(value, str) for value in distinct):
            yield name, distinct
        elif distinct:
            conflicts.append(f"{name} of {rows[0].word.lemma}")


def _tally(words: int, matches: Sequence[list[int]]) -> tuple[tuple[str | int, ...], ...]:
    matched = {found[0] for found in matches if len(found) == 1}
    ambiguous = {word for found in matches if len(found) > 1 for word in found} - matched
    sizes = [min(len(found), 2) for found in matches]
    return (
        ("rows", len(matches), sizes.count(1), sizes.count(0), sizes.count(2)),
        ("words", words, len(matched), words - len(matched) - len(ambiguous), len(ambiguous)),
    )


def _notes(
    table: Sequence[ValueRow],
    matches: Sequence[list[int]],
    homonyms: Homonyms,
    conflicts: list[str],
) -> Iterator[str]:
    pairs = zip(table, matches, strict=True)
    if ambiguous := [row.word.lemma for row, words in pairs if len(words) > 1]:
        outcome = (
            "Each of those got the row's values, so sums count them more than once."
            if homonyms is Homonyms.EACH
            else "They were left out: add a pos column, or give --homonyms each."
        )
        yield f"{len(ambiguous):,} rows fit several lexemes ({examples(ambiguous)}). {outcome}"
    if conflicts:
        yield (
            f"{len(conflicts):,} values were left out, because rows for one word give different "
            f"numbers: {examples(conflicts)}. Keep one row for each word."
        )
