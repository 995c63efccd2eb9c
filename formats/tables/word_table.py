"""Any table or list of words as plain rows, for the commands that look words up in a resource."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells, Grid, table_grids
from derigraph.formats.cells.values import BLANKS, NOT_AVAILABLE, decimal_mark, parse_number
from derigraph.formats.checks import Check, Report, excerpt
from derigraph.formats.files.archives import opened
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.files.workbooks import is_workbook
from derigraph.formats.options import ReadOptions
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody, load_body
from derigraph.formats.tables.gaps import clear_placeholders
from derigraph.formats.tables.guessing import doubt
from derigraph.formats.tables.layout import TableLayout
from derigraph.formats.tables.lexemes import ColumnReader, as_typed
from derigraph.formats.tables.locating import LocatedTable, find_tables
from derigraph.formats.tables.reader import check_header
from derigraph.formats.tables.roles import understand
from derigraph.model.errors import InputError
from derigraph.model.identity import Mention

_DEFAULTS: Final = ReadOptions(split_cells="none")
_MISSING: Final = NOT_AVAILABLE | BLANKS | {"?", "nan", "#DIV/0!", "#VALUE!"}


class WordRow(NamedTuple):
    """A row of a table of words."""

    line: int
    word: Mention
    """The row's own word: the lemma, or in a table of relations the derived word."""
    base: Mention | None
    """None if the table has no column of bases, or this row's is empty."""
    cells: tuple[str, ...]
    """One for each name of the header. A missing value, such as NA, is empty."""


@dataclass(frozen=True)
class WordTable:
    """A user's table, with its rows in order and none merged."""

    path: Path
    header: tuple[str, ...]
    """The names as they are written; ``column 2`` for a column that has none."""
    rows: tuple[WordRow, ...]
    values: Mapping[str, int]
    """The place of each column that does not identify a word, by its name in the header.

    A column of frequencies is called ``frequency``, whatever its name.
    """
    has_bases: bool

    def numbers(self, column: int) -> list[int | float | None] | None:
        """A column's number in each row, None where it is empty; or None if it holds text.

        The column as a whole tells whether a point or a comma is decimal. Where it does not,
        ``1,234`` is a thousand and more, and so is ``1.234`` if it is a frequency.
        """
        cells = [row.cells[column] for row in self.rows]
        mark = decimal_mark(cells) or ("" if self.values.get("frequency") == column else ".")
        numbers = [parse_number(cell, mark) for cell in cells]
        is_numeric = all(n is not None or not cell for n, cell in zip(numbers, cells, strict=True))
        return numbers if is_numeric else None


def read_table(path: str | PathLike[str], options: ReadOptions | None = None) -> WordTable:
    """Read a table that has a column of words, or a bare list with a word on each line.

    It may be CSV, TSV or a workbook. The words are in the column called ``lemma`` or ``word``, or
    in ``base`` and ``derived``; failing those, in the first column of words, with a warning.

        table = read_table("norms.xlsx")
        [row.word.lemma for row in table.rows], table.numbers(table.values["frequency"])
    """
    with _source(Path(path), replace(options or _DEFAULTS, split_cells="none")) as source:
        table = _the_table(source)
        check_header(source, table)
        body = load_body(source, table)
        clear_placeholders(source, table.layout, body)
        rows = tuple(_rows(source, table.layout, body))
        if not rows:
            raise source.error("found no words to read", "Check that it is the right file.")
        _note_stray_text(source, table.layout, rows)
    layout = table.layout
    names = tuple(name or f"column {at + 1}" for at, name in enumerate(layout.names))
    return WordTable(Path(path), names, rows, _values(layout, body, names), bool(layout.links))


@contextmanager
def _source(path: Path, options: ReadOptions) -> Iterator[Source]:
    report = Report()
    with opened(path) as files:
        if len(files) != 1:
            raise InputError(f"this holds {len(files)} files", path=path, hint="Name one table.")
        yield Source(files[0], options, report)
    report.summarise()


def _the_table(source: Source) -> LocatedTable:
    tables = find_tables(source)
    if len(tables) > 1:
        sheets = ", ".join(str(table.grid.sheet) for table in tables)
        raise source.error(f"several sheets hold words: {sheets}", "Choose one with --sheet.")
    if tables:
        return tables[0]
    if source.options.columns:
        cause = "--columns names no column of words"
        raise doubt(source) or source.error(cause, "Give --columns lemma=HEADER.")
    grids = [grid for grid in table_grids(source) if grid.sample]
    if not grids or (not is_workbook(source) and "\0" in source.opening):
        raise source.error("found no words to read", "Check that it is a text file or a workbook.")
    return _unnamed_table(source, next(filter(_has_columns, grids), grids[0]))


