"""The ten columns of DeriNet 2 and Universal Derivations, kept as the text that they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from derigraph.formats.cells.grid import unquoted
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.decoding import split_lines
from derigraph.formats.files.source import Source
from derigraph.formats.merging import add_forest
from derigraph.formats.parsing.conformance import (
    ALL_MORPHS,
    ROOT_MARKS,
    is_free_text,
    relation_fault,
    restore_morphs,
    usual_spacing,
)
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.source_rules import with_original_sources
from derigraph.model.forest import Forest, NotAForestError, Row

_ID: Final = re.compile(r"\d+\.\d+\t")


@dataclass(frozen=True)
class TenColumnRows:
    """The rows of a file, which may not yet be a forest."""

    rows: Sequence[Row]
    spacing: dict[int, str]

    def lines(self) -> Iterator[int]:
        """The line of each row."""
        line = 0
        for at, row in enumerate(self.rows):
            line += 1 + self.spacing.get(at, usual_spacing(at, row)).count("\n")
            yield line


def _recognise(source: Source) -> bool:
    """Whether the lines start with ids such as ``12.3``, or have ten columns ending in JSON."""
    lines = [line for line in source.sample if not line.startswith("#")]
    return mostly(
        lines,
        lambda line: (
            (_ID.match(line) and line.count("\t") >= 3)
            or (line.count("\t") == 9 and line.endswith("}"))
        ),
    )


def read_table(source: Source) -> TenColumnRows:
    """Split the lines, and remember whatever else stands between them."""
    rows: list[Row] = []
    spacing: dict[int, str] = {}
    new, append, share = tuple.__new__, rows.append, {"": ""}.setdefault
    gap, before_root, done = "", "", 0
    for lines in split_lines(_checked_text(source), source.path):
        for number, line in enumerate(lines, done + 1):
            if not line:
                gap += "\n"
                continue
            cells = line.split("\t")
            if (
                len(cells) != 10
                or not (cells[0] and cells[2])
                or line[0] in "#iI "
                or line[-1] == '"'
            ):
                if (mended := _untidy_row(source, cells, number)) is None:
                    gap += line + "\n" if line.lstrip().startswith("#") else "\n"
                    continue
                cells = mended
            if cells[9] != "{}" and len(line) > limits.NESTING.most:
                limits.check_nesting(cells[9], source.path, number)
            if gap != (before_root if cells[6] in ROOT_MARKS else ""):
                spacing[len(rows)] = gap
            # A few tags and relations fill these columns; one copy of each halves the memory.
            cells[3], cells[7] = share(cells[3], cells[3]), share(cells[7], cells[7])
            append(new(Row, cells))
            gap, before_root = "", "\n"
        done += len(lines)
    if gap:
        spacing[len(rows)] = gap
    return TenColumnRows(rows, spacing)


def read_forest(source: Source) -> Forest:
    """The rows as trees, or an error at the line that prevents it."""
    table = read_table(source)
    _report_unofficial_rows(source, table)
    rows = [restore_morphs(row) if ALL_MORPHS in row.misc else row for row in table.rows]
    try:
        return with_original_sources(Forest.from_rows(rows, table.spacing))
    except NotAForestError as error:
        source.line = list(table.lines())[error.row]
        raise source.error(error.cause, error.hint) from None


def _report_unofficial_rows(source: Source, table: TenColumnRows) -> None:
    """Report faulty relations and free text. Only ``validate`` runs the slower checks."""
    relations = {text for text in {row.relation for row in table.rows} if text not in ("", "_")}
    faults = {text: fault for text in relations if (fault := relation_fault(text))}
    texts = set(filter(is_free_text, {row.misc for row in table.rows}))
    if faults or texts:
        for row, line in zip(table.rows, table.lines(), strict=True):
            if row.relation in faults:
                source.note(faults[row.relation], excerpt(row.relation), line)
            if row.misc in texts:
                source.note(Check.FREE_TEXT, excerpt(row.misc), line)


def _checked_text(source: Source) -> Iterator[str]:
    """The text in pieces, with a note if it is not in UTF-8 with LF after every line."""
    last, fault = "", ""
    for piece in filter(None, source.pieces()):
        if "\r" in piece:
            fault = "lines end in CR or CRLF"
        if "\0" in piece:
            raise source.error("the file holds a zero byte", "Name its encoding with --encoding.")
        yield piece if last else piece.removeprefix("\ufeff")
        last = piece
    if source.encoding not in (None, "utf-8"):
        fault = fault or f"it is in {source.encoding.replace('-sig', ' with a byte-order mark')}"
    if fault or (last and not last.endswith("\n")):
        source.note(Check.LINE_ENDS, fault or "the last line has no line end")


def _untidy_row(source: Source, cells: list[str], line: int) -> list[str] | None:
    """The ten cells of an unusual line, or None if it is no row."""
    if not (text := "".join(cells).lstrip()):
        source.note(Check.OUTSIDE_TABLE, "a line of spaces or tabs", line)
    if text[:1] in ("", "#"):
        return None
    if [cell.lower() for cell in cells[:3:2]] == ["id", "lemma"]:
        source.note(Check.OUTSIDE_TABLE, "a header", line)
        return None
    while len(cells) > 10 and not cells[-1].strip():
        cells.pop()
    if len(cells) != 10:
        start = excerpt("\t".join(cells))
        fault = f"expected 10 columns separated by tabs, but found {len(cells)}: {start}"
    elif not (cells[0] and cells[2]):
        fault = "the id (column 1) or the lemma (column 3) is empty"
    else:
        # A spreadsheet quotes the JSON, which would turn its secondary edges into free text.
        return [*cells[:9], unquoted(cells[9]) if cells[9].startswith('"{') else cells[9]]
    source.note(Check.MALFORMED, fault, line)
    return None


FORMAT: Final = Format(
    "uder",
    _recognise,
    lambda source, builder: add_forest(builder, read_forest(source)),
    read_trees=read_forest,
)
