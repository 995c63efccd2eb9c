"""Splitting the lines of a ten-column file, a batch at a time. Only odd lines reach Python."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.arrow.categorical import Ints
from derigraph.model.arrow.packed import SCHEMA, PackedRows, positions
from derigraph.model.arrow.texts import text_array
from derigraph.model.forest import ROOT_MARKS

Mend = Callable[[list[str], int], list[str] | None]
"""From the cells and the number of an odd line to its ten cells, or None if it is no row."""

_BATCH_BYTES: Final = 1 << 23
_WIDTH: Final = len(SCHEMA)
# A comment, a header, a line of spaces, an empty id or lemma, or morphs in quotes.
_ODD_START: Final = r'^(?:[#iI \t]|(?:[^\t]*\t){2}\t|(?:[^\t]*\t){5}")'


class SplitLines(NamedTuple):
    """The rows of a file, which may not yet be a forest."""

    rows: PackedRows
    spacing: dict[int, str]
    """As in a forest."""
    lines: Ints
    """The line of each row."""


def split_rows(texts: Iterable[str], mend: Mend) -> SplitLines:
    """Split texts of whole lines into rows, and remember whatever else stands between those."""
    splitter = _Splitter(mend)
    # Arrow splits one batch while Python decodes the next.
    with ThreadPoolExecutor(1) as helper:
        busy = helper.submit(lambda: None)
        for batch in _batches(texts):
            busy.result()
            busy = helper.submit(splitter.add, batch)
        busy.result()
    return splitter.result()


class _Splitter:
    def __init__(self, mend: Mend) -> None:
        self._mend, self._rows = mend, PackedRows()
        self._lines = [np.zeros(0, np.int64)]
        self._comments: dict[int, str] = {}
        self._lines_read = 0

    def add(self, texts: list[bytes]) -> None:
        lines = pc.split_pattern(pa.array(texts, pa.binary()), b"\n").flatten().view(pa.string())
        first = self._lines_read + 1
        rows, found = _rows(lines, first, self._mend, self._comments)
        self._rows.add(rows)
        self._lines.append(first + found)
        self._lines_read += len(lines)

    def result(self) -> SplitLines:
        lines, parents = np.concatenate(self._lines), self._rows.column("parent")
        spacing = _spacing(parents, lines, self._lines_read, self._comments)
        return SplitLines(self._rows, spacing, lines)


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


def _rows(
    lines: pa.Array, first_line: int, mend: Mend, comments: dict[int, str]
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
            mended.append("\t".join(mend(line.split("\t"), first_line + at) or ()))
            is_row[at] = bool(mended[-1])
            if not mended[-1] and line.lstrip().startswith("#"):
                comments[first_line + at] = line
        cells = pc.split_pattern(pc.replace_with_mask(lines, is_odd, text_array(mended)), "\t")
    found = np.flatnonzero(is_row)
    starts = cells.offsets.to_numpy()[found]
    columns = [cells.values.take(starts + at) for at in range(_WIDTH)]
    return pa.record_batch(columns, schema=SCHEMA), found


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
