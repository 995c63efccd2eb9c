"""A forest's ten columns as Arrow text, and back. This is all that a store has to keep."""

from collections.abc import Iterable, Iterator
from typing import Final

import pyarrow as pa

from derigraph.model.bulk import bulk_allocation
from derigraph.model.forest import Forest, Row

SCHEMA: Final = pa.schema([(name, pa.string()) for name in (*Row._fields, "before")])
"""``before`` has the comments and blank lines above a row."""

_BATCH: Final = 1 << 15


def text_array(cells: Iterable[str]) -> pa.Array:
    """Text as an array. Passing ``str`` would leave a UTF-8 copy attached to each string."""
    return pa.array(list(map(str.encode, cells)), pa.string())


def row_batches(forest: Forest) -> Iterator[pa.RecordBatch]:
    """The rows in their own order, a few at a time."""
    for start in range(0, len(forest), _BATCH):
        rows = forest.rows[start : start + _BATCH]
        before = list(map(forest.spacing.get, range(start, start + len(rows))))
        columns = [*map(text_array, zip(*rows, strict=True)), pa.array(before, pa.string())]
        yield pa.record_batch(columns, schema=SCHEMA)


def restore(batches: Iterable[pa.RecordBatch], ending: str) -> Forest:
    """The forest that gave these batches, and has these lines after its last row."""
    rows: list[Row] = []
    spacing: dict[int, str] = {}
    with bulk_allocation():
        for batch in batches:
            before = enumerate(batch["before"].to_pylist(), len(rows))
            spacing |= {at: lines for at, lines in before if lines is not None}
            columns = (batch[name].to_numpy(zero_copy_only=False) for name in Row._fields)
            rows += map(Row._make, zip(*columns, strict=True))
        return Forest.from_rows(rows, spacing | ({len(rows): ending} if ending else {}))
