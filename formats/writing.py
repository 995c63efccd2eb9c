"""Writing a harmonised resource in the format that its file's name asks for."""

from collections.abc import Callable
from pathlib import Path
from typing import Final

from derigraph.formats.writers import edge_table, graphml, json_lines, parquet, ten_columns
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest

WRITERS: Final[dict[str, Callable[[Forest, Path], None]]] = {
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
_MISLEADING: Final = (".json", ".xml", ".xlsx", ".xls", ".ods", ".zip", ".bz2", ".xz")


def write(content: Forest, path: Path, format: str | None = None) -> None:
    """Write a forest, whole or not at all. Ten columns, unless ``format`` or the name says else."""
    name = Path(path).name.lower().removesuffix(".gz")
    choices = f"Choose from {', '.join(WRITERS)}, by --format or by the ending of the name."
    if format is None and name.endswith(_MISLEADING):
        raise DerigraphError(f"cannot write a {Path(name).suffix} file\n{choices}")
    implied = next((each for ending, each in _BY_ENDING.items() if name.endswith(ending)), "uder")
    if (writer := WRITERS.get((format or implied).lower())) is None:
        raise DerigraphError(f"cannot write the format {format!r}\n{choices}")
    with bulk_allocation():
        writer(content, Path(path))
