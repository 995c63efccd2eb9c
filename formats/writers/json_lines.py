"""JSON Lines: an object for each lexeme."""

import json
from pathlib import Path

from derigraph.formats.files.output import text_output
from derigraph.formats.writers.records import VERSION, records
from derigraph.model.forest import Forest


def write(forest: Forest, path: Path) -> None:
    """Write a forest."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    with text_output(path) as file:
        file.writelines(encode(record | {"version": VERSION}) + "\n" for record in records(forest))
