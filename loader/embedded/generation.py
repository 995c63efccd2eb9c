"""The folder of one version of a resource: its rows, the index made from them, and its stamp."""

import json
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Final

from derigraph.loader.embedded.engine import ENGINE_VERSION
from derigraph.loader.records import Json
from derigraph.model.forest import Forest

ROWS: Final = "rows.parquet"
INDEX: Final = "graph.lbug"
STAMP: Final = "graph.json"

ENDING: Final = b"derigraph.ending"
_FORMAT_1_METADATA: Final = b"derigraph.metadata"

FileSignature = list[int] | None
"""A file's size and times, or None if it is missing."""


def parse_rows(content: bytes) -> Forest:
    """The forest in a file of rows."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    from derigraph.loader.tables.rows import restore

    file = pq.ParquetFile(pa.BufferReader(content))
    return restore(file.iter_batches(), file.schema_arrow.metadata[ENDING].decode())


def format_1_details(home: Path) -> Json:
    """The metadata that format 1 keeps outside the manifest: in the stamp, and with the rows."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return {"metadata": dict(json.loads((home / STAMP).read_bytes())["details"]["metadata"])}
    import pyarrow.parquet as pq

    with suppress(OSError, ValueError, KeyError, TypeError), (home / ROWS).open("rb") as file:
        return {"metadata": dict(json.loads(pq.read_schema(file).metadata[_FORMAT_1_METADATA]))}
    # The oldest resources have none. Damage is reported when the rows are read.
    return {}


def matches_stamp(home: Path) -> bool:
    """Whether the index is the one that the stamp describes, and this engine can read it.

    Ladybug would answer from a damaged file, so one that was touched or copied is checked whole.
    """
    try:
        stamp = json.loads((home / STAMP).read_bytes())
        if stamp["engine"] != ENGINE_VERSION:
            return False
        untouched = stamp["signature"] == signature(home / INDEX)
        return bool(untouched or stamp["crc32"] == checksum(home / INDEX))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return False


def signature(path: Path) -> FileSignature:
    """What changes whenever a file is written to."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def checksum(path: Path) -> int:
    """The CRC-32 of a file."""
    found = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            found = zlib.crc32(block, found)
    return found
