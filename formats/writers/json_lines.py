"""JSON Lines: an object for each lexeme."""

import json
from pathlib import Path

from derigraph.formats.files.output import text_output
from derigraph.formats.files.sidecar import metadata_record
from derigraph.formats.writers.records import METADATA, VERSION, records
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata


def write(forest: Forest, path: Path, metadata: Metadata | None) -> None:
    """Write a forest. The first record also holds the credit, so that every line is a lexeme."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    credit = {METADATA: metadata_record(metadata)} if metadata else {}
    with text_output(path) as file:
        for record in records(forest):
            file.write(encode(record | {"version": VERSION} | credit) + "\n")
            credit = {}
