"""The folder of one version of a resource: its rows, the index made from them, and a stamp.

The stamp describes the index and holds the summary that was derived with it. The first release
overwrites the stamp whenever it rebuilds the index, so the two never belong to different releases.
"""

import json
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Final

from derigraph.loader import records
from derigraph.loader.embedded.engine import ENGINE_VERSION
from derigraph.loader.records import Json
from derigraph.loader.threads import in_parallel
from derigraph.model.forest import Forest
from derigraph.output.files import flush_folder, flush_to_disk
from derigraph.output.progress import progress

if TYPE_CHECKING:
    from derigraph.loader.tables.tabulation import Tables

ROWS: Final = "rows.parquet"
INDEX: Final = "graph.lbug"
STAMP: Final = "graph.json"

# The 1 tells the first release that the index has all that it needs, so it does not rebuild it.
_MADE_BY: Final = [1, ENGINE_VERSION]
_ENDING: Final = b"derigraph.ending"
_METADATA: Final = b"derigraph.metadata"

FileSignature = list[int] | None
"""A file's size and times, or None if it is missing."""


def write_generation(home: Path, tables: "Tables") -> int:
    """Write the files into a new folder, durably, and return the checksum of the rows."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    from derigraph.loader.embedded.writer import write_database
    from derigraph.loader.tables.rows import SCHEMA, row_batches

    def write_rows() -> None:
        metadata = json.dumps(records.metadata_json(tables.info))
        schema = SCHEMA.with_metadata({_ENDING: tables.ending, _METADATA: metadata})
        with (
            (home / ROWS).open("wb") as file,
            pq.ParquetWriter(
                file, schema, compression="zstd", use_dictionary=False, write_statistics=False
            ) as writer,
        ):
            for batch in row_batches(tables.forest):
                writer.write_batch(batch)

    home.mkdir()
    # Ladybug cannot use the memory that Arrow and NumPy have freed but kept.
    for pool in (pa.default_memory_pool(), pa.system_memory_pool()):
        pool.release_unused()
    with progress(f"Indexing {tables.info.name}"):
        in_parallel([lambda: write_database(home / INDEX, tables), write_rows])
    stamp = {
        "made_by": _MADE_BY,
        "signature": signature(home / INDEX),
        "crc32": _checksum(home / INDEX),
        "details": records.details_json(tables.info),
    }
    (home / STAMP).write_text(json.dumps(stamp), encoding="ascii")
    for name in (ROWS, INDEX, STAMP):
        flush_to_disk(home / name)
    flush_folder(home)
    return _checksum(home / ROWS)


def parse_rows(content: bytes) -> Forest:
    """The forest in a file of rows."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    from derigraph.loader.tables.rows import restore

    file = pq.ParquetFile(pa.BufferReader(content))
    return restore(file.iter_batches(), file.schema_arrow.metadata[_ENDING].decode())


def read_stamp(home: Path) -> Json:
    """The stamp; empty if it is missing or damaged."""
    try:
        stamp = json.loads((home / STAMP).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return stamp if isinstance(stamp, dict) else {}


def details_in_rows(home: Path) -> Json:
    """The metadata that is kept with the rows, for when the stamp has none."""
    import pyarrow.parquet as pq

    try:
        with (home / ROWS).open("rb") as file:
            return {"metadata": dict(json.loads(pq.read_schema(file).metadata[_METADATA]))}
    except (OSError, ValueError, KeyError, TypeError):
        # The first release kept none. Damage is reported when the rows are read.
        return {}


def matches_stamp(home: Path, stamp: Json) -> bool:
    """Whether the index is the one that the stamp describes, and this engine can read it.

    Ladybug would answer from a damaged file, so one that was touched or copied is checked whole.
    """
    try:
        if stamp["made_by"] != _MADE_BY:
            return False
        untouched = stamp["signature"] == signature(home / INDEX)
        return bool(untouched or stamp["crc32"] == _checksum(home / INDEX))
    except (OSError, KeyError):
        return False


def signature(path: Path) -> FileSignature:
    """What changes whenever a file is written to."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
