"""The folder of one version of a resource: its rows, the index made from them, and its stamp."""

import json
import zlib
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Final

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

_ENDING: Final = b"derigraph.ending"
_FORMAT_1_METADATA: Final = b"derigraph.metadata"

FileSignature = list[int] | None
"""A file's size and times, or None if it is missing."""


def write_generation(home: Path, tables: "Tables") -> int:
    """Write the files into a new folder, durably, and return the checksum of the rows."""
    import pyarrow.parquet as pq

    from derigraph.loader.embedded.writer import write_database
    from derigraph.loader.tables.rows import SCHEMA, row_batches

    def write_rows() -> None:
        schema = SCHEMA.with_metadata({_ENDING: tables.ending})
        with (
            (home / ROWS).open("wb") as file,
            pq.ParquetWriter(
                file, schema, compression="zstd", use_dictionary=False, write_statistics=False
            ) as writer,
        ):
            for batch in row_batches(tables.forest):
                writer.write_batch(batch)

    home.mkdir()
    _release_freed_memory()
    with progress(f"Indexing {tables.info.name}"):
        in_parallel([lambda: write_database(home / INDEX, tables), write_rows])
    stamp = {
        "engine": ENGINE_VERSION,
        "signature": signature(home / INDEX),
        "crc32": _checksum(home / INDEX),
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
        return bool(untouched or stamp["crc32"] == _checksum(home / INDEX))
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return False


def signature(path: Path) -> FileSignature:
    """What changes whenever a file is written to."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _release_freed_memory() -> None:
    """Ladybug cannot use the memory that Arrow and NumPy have freed but kept."""
    import pyarrow as pa

    for pool in (pa.system_memory_pool(), pa.default_memory_pool()):
        # Whichever pool is asked, pyarrow releases the default one.
        pa.set_memory_pool(pool)
        pool.release_unused()


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
