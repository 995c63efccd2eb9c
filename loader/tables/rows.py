"""A forest's ten columns as Arrow text, and back. This is all that a store has to keep."""

from collections.abc import Iterable, Iterator
from typing import Final

import pyarrow as pa

from derigraph.model.arrow import packed
from derigraph.model.forest import Forest, Row

SCHEMA: Final = packed.SCHEMA.append(pa.field("before", pa.string()))
"""``before`` has the comments and blank lines above a row."""


def row_batches(forest: Forest) -> Iterator[pa.RecordBatch]:
    """The rows in their own order, a few at a time."""
    start = 0
    for batch in packed.pack(forest.rows).batches():
        before = list(map(forest.spacing.get, range(start, start + len(batch))))
        yield batch.append_column("before", pa.array(before, pa.string()))
        start += len(batch)


def restore(batches: Iterable[pa.RecordBatch], ending: str) -> Forest:
    """The forest that gave these batches, and has these lines after its last row."""
    above: list[str | None] = []

    def ten_columns(batch: pa.RecordBatch) -> pa.RecordBatch:
        above.extend(batch["before"].to_pylist())
        return batch.select(Row._fields)

    rows = packed.PackedRows(map(ten_columns, batches))
    spacing = enumerate([*above, ending or None])
    return packed.packed_forest(rows, {at: lines for at, lines in spacing if lines is not None})
