"""Arrow arrays of text: making them, composing them, and cutting each text at places of its own."""

import unicodedata
from collections.abc import Iterable
from typing import Final

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from derigraph.model.arrow.categorical import Ints

Bytes = NDArray[np.uint8]
TEXT_LISTS: Final = pa.list_(pa.string())


def text_array(cells: Iterable[str]) -> pa.Array:
    """Text as an array. Passing ``str`` would leave a UTF-8 copy attached to each string."""
    return pa.array(list(map(str.encode, cells)), pa.string())


def as_lines(texts: pa.Array) -> str:
    """One-line texts as one text. Converting that is much faster than converting each."""
    return str(pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), "\n")[0].as_py())


def composed(texts: pa.Array) -> pa.Array:
    """The texts in NFC."""
    content, bounds = bytes_of(texts)
    # Letters that start with any other byte are Latin or Cyrillic, and NFC as they stand.
    places = np.flatnonzero((content >= 0xD2) | (content & 0xFC == 0xCC))
    if not len(places):
        return texts
    may_change = pa.array(np.diff(np.searchsorted(places, bounds)) > 0)
    # Before release 26, Arrow's own utf8_normalize decomposes when it is asked for NFC.
    changed = (unicodedata.normalize("NFC", text) for text in texts.filter(may_change).to_pylist())
    return pc.replace_with_mask(texts, may_change, text_array(changed))


def bytes_of(texts: pa.Array) -> tuple[Bytes, Ints]:
    """The bytes of all the texts; and where each starts, and lastly where they all end."""
    _, offsets, content = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32)[texts.offset :][: len(texts) + 1].astype(np.int64)
    return np.frombuffer(content or b"", np.uint8)[bounds[0] : bounds[-1]], bounds - bounds[0]


def slices(content: Bytes, starts: Ints, ends: Ints) -> pa.Array:
    """Some stretches of bytes, which are in order and do not overlap."""
    offsets = np.append(np.column_stack([starts, ends]), len(content)).astype(np.int32)
    buffers = pa.py_buffer(offsets), pa.py_buffer(content)
    # Every second piece is what lies between two of the wanted ones.
    pieces = pa.StringArray.from_buffers(2 * len(starts), *buffers)
    return pieces.take(np.arange(0, len(pieces), 2))


class Letters:
    """Texts that are to be cut by letters, not by bytes."""

    def __init__(self, texts: pa.Array) -> None:
        self.lengths: Ints = pc.utf8_length(texts).to_numpy().astype(np.int64)
        self._first_letters = self.lengths.cumsum() - self.lengths
        self._content, _ = bytes_of(texts)
        starts_letter = np.append(self._content >> 6 != 0b10, True)
        self._places = np.flatnonzero(starts_letter).astype(np.int32)

    def between(self, starts: Ints | int, ends: Ints) -> pa.Array:
        """``text[start:end]`` of each, where 0 <= start <= end <= its length."""
        first, last = (self._places[self._first_letters + each] for each in (starts, ends))
        return slices(self._content, first, last)
