"""Parsing a million cells that differ only in their values, by parsing what they share once.

``{"count": 3, "note": "rare"}`` and ``{"count": 70, "note": "old"}`` have one layout,
``{"count"▯, "note"▯}``. Arrow cuts the values out. The usual parser then reads the layout with a
placeholder in each gap, which shows what each value means. A layout whose placeholders do not all
come back whole was cut wrongly, and its cells are parsed one by one.
"""

import secrets
from functools import cache
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.categorical import Ints

# This byte occurs in no UTF-8 text.
_GAP: Final = b"\xff"

Layout = tuple[str, ...]
"""The text before, between and after the values."""


class CutCells(NamedTuple):
    """Cells, each as a layout and the values in its gaps."""

    layouts: list[Layout]
    layout_of: Ints
    """The position in ``layouts`` of each cell's."""
    values: pa.Array
    """Those of all the cells, in order."""
    starts: Ints
    """Where each cell's values start, and lastly where they all end."""


def cut_out(cells: pa.Array, value: str) -> CutCells:
    """Cut out whatever matches a regular expression, which is run on the bytes of UTF-8."""
    marked = pc.replace_substring_regex(cells.view(pa.binary()), value, _GAP + rb"\0" + _GAP)
    pieces = pc.split_pattern(marked, _GAP)
    flat, offsets = pieces.flatten(), pieces.offsets.to_numpy().astype(np.int64)
    # Each cell has an odd number of pieces, of which every second is a value.
    is_value = (np.arange(len(flat)) - pieces.value_parent_indices().to_numpy()) % 2 == 1
    starts = (offsets - np.arange(len(offsets))) // 2
    around = pa.ListArray.from_arrays(offsets - starts, flat.filter(~is_value))
    encoded = pc.binary_join(around, _GAP).dictionary_encode()
    layouts = [tuple(map(bytes.decode, x.split(_GAP))) for x in encoded.dictionary.to_pylist()]
    layout_of = encoded.indices.to_numpy().astype(np.int64)
    return CutCells(layouts, layout_of, flat.filter(is_value).view(pa.string()), starts)


def filled(layout: Layout, before: str, after: str = "") -> tuple[str, list[str]]:
    """A cell with this layout, and its placeholders. Each stands between the two given texts."""
    marks = list(map(_placeholder, range(len(layout) - 1)))
    rest = (before + mark + after + text for mark, text in zip(marks, layout[1:], strict=True))
    return layout[0] + "".join(rest), marks


@cache
def _placeholder(_gap: int) -> str:
    # Random, so that no cell can have it.
    return secrets.token_hex(8)
