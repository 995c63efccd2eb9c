"""The open-ended columns (features, morphs, relations, JSON) as lists of ``key=value``."""

import json
import re
from collections.abc import Callable, Iterable, Iterator

import pyarrow as pa

from derigraph.model.columns import parse_attributes, parse_feats, parse_misc, parse_morphs
from derigraph.model.graph import fact, storable
from derigraph.model.network import Attributes

Pairs = Iterable[tuple[str, str]]


def fact_lists(column: pa.Array, read: Callable[[str], Pairs]) -> tuple[pa.Array, set[str]]:
    """Each cell's facts (null for none), and all their keys. Equal cells are read once."""
    encoded = column.dictionary_encode()
    lists, keys = listed(map(read, encoded.dictionary.to_pylist()))
    return lists.take(encoded.indices), keys


def listed(cells: Iterable[Pairs]) -> tuple[pa.Array, set[str]]:
    """The same for cells that are already read."""
    keys: set[str] = set()
    lists = []
    for cell in cells:
        pairs = [(storable(key), storable(value)) for key, value in cell]
        keys.update(key for key, _ in pairs)
        lists.append([fact(*pair) for pair in pairs] or None)
    return pa.array(lists, pa.list_(pa.string())), keys


def feats(text: str) -> Pairs:
    """Column 5. ``Gender=Fem,Masc`` is two values."""
    features = parse_feats(text).items()
    return ((key, value) for key, values in features for value in re.split("[,;]", values))


def morphs(text: str) -> Pairs:
    """Column 6, by type."""
    return ((morph.type.lower(), morph.text) for morph in parse_morphs(text))


def relation(text: str) -> Pairs:
    """Column 8."""
    return attributes(parse_attributes(text))


def attributes(given: Attributes) -> Pairs:
    """What is known of any edge."""
    return ((key, value) for key, values in given.items() for value in values)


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
