"""Reading all of column 6 at once. Words differ in their morphs, but share types and offsets."""

from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.arrow.categorical import Categorical, Ints
from derigraph.model.arrow.layouts import Layout, cut_out, filled
from derigraph.model.arrow.packed import PackedRows
from derigraph.model.columns import morph_entries, parse_morphs
from derigraph.model.network import Morph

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
    shapes, codes, texts = _Shapes(), [np.zeros(0, np.int64)], []
    for batch in rows.batches("lemma", "morphs"):
        batch_codes, batch_texts = _read_batch(batch["morphs"], batch["lemma"], shapes)
        codes.append(batch_codes)
        texts.append(batch_texts)
    column = Categorical(list(shapes.codes), np.concatenate(codes))
    return Segmentations(column, pa.chunked_array(texts, _LISTS))


class _Shapes:
    """Numbers the shapes of a resource."""

    def __init__(self) -> None:
        self.codes: dict[Shape, int] = {}
        self._of_layouts: dict[Layout, int] = {}

    def of_morphs(self, morphs: Iterable[Morph]) -> int:
        shape = tuple(Morph("", *morph[1:]) for morph in morphs)
        return self.codes.setdefault(shape, len(self.codes))

    def of_layout(self, layout: Layout) -> int:
        """-1 unless the gaps of the layout are exactly the texts of all the morphs."""
        if layout not in self._of_layouts:
            cell, marks = filled(layout)
            fits = [entry.text for entry in morph_entries(cell)] == marks
            self._of_layouts[layout] = self.of_morphs(parse_morphs(cell)) if fits else -1
        return self._of_layouts[layout]


def _read_batch(cells: pa.Array, lemmas: pa.Array, shapes: _Shapes) -> tuple[Ints, pa.Array]:
    longest = cells[int(pc.binary_length(cells).to_numpy().argmax())].as_py()
    opening = max(_TEXTS, key=longest.count)
    layouts, values, starts = cut_out(cells, opening, _TEXTS[opening])
    shape_of = np.array(list(map(shapes.of_layout, layouts.values)), np.int64)[layouts.codes]
    texts = pa.ListArray.from_arrays(starts, values)
    if len(rest := np.flatnonzero(shape_of < 0)):
        parsed = list(map(parse_morphs, *(each.take(rest).to_pylist() for each in (cells, lemmas))))
        shape_of[rest] = list(map(shapes.of_morphs, parsed))
        order = np.arange(len(cells))
        order[rest] = np.arange(len(rest)) + len(cells)
        own = pa.array([[morph.text for morph in morphs] for morphs in parsed], _LISTS)
        texts = pa.concat_arrays([texts, own]).take(order)
    return shape_of, texts
