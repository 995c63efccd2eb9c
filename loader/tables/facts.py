"""The open-ended columns (features, morphs, relations, JSON) as lists of ``key=value``."""

import json
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import islice, repeat
from typing import Any, Final, TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.columns import (
    listed_values,
    parse_attributes,
    parse_feats,
    parse_misc,
    unescape,
)
from derigraph.model.graph import fact, storable
from derigraph.model.morphs import read_morphs

Cell = TypeVar("Cell", bound=Hashable)

_BATCH: Final = 1 << 15
_LISTS: Final = pa.list_(pa.string())


def fact_lists(cells: Iterable[Cell], read: Callable[[Cell], list[str]]) -> pa.ChunkedArray:
    """Each cell's facts, or null for none. Equal cells in a batch are read once."""
    waiting, chunks = iter(cells), []
    while batch := list(islice(waiting, _BATCH)):
        places: dict[Cell, int] = {}
        indices = [places.setdefault(cell, len(places)) for cell in batch]
        chunks.append(pa.array([read(cell) or None for cell in places], _LISTS).take(indices))
    return pa.chunked_array(chunks, _LISTS)


def keys_of(lists: pa.ChunkedArray) -> set[str]:
    """The keys that occur in a column of facts."""
    keys: set[str] = set()
    for chunk in lists.chunks:
        pairs = pc.split_pattern(chunk.flatten().unique(), "=", max_splits=1)
        keys.update(pc.list_element(pairs, 0).unique().to_pylist())
    return set(map(unescape, keys))


def feats(text: str) -> list[str]:
    """Column 5. ``Gender=Fem,Masc`` is two values."""
    features = parse_feats(text).items()
    return _facts((key, value) for key, values in features for value in re.split("[,;]", values))


def morphs(cell: tuple[str, str]) -> list[str]:
    """Column 6 and the lemma as written, from which a morph with only offsets is cut."""
    return [_label(each.type.lower()) + storable(each.text) for each in read_morphs(*cell)]


def relation(text: str) -> list[str]:
    """Column 8."""
    return edge(tuple(parse_attributes(text).items()))


def edge(attributes: tuple[tuple[str, tuple[str, ...]], ...]) -> list[str]:
    """The items of any edge's attributes."""
    return _facts(listed_values(dict(attributes)))


def misc(text: str) -> list[str]:
    """Column 10, by path. Each item of a list is a value of the list's path."""
    found = []
    waiting: list[tuple[str, Iterator[tuple[str, Any]]]] = [("", iter(parse_misc(text).items()))]
    while waiting:
        path, items = waiting.pop()
        for key, value in items:
            kind = type(value)
            if kind is dict:
                waiting += [(path, items), (f"{path}{key}/", iter(value.items()))]
                break
            if kind is list:
                waiting += [(path, items), (path, zip(repeat(key), value))]
                break
            if value is not None:
                found.append(_label(path + key) + _AS_TEXT[kind](value))
    return found


def _float_text(number: float) -> str:
    # As json.dumps gives it, several times as fast. Only inf and nan are spelt differently.
    return json.dumps(number) if "n" in (text := repr(number)) else text


_AS_TEXT: Final[dict[type, Callable[[Any], str]]] = {
    str: storable,
    int: repr,
    float: _float_text,
    bool: {True: "true", False: "false"}.__getitem__,
}


def _facts(pairs: Iterable[tuple[str, str]]) -> list[str]:
    return [_label(key) + storable(value) for key, value in pairs]


@lru_cache(maxsize=1 << 12)
def _label(key: str) -> str:
    return fact(storable(key))
