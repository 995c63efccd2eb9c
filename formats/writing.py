"""Writing a harmonised resource in the format that its file's name asks for."""

from collections.abc import Callable
from pathlib import Path
from typing import Final

from derigraph.formats.writers import ten_columns
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest

WRITERS: Final[dict[str, Callable[[Forest, Path], None]]] = {"uder": ten_columns.write}


def write(content: Forest, path: Path, format: str | None = None) -> None:
    """Write a forest, whole or not at all."""
    if (format or "uder") not in WRITERS:
        raise DerigraphError(f"cannot write {format!r}\nChoose from {', '.join(WRITERS)}.")
    with bulk_allocation():
        WRITERS[format or "uder"](content, Path(path))
