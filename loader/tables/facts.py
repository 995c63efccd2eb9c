"""The cells of the open-ended columns (features, relations, JSON) as lists of ``key=value``."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import repeat
from typing import Any, Final

from derigraph.model.columns import listed_values, parse_attributes, parse_feats, parse_misc
from derigraph.model.schema import fact, storable


def feats(text: str) -> list[str]:
    """Column 5. ``Gender=Fem,Masc`` is two values."""
    features = parse_feats(text).items()
    return _facts((key, value) for key, values in features for value in re.split("[,;]", values))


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
                found.append(label(path + key) + as_text(value))
    return found


def as_text(value: str | float | bool) -> str:
    """A value of column 10 as a fact gives it."""
    return _AS_TEXT[type(value)](value)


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
    return [label(key) + storable(value) for key, value in pairs]


@lru_cache(maxsize=1 << 12)
def label(key: str) -> str:
    """How a fact with this key starts."""
    return fact(storable(key))
