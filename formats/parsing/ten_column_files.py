"""Reading a ten-column file into packed rows, and reporting what is unofficial in it."""

from collections.abc import Iterator
from functools import partial
from operator import itemgetter
from typing import Final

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
from derigraph.formats.parsing.packed_lines import SplitLines, split_rows
from derigraph.model.arrow.categorical import Categorical
from derigraph.model.arrow.packed import PackedRows, packed_forest, positions
from derigraph.model.columns import JSON_NUMBER, JSON_STRING, is_blank
from derigraph.model.forest import Forest, NotAForestError

_USUAL_NESTING: Final = 3


def read_table(source: Source) -> tuple[SplitLines, dict[int, str]]:
    """The file's rows, and each column 10 that is free text, by the position of its row."""
    texts = whole_lines(_checked_text(source), source.path)
    split = split_rows(texts, partial(_untidy_row, source))
    free_text = {}
    for at, cell in _unusual_json(split.rows):
        limits.check_nesting(cell, source.path, int(split.lines[at]))
        if is_free_text(cell):
            free_text[at] = cell
    return split, free_text


def read_forest(source: Source) -> Forest:
    """The rows as trees, or an error at the line that prevents it."""
    split, free_text = read_table(source)
    for at, check, text in sorted(_unofficial_rows(split.rows, free_text), key=itemgetter(0)):
        source.note(check, excerpt(text), int(split.lines[at]))
    moved = split.rows.containing(misc=[ALL_MORPHS])
    rows = split.rows.replaced({at: restore_morphs(row) for at, row in moved})
    try:
        return restore_compounds(packed_forest(rows, split.spacing))
    except NotAForestError as error:
        source.line = int(split.lines[error.row])
        raise source.error(error.cause, error.hint) from None


def _unusual_json(rows: PackedRows) -> Iterator[tuple[int, str]]:
    """Each column 10 that is not plainly blank or a JSON object, and so has to be parsed."""
    usual, start = f"^(?:{_json_object()}|_|)$", 0
    for (cells,) in (batch.columns for batch in rows.batches("misc")):
        odd = positions(pc.invert(pc.match_substring_regex(cells.view(pa.binary()), usual)))
        yield from zip((odd + start).tolist(), cells.take(odd).to_pylist(), strict=True)
        start += len(cells)


def _json_object() -> str:
    """A regular expression for JSON objects with the usual spacing and nesting."""
    value = scalar = f"(?:{JSON_STRING}|{JSON_NUMBER}|true|false|null)"
    for _ in range(_USUAL_NESTING):
        member = f"{JSON_STRING}: ?{value}"
        whole = rf"\{{(?:{member}(?:, ?{member})*)?\}}"
        value = rf"(?:{scalar}|{whole}|\[(?:{value}(?:, ?{value})*)?\])"
    return whole


def _unofficial_rows(
    rows: PackedRows, free_text: dict[int, str]
) -> Iterator[tuple[int, Check, str]]:
    """Faulty relations and free text. Only ``validate`` runs the slower checks."""
    relations = Categorical.of_array(rows.column("relation"))
    faults = relations.map(lambda text: None if is_blank(text) else relation_fault(text))
    if any(faults.values):
        pairs = enumerate(zip(faults.tolist(), relations.tolist(), strict=True))
        yield from ((at, fault, text) for at, (fault, text) in pairs if fault)
    yield from ((at, Check.FREE_TEXT, text) for at, text in free_text.items())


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
