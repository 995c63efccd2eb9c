"""Parquet: a row for each lexeme, with nested columns."""

import json
from itertools import islice
from pathlib import Path
from typing import Final

from derigraph.formats.files.output import binary_output
from derigraph.formats.files.sidecar import metadata_record
from derigraph.formats.writers.records import VERSION, records
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata

VERSION_KEY: Final = "derigraph_export_version"
METADATA_KEY: Final = "derigraph_metadata"
"""The key in the schema's metadata for the credit, as JSON."""

_BATCH: Final = 50_000


def write(forest: Forest, path: Path, metadata: Metadata | None) -> None:
    """Write a forest. ``misc`` has no fixed shape, so it stays JSON text."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    text, number = pa.string(), pa.int32()
    relation = pa.map_(text, pa.list_(text))
    morph = pa.struct({"text": text, "type": text, "start": number, "end": number})
    credit = {METADATA_KEY: json.dumps(metadata_record(metadata))} if metadata else {}
    schema = pa.schema(
        {
            **dict.fromkeys(("id", "lemid", "lemma", "pos"), text),
            "feats": pa.map_(text, text),
            "morphs": pa.list_(morph),
            "parent": text,
            "relation": relation,
            "secondary": pa.list_(pa.struct({"base": text, "relation": relation})),
            "compounds": pa.list_(pa.struct({"sources": pa.list_(text), "relation": relation})),
            "split_from": text,
            "misc": text,
        },
        metadata={VERSION_KEY: str(VERSION), **credit},
    )
    rows = (record | {"misc": json.dumps(record["misc"])} for record in records(forest))
    with binary_output(path) as file, pq.ParquetWriter(file, schema) as writer:
        while batch := list(islice(rows, _BATCH)):
            writer.write_table(pa.Table.from_pylist(batch, schema))
