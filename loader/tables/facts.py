"""The open-ended columns (features, morphs, relations, JSON) as lists of ``key=value``."""

import json
import re
from collections.abc import Callable, Iterable, Iterator

import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.columns import (
    listed_values,
    parse_attributes,
    parse_feats,
    parse_misc,
    parse_morphs,
    unescape,
)
from derigraph.model.graph import fact, storable

Pairs = Iterable[tuple[str, str]]


def fact_lists(column: pa.Array, read: Callable[[str], Pairs]) -> pa.Array:
    """Each cell's facts, or null for none. Equal cells are read once."""
    encoded = column.dictionary_encode()
    return listed(map(read, encoded.dictionary.to_pylist())).take(encoded.indices)


def listed(cells: Iterable[Pairs]) -> pa.Array:
    """The same for cells that are already read."""
    lists = [
        [fact(storable(key), storable(value)) for key, value in cell] or None for cell in cells
    ]
    return pa.array(lists, pa.list_(pa.string()))


def keys_of(lists: pa.ChunkedArray) -> set[str]:
    """The keys that occur in a column of facts."""
    pairs = pc.split_pattern(pc.list_flatten(lists).unique(), "=", max_splits=1)
    return set(map(unescape, pc.list_element(pairs, 0).unique().to_pylist()))


def feats(text: str) -> Pairs:
    """Column 5. ``Gender=Fem,Masc`` is two values."""
    features = parse_feats(text).items()
    return ((key, value) for key, values in features for value in re.split("[,;]", values))


def morph_lists(column: pa.Array, lemmas: pa.Array) -> pa.Array:
    """Column 6, by type. A morph that is given by offsets is cut from the lemma as written."""
    cells = pc.if_else(pc.equal(column, ""), "", pc.binary_join_element_wise(lemmas, column, "\t"))
    return fact_lists(cells, _morphs)


def _morphs(cell: str) -> Pairs:
    lemma, _, text = cell.partition("\t")
    return ((morph.type.lower(), morph.text) for morph in parse_morphs(text, lemma))


def relation(text: str) -> Pairs:
    """Column 8."""
    return listed_values(parse_attributes(text))


def misc(text: str) -> Iterator[tuple[str, str]]:
    """Column 10, by path. Each item of a list is a value of the list's path."""
    waiting = list(parse_misc(text).items())[::-1]
    while waiting:
        path, value = waiting.pop()
        if isinstance(value, dict):
            waiting += [(f"{path}/{key}", inner) for key, inner in value.items()][::-1]
        elif isinstance(value, list):
            waiting += [(path, item) for item in reversed(value)]
        elif value is not None:
            yield path, value if isinstance(value, str) else json.dumps(value)
