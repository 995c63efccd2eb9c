"""Reading a ten-column file into packed rows, and reporting what is unofficial in it.

Arrow splits the lines, a batch at a time. Only odd ones reach Python.
"""

import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from operator import itemgetter
from typing import Final, NamedTuple

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.formats.cells.grid import unquoted
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.decoding import whole_lines
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.conformance import (
    ALL_MORPHS,
    is_free_text,
    relation_fault,
    restore_compounds,
    restore_morphs,
)
from derigraph.model.arrow.categorical import Categorical, Ints
from derigraph.model.arrow.packed import SCHEMA, PackedRows, packed_forest, positions
from derigraph.model.arrow.texts import slices, text_array
from derigraph.model.columns import is_blank
from derigraph.model.forest import ROOT_MARKS, Forest, NotAForestError

_BATCH_BYTES: Final = 1 << 23
_WIDTH: Final = len(SCHEMA)
# A comment, a header, a line of spaces, an empty id or lemma, or morphs in quotes.
_ODD_START: Final = r'^(?:[#iI \t]|(?:[^\t]*\t){2}\t|(?:[^\t]*\t){5}")'
# With no fields to fill, this checks the syntax of an object and builds nothing.
_ANY_OBJECT: Final = msgspec.json.Decoder(msgspec.defstruct("AnyObject", []))
_MOST_DIGITS: Final = sys.int_info.default_max_str_digits
"""Python refuses a longer whole number, which makes its cell free text."""


class SplitLines(NamedTuple):
    """The rows of a file, which may not yet be a forest."""

    rows: PackedRows
    spacing: dict[int, str]
    """As in a forest."""
    lines: Ints
    """The line of each row."""
    free_text: dict[int, str]
    """Each column 10 that is no JSON object, by the position of its row."""


def read_forest(source: Source) -> Forest:
    """The rows as trees, or an error at the line that prevents it."""
    split = read_table(source)
    for at, check, text in sorted(_unofficial_rows(split), key=itemgetter(0)):
        source.note(check, excerpt(text), int(split.lines[at]))
    moved = split.rows.containing(misc=[ALL_MORPHS])
    rows = split.rows.replaced({at: restore_morphs(row) for at, row in moved})
    try:
        return restore_compounds(packed_forest(rows, split.spacing))
    except NotAForestError as error:
        source.line = int(split.lines[error.row])
        raise source.error(error.cause, error.hint) from None


def read_table(source: Source) -> SplitLines:
    """The rows, and whatever else stands between them."""
    rows, lines = PackedRows(), [np.zeros(0, np.int64)]
    comments: dict[int, str] = {}
    free_text: dict[int, str] = {}

    def add(texts: list[bytes], lines_read: int) -> int:
        batch = _lines(texts)
        cells, found = _rows(source, batch, lines_read + 1, comments)
        lines.append(lines_read + 1 + found)
        for at, cell in _unusual_json(cells["misc"]):
            limits.check_nesting(cell, source.path, int(lines[-1][at]))
            if is_free_text(cell):
                free_text[len(rows) + at] = cell
        rows.add(cells)
        return lines_read + len(batch)

    # Arrow splits one batch while Python decodes the next.
    with ThreadPoolExecutor(1) as helper:
        lines_read = helper.submit(lambda: 0)
        for texts in _batches(whole_lines(_checked_text(source), source.path)):
            lines_read = helper.submit(add, texts, lines_read.result())
    numbers = np.concatenate(lines)
    spacing = _spacing(rows.column("parent"), numbers, lines_read.result(), comments)
    return SplitLines(rows, spacing, numbers, free_text)


def _checked_text(source: Source) -> Iterator[str]:
    """The text in pieces, with a note if it is not in UTF-8 with LF after every line."""
    last, fault = "", ""
    for piece in filter(None, source.pieces()):
        if "\r" in piece:
            fault = "lines end in CR or CRLF"
        yield piece if last else piece.removeprefix("\ufeff")
        last = piece
    if source.encoding != "utf-8":
        fault = fault or f"it is in {source.encoding.replace('-sig', ' with a byte-order mark')}"
    if fault or (last and not last.endswith("\n")):
        source.note(Check.LINE_ENDS, fault or "the last line has no line end")


