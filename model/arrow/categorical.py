"""Long columns with few different values, so that Python works on each value once.

>>> tags = Categorical.of(["NOUN", "VERB", "NOUN"])
>>> combine(lambda tag, n: tag[:n], tags, Categorical.of([1, 2, 1])).tolist()
['N', 'VE', 'N']
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

T_co = TypeVar("T_co", bound=Hashable, covariant=True)
U = TypeVar("U", bound=Hashable)


@dataclass(frozen=True)
class Categorical(Generic[T_co]):
    """A value for each row. ``values`` has no value twice, but may have some that no row has."""

    values: Sequence[T_co]
    codes: Ints
    """The position in ``values`` of each row's."""

    @staticmethod
    def of(items: Iterable[U]) -> "Categorical[U]":
        """From Python's objects."""
        numbers: dict[U, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(numbers.__getitem__, items), np.int64)
        return Categorical(list(numbers), codes)

    @staticmethod
    def of_array(cells: pa.Array | pa.ChunkedArray | NDArray[Any]) -> "Categorical[Any]":
        """From an array."""
        whole = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else pa.array(cells)
        encoded = whole.dictionary_encode(null_encoding="encode")
        codes = encoded.indices.to_numpy().astype(np.int64)
        return Categorical(encoded.dictionary.to_pylist(), codes)

    @staticmethod
    def repeat(value: U, rows: int) -> "Categorical[U]":
        """One value for all rows."""
        return Categorical([value], np.zeros(rows, np.int64))

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, rows: Ints | Flags) -> "Categorical[T_co]":
        """Some of the rows, and only their values."""
        codes = self.codes[rows]
        is_used = np.bincount(codes, minlength=len(self.values)) > 0
        values = [self.values[at] for at in np.flatnonzero(is_used).tolist()]
        return Categorical(values, (is_used.cumsum() - 1)[codes])

    def map(self, function: Callable[[T_co], U]) -> "Categorical[U]":
        """What a function gives for each row."""
        return _recoded(map(function, self.values), self.codes)

    def test(self, predicate: Callable[[T_co], object]) -> Flags:
        """Whether a function gives something true for each row."""
        return np.array([bool(predicate(value)) for value in self.values], bool)[self.codes]

    def replaced(self, rows: Ints | Flags, others: "Categorical[U]") -> "Categorical[T_co | U]":
        """The same, with other values in some rows."""
        codes = self.codes.copy()
        codes[rows] = others.codes + len(self.values)
        return _recoded([*self.values, *others.values], codes)

    def counts(self) -> Counter[T_co]:
        """The number of rows that have each value."""
        counts = zip(self.values, np.bincount(self.codes).tolist(), strict=False)
        return Counter({value: rows for value, rows in counts if rows})

    def tolist(self) -> list[T_co]:
        """Each row's value."""
        return list(map(self.values.__getitem__, self.codes.tolist()))


def combine(function: Callable[..., U], *columns: Categorical[Any] | Flags) -> Categorical[U]:
    """What a function gives for each row's values in several columns."""
    parts = [
        each if isinstance(each, Categorical) else Categorical([False, True], each.astype(np.int64))
        for each in columns
    ]
    codes = np.zeros(len(parts[0]), np.int64)
    for part in parts:
        encoded = pa.array(codes * len(part.values) + part.codes).dictionary_encode()
        codes = encoded.indices.to_numpy().astype(np.int64)
    examples = np.zeros(len(encoded.dictionary), np.int64)
    examples[codes] = np.arange(len(codes))
    arguments = (Categorical(part.values, part.codes[examples]).tolist() for part in parts)
    return _recoded(map(function, *arguments), codes)


def _recoded(values: Iterable[U], codes: Ints) -> Categorical[U]:
    """The column whose codes are positions in ``values``, where some may be equal."""
    distinct = Categorical.of(values)
    return Categorical(distinct.values, distinct.codes[codes])
