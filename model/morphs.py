"""Reading all of column 6 at once. Words differ in their morphs, but share types and offsets."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.categorical import Categorical, Ints
from derigraph.model.columns import morph_entries, parse_morphs
from derigraph.model.layouts import Layout, cut_out, filled
from derigraph.model.network import Morph
from derigraph.model.packed import PackedRows

_IN_JSON: Final = r'[^"\\\x00-\x1f]+'
_TEXTS: Final = {"orph=": "[^&|;%]+", 'orph": "': _IN_JSON, 'orph":"': _IN_JSON}
"""What stands before the text of a morph, and the texts that need no unescaping there."""
_LISTS: Final = pa.list_(pa.string())

Shape = tuple[Morph, ...]
"""A word's morphs without their texts."""


class Segmentations(NamedTuple):
    """What ``parse_morphs`` gives for each row."""

    shapes: Categorical[Shape]
    texts: pa.ChunkedArray
    """A list for each row."""

    def of_rows(self, rows: Ints) -> Iterator[tuple[Morph, ...]]:
        """The morphs of some rows."""
        shapes = self.shapes.take(rows).tolist()
        for shape, texts in zip(shapes, self.texts.take(rows).to_pylist(), strict=True):
            pairs = zip(texts, shape, strict=True)
            yield tuple(Morph(text, *morph[1:]) for text, morph in pairs)


def read_segmentations(rows: PackedRows) -> Segmentations:
    """The morphs of each row."""
    numbers: dict[Shape, int] = {}
    shape_of, texts = [np.zeros(0, np.int64)], []
    for batch in rows.batches("lemma", "morphs"):
        batch_shapes, batch_texts = _read_batch(batch["morphs"], batch["lemma"], numbers)
        shape_of.append(batch_shapes)
        texts.append(batch_texts)
    shapes = Categorical(list(numbers), np.concatenate(shape_of))
    return Segmentations(shapes, pa.chunked_array(texts, _LISTS))


def _read_batch(
    cells: pa.Array, lemmas: pa.Array, numbers: dict[Shape, int]
) -> tuple[Ints, pa.Array]:
    """Each cell's shape and texts. New shapes are added to ``numbers``."""

    def number(shape: Shape | None) -> int:
        return -1 if shape is None else numbers.setdefault(shape, len(numbers))

    longest = cells[int(pc.binary_length(cells).to_numpy().argmax())].as_py()
    opening = max(_TEXTS, key=longest.count)
    cut = cut_out(cells, opening + _TEXTS[opening])
    shape_of = np.array([number(_shape(layout, opening)) for layout in cut.layouts])[cut.layout_of]
    texts = pa.ListArray.from_arrays(cut.starts, pc.utf8_slice_codeunits(cut.values, len(opening)))
    if len(rest := np.flatnonzero(shape_of < 0)):
        parsed = list(map(parse_morphs, *(each.take(rest).to_pylist() for each in (cells, lemmas))))
        shape_of[rest] = [number(_without_texts(morphs)) for morphs in parsed]
        order = np.arange(len(cells))
        order[rest] = np.arange(len(rest)) + len(cells)
        own = pa.array([[morph.text for morph in morphs] for morphs in parsed], _LISTS)
        texts = pa.concat_arrays([texts, own]).take(order)
    return shape_of, texts


@lru_cache(maxsize=1 << 15)
def _shape(layout: Layout, opening: str) -> Shape | None:
    """None unless the gaps of the layout are exactly the texts of all the morphs."""
    cell, marks = filled(layout, opening)
    if [entry.text for entry in morph_entries(cell)] != marks:
        return None
    return _without_texts(parse_morphs(cell))


def _without_texts(morphs: tuple[Morph, ...]) -> Shape:
    return tuple(Morph("", *morph[1:]) for morph in morphs)
