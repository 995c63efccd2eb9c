"""Reading what a user brings to a study: a list of words, a table of values, or corrections."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Final, NamedTuple

from derigraph.model.errors import DerigraphError, InputError
from derigraph.model.identity import Mention
from derigraph.output.progress import notify
from derigraph.output.table import StudyTable
from derigraph.query.language.attributes import find_attribute
from derigraph.studies.alignment import DifferenceKind
from derigraph.studies.attach import FREQUENCY, AttachedValue, ValueRow

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions, WordTable

WordList = PathLike[str] | str | Iterable[str | tuple[str, str]]
"""A file's path; or words, each a lemma or a (lemma, tag) pair. One string is always a path."""

_TAKEN: Final = ("distance", "root", "word", "found", "family_frequency")
"""Names that columns of results have, though no attribute does."""


class Correction(NamedTuple):
    """A row of the user's table: a word, and the base that it should have; None for no base."""

    derived: Mention
    base: Mention | None
    line: int
    passed_over: bool = False
    """True where ``diff`` says that one resource lacks a word of the row, or only a tag differs."""


def listed_words(words: WordList, options: "ReadOptions | None") -> list[Mention]:
    """The words of a list, in order and with any repeats."""
    if isinstance(words, str | PathLike):
        from derigraph.formats import read_table

        return [row.word for row in read_table(words, options).rows]
    pairs = ((word, "") if isinstance(word, str) else word for word in words)
    listed = [Mention(lemma.strip(), pos) for lemma, pos in pairs]
    if not listed:
        raise DerigraphError("the list of words is empty\nGive at least one.")
    return listed


def read_values(path: Path, options: "ReadOptions | None") -> tuple[list[str], list[ValueRow]]:
    """The names of a table's attributes, and its rows. A corpus gives each lemma's frequency."""
    from derigraph.formats import read_table
    from derigraph.induce.words.wordlists import lemma_counts

    if (counts := lemma_counts(path, options)) is not None:
        if not counts:
            hint = "Lemmatise the corpus first: column 3 must be filled."
            raise InputError("found no lemma to count", path=path, hint=hint)
        return [FREQUENCY], [ValueRow(Mention(*w), {FREQUENCY: n}) for w, n in counts.items()]
    table = read_table(path, options)
    if not table.values:
        hint = "Add a column of values, such as frequency, beside the words."
        raise InputError("the table has words, but nothing to attach", path=path, hint=hint)
    names = _attribute_names(table.values)
    columns = [_column(table, heading) for heading in table.values]
    rows = [
        ValueRow(row.word, {n: cell for n, cell in zip(names, cells, strict=True) if cell != ""})
        for row, *cells in zip(table.rows, *columns, strict=True)
    ]
    return names, rows


def read_corrections(path: Path, options: "ReadOptions | None") -> list[Correction]:
    """The rows of an edge table, which may be one that ``diff`` wrote."""
    from derigraph.formats import read_table

    table = read_table(path, options)
    if not table.has_bases:
        hint = "Name the columns base, base_pos, derived and derived_pos, or give --columns."
        raise InputError("the table has no column of bases", path=path, hint=hint)
    records = (dict(zip(table.header, row.cells, strict=False)) for row in table.rows)
    return [
        Correction(row.word, row.base, row.line, _moves_nothing(record))
        for row, record in zip(table.rows, records, strict=True)
    ]


def corrections_in(table: StudyTable) -> Iterator[Correction]:
    """The rows of a result of ``diff``. Their lines count from 2, as in a file with a header."""
    if not {"base", "derived"} <= set(table.header):
        raise DerigraphError("this table has no edges\nGive a file, or the result of diff.")
    for line, record in enumerate(table.records(), 2):
        derived, base = (
            Mention(*(str(record.get(end + part) or "") for part in ("", "_pos", "_gender", "_id")))
            for end in ("derived", "base")
        )
        yield Correction(derived, base if base.lemma else None, line, _moves_nothing(record))


def _moves_nothing(record: Mapping[str, object]) -> bool:
    return bool(record.get("only_in")) or record.get("kind") == DifferenceKind.OTHER_TAG


def _attribute_names(headings: Iterable[str]) -> list[str]:
    """Names that can be typed in a pattern, and that no built-in attribute has."""
    names: list[str] = []
    for heading in headings:
        letters = (
            c if _may_be_in_a_name(c) else " " for c in unicodedata.normalize("NFC", heading)
        )
        name = re.sub(" +", "_", "".join(letters).strip()) or "column"
        is_built_in = find_attribute(name) and name not in (FREQUENCY, "zipf")
        if is_built_in or name in _TAKEN or name[0].isdigit():
            name = f"my_{name}"
        while name in names:
            name += "_"
        if name != heading:
            notify(f"The column {heading!r} becomes the attribute {name}.")
        names.append(name)
    return names


def _may_be_in_a_name(character: str) -> bool:
    return character == "_" or unicodedata.category(character)[0] in "LMN"


def _column(table: "WordTable", heading: str) -> list[AttachedValue]:
    """A column's cells: numbers if all are, and else text. An empty string is no value."""
    at = table.values[heading]
    numbers = table.numbers(at)
    if heading == FREQUENCY:
        _check_frequencies(table, at, numbers)
    if numbers is None:
        return [row.cells[at] for row in table.rows]
    return ["" if number is None else number for number in numbers]


def _check_frequencies(
    table: "WordTable", at: int, numbers: list[int | float | None] | None
) -> None:
    from derigraph.formats.cells.values import parse_number

    for row in table.rows:
        if (cell := row.cells[at]) and (numbers is None or cell[0] in "-−"):
            number = parse_number(cell)
            if number is None or number < 0:
                raise InputError(
                    f"the frequency of {row.word.lemma!r} is {cell!r}, which is no count",
                    path=table.path,
                    line=row.line,
                    hint="Write a number of 0 or more, or leave the cell empty.",
                )
