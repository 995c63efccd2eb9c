"""The operations from which the rows of the attribute table work out their values."""

from collections.abc import Callable, Sequence
from typing import Final

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.model.forest import NO_PARENT
from derigraph.model.schema import fact
from derigraph.query.language.attributes import ATTRIBUTES, ValueKind
from derigraph.query.language.values import NUMBER

_TYPES: Final = {
    ValueKind.TEXT: pa.string(),
    ValueKind.NUMBER: pa.int64(),
    ValueKind.REAL: pa.float64(),
    ValueKind.FACTS: pa.list_(pa.string()),
}


def add_derived_attributes(lexemes: pa.Table) -> pa.Table:
    """The table with a column for each attribute that says how it is derived."""
    for attribute in ATTRIBUTES:
        if attribute.derive:
            values = attribute.derive(ArrowWords(lexemes))
            column = pa.array(values, _TYPES[attribute.kind])
            lexemes = lexemes.append_column(attribute.column, column)
    return lexemes


class ArrowWords:
    """``attributes.Words`` over a table whose rows are in the order of their keys."""

    def __init__(self, lexemes: pa.Table) -> None:
        self._lexemes = lexemes

    def each(self, function: Callable[..., object], *columns: str) -> list[object]:
        return list(map(function, *(self._lexemes[name].to_pylist() for name in columns)))

    def of_parent(self, column: str, at_root: str | None = None) -> pa.Array:
        keys = self._column("parent_key").to_numpy()
        values = self._column(column).take(pa.array(keys, mask=keys == NO_PARENT))
        return values if at_root is None else pc.if_else(keys == NO_PARENT, at_root, values)

    def of_root(self, column: str) -> pa.Array:
        return self._column(column).take(self._column("tree"))

    def count_sharing(self, column: str) -> pa.Array:
        groups = self._column(column).dictionary_encode(null_encoding="encode").indices.to_numpy()
        return pa.array(np.bincount(groups)[groups])

    def number_in_misc(self, paths: Sequence[str]) -> pa.Array:
        misc = self._lexemes["misc"]
        entries, owners = pc.list_flatten(misc), pc.list_parent_indices(misc)
        numbers = np.full(len(misc), np.nan)
        for prefix in map(fact, paths):
            at_path = pc.starts_with(entries, prefix)
            if pc.any(at_path).as_py():
                texts = pc.utf8_slice_codeunits(entries.filter(at_path), len(prefix))
                is_number = pc.match_substring_regex(texts, NUMBER)
                values = texts.filter(is_number).cast(pa.float64()).to_numpy()
                keys = owners.filter(at_path).filter(is_number).to_numpy()
                keys, first = np.unique(keys, return_index=True)
                numbers[keys] = values[first]
                break
        return pa.array(numbers, mask=~np.isfinite(numbers))

    def _column(self, name: str) -> pa.Array:
        return self._lexemes[name].combine_chunks()
