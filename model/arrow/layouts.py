"""Parsing a million cells that differ only in their values, by parsing what they share once.

``{"count": 3, "note": "rare"}`` and ``{"count": 70, "note": "old"}`` have one layout,
``{"count": ▯, "note": ▯}``. Arrow cuts the values out. The usual parser then reads the layout with
a placeholder in each gap, which shows what each value means. A layout whose placeholders do not all
come back whole was cut wrongly, and its cells are parsed one by one.
"""

import secrets
from functools import cache
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.arrow.categorical import Categorical, Ints
from derigraph.model.arrow.texts import bytes_of, slices

# This byte occurs in no UTF-8 text.
_GAP: Final = b"\xff"

Layout = bytes
"""A cell with a gap in place of each value."""


class CutCells(NamedTuple):
    """Cells, each as a layout and the values in its gaps."""

    layouts: Categorical[Layout]
    values: pa.Array
    """Those of all the cells, in order."""
    starts: Ints
    """Where each cell's values start, and lastly where they all end."""


def cut_out(cells: pa.Array, opening: str, value: str) -> CutCells:
    """Cut out each value that follows ``opening``.

    ``value`` is a regular expression over the bytes of UTF-8, which matches no empty text.
    """
    content, bounds = bytes_of(cells)
    split = pc.split_pattern(cells.view(pa.binary()), opening)
    pieces, first_pieces = split.flatten(), split.offsets.to_numpy()
    spans = pc.extract_regex_span(pieces, f"^(?P<value>{value})")
    is_value = spans.is_valid().to_numpy(zero_copy_only=False)
    is_value[first_pieces[:-1]] = False
    found = np.flatnonzero(is_value)
    openings_before = found - split.value_parent_indices().to_numpy()[found]
    starts = bytes_of(pieces)[1][found] + openings_before * len(opening)
    ends = starts + spans.field("value").take(found).flatten().to_numpy()[1::2]

    # The first byte of each value becomes its gap, and the others are left out.
    marked = content.copy()
    marked[starts] = ord(_GAP)
    kept = slices(marked, np.append(0, ends), np.append(starts + 1, len(marked))).buffers()[2]
    first_values = np.searchsorted(found, first_pieces)
    left_out = np.append(0, (ends - starts - 1).cumsum())[first_values]
    offsets = pa.py_buffer((bounds - left_out).astype(np.int32))
    layouts = pa.Array.from_buffers(pa.binary(), len(cells), [None, offsets, kept])
    return CutCells(Categorical.of_array(layouts), slices(content, starts, ends), first_values)


def filled(layout: Layout, quote: str = "") -> tuple[str, list[str]]:
    """A cell with this layout, and the placeholders that it has in its gaps, within quotes."""
    first, *others = map(bytes.decode, layout.split(_GAP))
    marks = list(map(_placeholder, range(len(others))))
    rest = (quote + mark + quote + text for mark, text in zip(marks, others, strict=True))
    return first + "".join(rest), marks


@cache
def _placeholder(_gap: int) -> str:
    # Random, so that no cell can have it.
    return secrets.token_hex(8)
