"""Cutting and converting all the lemmas of a resource at once."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.categorical import Ints


class Texts:
    """An array of one-line texts, each of which can be cut at letters of its own."""

    def __init__(self, array: pa.Array) -> None:
        self.lengths: Ints = pc.utf8_length(array).to_numpy().astype(np.int64)
        self._first_letters = self.lengths.cumsum() - self.lengths
        self._bytes = _joined(array, "").as_buffer()
        continues_letter = np.frombuffer(self._bytes, np.uint8) >> 6 == 0b10
        self._letter_starts = np.flatnonzero(np.append(~continues_letter, True)).astype(np.int32)

    def between(self, starts: Ints | int, ends: Ints) -> pa.Array:
        """``text[start:end]`` of each, where 0 <= start <= end <= its length."""
        cuts = np.column_stack([self._first_letters + starts, self._first_letters + ends]).ravel()
        offsets = np.append(self._letter_starts[cuts], len(self._bytes)).astype(np.int32)
        # Every second piece is what lies between two of the wanted ones.
        pieces = pa.StringArray.from_buffers(len(cuts), pa.py_buffer(offsets), self._bytes)
        return pieces.take(np.arange(0, len(cuts), 2))


def as_lines(texts: pa.Array) -> str:
    """One-line texts as one text. Converting that is much faster than converting each."""
    return str(_joined(texts, "\n").as_py())


def _joined(texts: pa.Array, separator: str) -> pa.Scalar:
    return pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), separator)[0]
