"""What ``facts`` gives for one cell, for whole columns: a list for each row, or null for none."""

import json
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Final, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.loader.tables import facts
from derigraph.model.arrow.categorical import Ints
from derigraph.model.arrow.layouts import Layout, cut_out, filled
from derigraph.model.arrow.morphs import Segmentations
from derigraph.model.arrow.packed import BATCH, PackedRows
from derigraph.model.arrow.texts import bytes_of, composed, slices, text_array
from derigraph.model.columns import JSON_NUMBER, JSON_STRING, unescape

Cell = TypeVar("Cell", bound=Hashable)

_LISTS: Final = pa.list_(pa.string())
_JSON_VALUE: Final = f" ?(?:{JSON_STRING}|{JSON_NUMBER})"
_PLAIN_STRING: Final = r'^"[^\\]*$'
# Python writes smaller and larger numbers with an exponent.
_DECIMAL: Final = r"^-?(?:[1-9][0-9]{0,9}\.|0\.0{0,3}[1-9])[0-9]*$"
_NO_VALUE: Final = -1

_Template = Sequence[tuple[str, int]]
"""How each fact of a row starts, and which of the row's values ends it, if any."""


def of_cells(cells: Iterable[Cell], read: Callable[[Cell], list[str]]) -> pa.ChunkedArray:
    """The facts of any cells. Equal cells in a batch are read once."""
    waiting, chunks = iter(cells), []
    while batch := list(islice(waiting, BATCH)):
        places: dict[Cell, int] = {}
        indices = [places.setdefault(cell, len(places)) for cell in batch]
        chunks.append(pa.array([read(cell) or None for cell in places], _LISTS).take(indices))
    return pa.chunked_array(chunks, _LISTS)


def of_texts(cells: pa.ChunkedArray, read: Callable[[str], list[str]]) -> pa.ChunkedArray:
    """The same for a column of text."""

    def read_batch(batch: pa.Array) -> pa.Array:
        encoded = batch.dictionary_encode()
        lists = [read(cell) or None for cell in encoded.dictionary.to_pylist()]
        return pa.array(lists, _LISTS).take(encoded.indices)

    return pa.chunked_array(map(read_batch, cells.chunks), _LISTS)


def of_morphs(segmentations: Segmentations) -> pa.ChunkedArray:
    """Column 6, as ``root=uč``."""
    templates = _Templates.of(
        [(facts.label(morph.type.lower()), at) for at, morph in enumerate(shape)]
        for shape in segmentations.shapes.values
    )
    chunks, start = [], 0
    for texts in segmentations.texts.chunks:
        shape_of = segmentations.shapes.codes[start : start + len(texts)]
        values = composed(texts.values)
        chunks.append(templates.fill(shape_of, values, texts.offsets.to_numpy()))
        start += len(texts)
    return pa.chunked_array(chunks, _LISTS)


def of_json(rows: PackedRows) -> pa.ChunkedArray:
    """Column 10."""
    return pa.chunked_array((_read_json(batch["misc"]) for batch in rows.batches("misc")), _LISTS)


def keys_of(lists: pa.ChunkedArray) -> set[str]:
    """The keys that occur in a column of facts."""
    keys: set[str] = set()
    for entries in (chunk.flatten() for chunk in lists.chunks):
        content, bounds = bytes_of(entries)
        ends = bounds[:-1] + pc.find_substring(entries, "=").to_numpy()
        keys.update(slices(content, bounds[:-1], ends).unique().to_pylist())
    return set(map(unescape, keys))


class _Templates(NamedTuple):
    """The entries of several templates, one after another."""

    sizes: Ints
    beginnings: pa.Array
    gaps: Ints

    @classmethod
    def of(cls, templates: Iterable[_Template]) -> "_Templates":
        listed = list(templates)
        entries = list(chain.from_iterable(listed))
        return cls(
            np.array(list(map(len, listed)), np.int64),
            text_array(beginning for beginning, _ in entries),
            np.array([gap for _, gap in entries], np.int64),
        )

    def fill(self, template_of: Ints, values: pa.Array, starts: Ints) -> pa.Array:
        """The facts of rows, each with its template, and with its values from ``starts`` on."""
        sizes = self.sizes[template_of]
        offsets = np.concatenate([[0], sizes.cumsum()])
        first_entries = (self.sizes.cumsum() - self.sizes)[template_of]
        entries = (first_entries - offsets[:-1]).repeat(sizes) + np.arange(offsets[-1])
        gaps = self.gaps[entries]
        endings = values.take(pa.array(starts[:-1].repeat(sizes) + gaps, mask=gaps == _NO_VALUE))
        found = pc.binary_join_element_wise(
            self.beginnings.take(entries), endings, "", null_handling="replace"
        )
        return pa.ListArray.from_arrays(offsets, found, mask=pa.array(sizes == 0))


def _read_json(cells: pa.Array) -> pa.Array:
    layouts, values, starts = cut_out(cells, '":', _JSON_VALUE)
    found, codes = list(map(_json_template, layouts.values)), layouts.codes.copy()
    rest = np.flatnonzero(np.array([each is None for each in found])[codes])
    own = ([(one, _NO_VALUE) for one in facts.misc(cell)] for cell in cells.take(rest).to_pylist())
    codes[rest] = np.arange(len(rest)) + len(found)
    templates = _Templates.of(chain((each or () for each in found), own))
    return templates.fill(codes, _as_texts(pc.ascii_ltrim(values, " ")), starts)


@lru_cache(maxsize=1 << 10)
def _json_template(layout: Layout) -> _Template | None:
    cell, marks = filled(layout, '"')
    gaps = {mark: at for at, mark in enumerate(marks)}
    template = []
    for found in facts.misc(cell):
        key, _, value = found.partition("=")
        template.append((f"{key}=", gaps.pop(value)) if value in gaps else (found, _NO_VALUE))
    return None if gaps else template


def _as_texts(values: pa.Array) -> pa.Array:
    """JSON strings and numbers as facts give them."""
    distinct = values.dictionary_encode()
    written = distinct.dictionary
    is_plain = pc.match_substring_regex(written.view(pa.binary()), _PLAIN_STRING)
    needs_parser = pc.invert(pc.or_(is_plain, _is_shortest_decimal(written)))
    parsed = json.loads(f"[{','.join(written.filter(needs_parser).to_pylist())}]")
    texts = pa.array(list(map(facts.as_text, parsed)), pa.string())
    plain = composed(pc.ascii_trim(written, '"'))
    return pc.replace_with_mask(plain, needs_parser, texts).take(distinct.indices)


def _is_shortest_decimal(values: pa.Array) -> pa.Array:
    """Whether each is a decimal that Python would write just so. Arrow also uses fewest digits."""
    numbers = pc.if_else(pc.match_substring_regex(values, _DECIMAL), values, None)
    return pc.equal(numbers.cast(pa.float64()).cast(pa.string()), numbers).fill_null(False)