def _has_columns(grid: Grid) -> bool:
    """A space separates only a word from its count or its tag: a lemma may hold one too."""
    rows = [row for row in grid.sample if not is_comment(row[0])]
    if grid.delimiter == " ":
        is_split = any(not evidence.holds_words(rows, at) for at in (0, 1))
        return is_split and evidence.share(rows, lambda row: len(row) > 1) > 0.9
    return evidence.share(rows, lambda row: len(row) > 1) >= 0.6


def _unnamed_table(source: Source, grid: Grid) -> LocatedTable:
    """A table in which no header names the words: they are in its first column of words."""
    width = max(max(at for at, cell in enumerate(row) if cell) for row in grid.sample) + 1
    has_columns = _has_columns(grid) and width > 1
    titles = next(
        (
            at
            for at, row in enumerate(grid.sample)
            if not is_comment(row[0]) and (sum(map(bool, row)) > 1 or not has_columns)
        ),
        0,
    )
    first, *below = grid.sample[titles:]
    word = next((at for at in range(width) if evidence.holds_words(below or [first], at)), 0)
    odd = [at for at in range(width) if evidence.values(below, at) and at != word]
    odd = [at for at in odd if not evidence.holds_words(below, at)]
    has_header = any(evidence.holds_words([first], at) for at in odd) or (
        has_columns and any(map(headers.is_usual, first[word + 1 :])) and not odd
    )
    names = (first if has_header else []) + [""] * width
    roles = {word: "lemma"}
    if not has_header:
        roles |= _unnamed_roles(grid.sample[titles:], odd)
    layout = understand(names[:width], below, roles, has_header=has_header)
    assert layout is not None  # It has a column called lemma.
    if has_columns:
        taken = ", ".join(f"{layout.label(at)} = {role}" for at, role in sorted(roles.items()))
        source.note(Check.ASSUMED, f"{taken}; {layout.flag({})} confirms that")
    return LocatedTable(grid, layout, titles, int(has_header))


def _unnamed_roles(rows: list[Cells], places: list[int]) -> dict[int, str]:
    """With no header, a column of tags is the words' own, and a lone one of counts a frequency."""
    tags = [at for at in places if evidence.holds_tags(rows, at)]
    counts = [at for at in places if all(map(str.isdecimal, evidence.values(rows, at)))]
    return dict.fromkeys(tags[:1], "pos") | dict.fromkeys(
        counts[:1] * (len(counts) == 1), "frequency"
    )


def _rows(source: Source, layout: TableLayout, body: TableBody) -> Iterator[WordRow]:
    link = layout.links[0] if layout.links else None
    own = layout.headword or (link.derived[0] if link else layout.words[0])
    words = ColumnReader(source, layout, body, own, frequencies=False)
    bases = None
    if link and own in link.derived:
        bases = ColumnReader(source, layout, body, link.bases[0], frequencies=False)
    verbatim = {column.at for column in layout.words}
    for row, source.line in zip(*body, strict=True):
        if not (word := _mention(words, row)):
            source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
            continue
        cells = (
            "" if cell in _MISSING and at not in verbatim else as_typed(cell)
            for at, cell in enumerate(row)
        )
        yield WordRow(source.line or 0, word, _mention(bases, row) if bases else None, tuple(cells))
    source.line = None


def _note_stray_text(source: Source, layout: TableLayout, rows: tuple[WordRow, ...]) -> None:
    """A few cells that are no numbers make text of a whole column, which is seldom meant."""
    frequencies = (
        each.details["frequency"] for each in layout.words if "frequency" in each.details
    )
    for at in (*layout.others.values(), *frequencies):
        filled = [row for row in rows if row.cells[at]]
        texts = [row for row in filled if parse_number(row.cells[at]) is None]
        if texts and 2 * len(texts) < len(filled):
            detail = (
                f"{layout.label(at)} is read as text, since {excerpt(texts[0].cells[at])} is no "
                f"number (cells like it: {len(texts):,}); mend or empty those to have numbers"
            )
            source.note(Check.ASSUMED, detail, texts[0].line)


def _mention(column: ColumnReader, row: Cells) -> Mention | None:
    return next((Mention.of(*word) for word in column.words(row)), None)


def _values(layout: TableLayout, body: TableBody, names: tuple[str, ...]) -> dict[str, int]:
    own = layout.headword or layout.words[-1]
    places = [
        at for at in layout.others.values() if layout.names[at] or any(r[at] for r in body.rows)
    ]
    places += [at for detail, at in own.details.items() if detail in ("class", "feats")]
    values = {"frequency": own.details["frequency"]} if "frequency" in own.details else {}
    for at in places:
        name = layout.given.get(at, names[at])
        values[f"{name} {at + 1}" if name in values else name] = at
    return dict(sorted(values.items(), key=lambda item: item[1]))
