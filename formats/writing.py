"""Writing a harmonised resource in the format that its file's name asks for."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Final

from derigraph.formats.writers import edge_table, graphml, json_lines, parquet, ten_columns
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata

WRITERS: Final[dict[str, Callable[[Forest, Path, Metadata | None], None]]] = {
    "uder": ten_columns.write,
    "edges": edge_table.write,
    "jsonl": json_lines.write,
    "graphml": graphml.write,
    "parquet": parquet.write,
}
_BY_ENDING: Final = {
    ".csv": "edges",
    ".edges": "edges",
    ".edges.tsv": "edges",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".graphml": "graphml",
    ".parquet": "parquet",
}
_UNWRITABLE_ENDINGS: Final = (".json", ".xml", ".xlsx", ".xls", ".ods", ".zip", ".bz2", ".xz")


def write(
    content: Forest,
    path: str | PathLike[str],
    format: str | None = None,
    *,
    metadata: Metadata | None = None,
) -> None:
    """Write a forest, whole or not at all: in ten columns, unless ``format`` or the name differs.

    ``write(resource.content, "out.parquet", metadata=resource.metadata)`` keeps the credit: inside
    JSON Lines, Parquet and GraphML, and in ``NAME.credit.json`` beside ten columns and edge tables.
    """
    name = Path(path).name.lower().removesuffix(".gz")
    choices = f"Choose from {', '.join(WRITERS)}, by --format or by the ending of the name."
    if format is None and name.endswith(_UNWRITABLE_ENDINGS):
        raise DerigraphError(f"cannot write a {Path(name).suffix} file\n{choices}")
    implied = next((each for ending, each in _BY_ENDING.items() if name.endswith(ending)), "uder")
    if (writer := WRITERS.get((format or implied).lower())) is None:
        raise DerigraphError(f"cannot write the format {format!r}\n{choices}")
    with bulk_allocation():
        writer(content, Path(path), metadata)