def _batches(texts: Iterable[str]) -> Iterator[list[bytes]]:
    batch, size = [], 0
    for text in texts:
        batch.append(text.encode())
        size += len(batch[-1])
        if size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _lines(texts: list[bytes]) -> pa.Array:
    # Several times as fast as Arrow's split_pattern.
    content = np.frombuffer(b"\n".join([*texts, b""]), np.uint8)
    ends = np.flatnonzero(content == ord("\n"))
    return slices(content, np.append(0, ends[:-1] + 1), ends)


def _rows(
    source: Source, lines: pa.Array, first_line: int, comments: dict[int, str]
) -> tuple[pa.RecordBatch, Ints]:
    """The rows among some lines, and their positions."""
    cells = pc.split_pattern(lines, "\t")
    is_row = pc.binary_length(lines).to_numpy() > 0
    is_odd = pc.or_(
        pc.not_equal(cells.value_lengths(), _WIDTH),
        pc.or_(pc.match_substring_regex(lines, _ODD_START), pc.ends_with(lines, '"')),
    )
    is_odd = pc.and_(is_odd, is_row)
    if len(odd := positions(is_odd)):
        mended = []
        for at, line in zip(odd.tolist(), lines.take(odd).to_pylist(), strict=True):
            mended.append("\t".join(_untidy_row(source, line.split("\t"), first_line + at) or ()))
            is_row[at] = bool(mended[-1])
            if not mended[-1] and line.lstrip().startswith("#"):
                comments[first_line + at] = line
        cells = pc.split_pattern(pc.replace_with_mask(lines, is_odd, text_array(mended)), "\t")
    found = np.flatnonzero(is_row)
    starts = cells.offsets.to_numpy()[found]
    columns = [cells.values.take(starts + at) for at in range(_WIDTH)]
    return pa.record_batch(columns, schema=SCHEMA), found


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
        # A spreadsheet quotes JSON, which would lose the morphs and the secondary edges in it.
        return [unquoted(cell) if cell.startswith(('"{', '"[{')) else cell for cell in cells]
    source.note(Check.MALFORMED, fault, line)
    return None


def _spacing(
    parents: pa.ChunkedArray, lines: Ints, last_line: int, comments: dict[int, str]
) -> dict[int, str]:
    """What stands above each row, and after the last, where that is not the usual."""
    edges = np.concatenate([[0], lines, [last_line + 1]])
    usual = np.append(pc.is_in(parents, pa.array(ROOT_MARKS)).to_numpy(), False)
    usual[0] = False
    differs = np.diff(edges) - 1 != usual
    differs[np.searchsorted(lines, list(comments))] = True
    return {
        at: "".join(comments.get(line, "") + "\n" for line in range(edges[at] + 1, edges[at + 1]))
        for at in np.flatnonzero(differs).tolist()
    }


def _unusual_json(cells: pa.Array) -> Iterable[tuple[int, str]]:
    """Each column 10 that is not plainly blank or a JSON object, and so has to be parsed."""
    odd = np.flatnonzero(Categorical.of_array(cells.view(pa.binary())).test(_is_unusual_json))
    return zip(odd.tolist(), cells.take(odd).to_pylist(), strict=True)


def _is_unusual_json(cell: bytes) -> bool:
    try:
        _ANY_OBJECT.decode(cell)
    except (msgspec.DecodeError, RecursionError):
        return not is_blank(cell.decode())
    may_be_deep = cell.count(b"{") + cell.count(b"[") > limits.NESTING.most
    return may_be_deep or len(cell) > _MOST_DIGITS


def _unofficial_rows(split: SplitLines) -> Iterator[tuple[int, Check, str]]:
    """Faulty relations and free text. Only ``validate`` runs the slower checks."""
    relations = Categorical.of_array(split.rows.column("relation"))
    faults = relations.map(lambda text: None if is_blank(text) else relation_fault(text))
    if any(faults.values):
        pairs = enumerate(zip(faults.tolist(), relations.tolist(), strict=True))
        yield from ((at, fault, text) for at, (fault, text) in pairs if fault)
    yield from ((at, Check.FREE_TEXT, text) for at, text in split.free_text.items())
