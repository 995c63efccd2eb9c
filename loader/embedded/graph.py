"""One version of a resource on disk: its rows in Parquet, and a Ladybug file made from them."""

import json
import os
import threading
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final

import ladybug

from derigraph.loader.budget import Budget
from derigraph.loader.embedded.manifest import ManifestEntry
from derigraph.loader.store import Graph, Parameters
from derigraph.loader.threads import in_parallel
from derigraph.model.errors import ResourceChangedError, StoreError, warn
from derigraph.model.forest import Forest
from derigraph.model.output import atomic_output, flush_folder, flush_to_disk
from derigraph.model.progress import progress
from derigraph.query.cypher.ladybug import LadybugCypher

if TYPE_CHECKING:
    import pyarrow as pa

    from derigraph.loader.tables.tabulation import Tables

_SCHEMA_VERSION: Final = 1
"""Raise it when the derived graph changes: every store then rebuilds its own."""

# Asked at import, since Ladybug loads its engine on first use, and two threads cannot both do that.
_MAKER: Final = [_SCHEMA_VERSION, ladybug.Database.get_version()]

_ROWS: Final = "rows.parquet"
_GRAPH: Final = "graph.lbug"
_STAMP: Final = "graph.json"
_ENDING: Final = b"derigraph.ending"
_DAMAGE_HINT: Final = "Restore the store from a backup, or load the resource again with --replace."
_QUERY_HINT: Final = "If memory or address space ran out, narrow the query or raise the limit."
# Each resource has threads of its own, and several resources are counted at once.
_THREADS: Final = min(max((os.cpu_count() or 1) // 2, 1), 4)
_INHERITED: Final[list[ladybug.Database]] = []
"""Databases opened before a fork. Their threads are not in this process, so closing would hang."""


class EmbeddedGraph(Graph):
    """Opens its Ladybug file when first asked, and rebuilds that file if it cannot be trusted."""

    dialect = LadybugCypher

    def __init__(self, home: Path, entry: ManifestEntry, is_current: Callable[[], bool]) -> None:
        self.entry, self.info, self.generation = entry, entry.info, entry.generation
        self._home, self._is_current = home, is_current
        self._lock = threading.Lock()
        self._database: ladybug.Database | None = None
        self._opened_as: list[int] | None = None
        self._opened_by = os.getpid()

    def rows(self, cypher: str, parameters: Parameters, budget: Budget) -> Sequence[Sequence[Any]]:
        with self._result(cypher, parameters, budget) as result:
            return [list(row) for row in result.get_all()]

    def columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]:
        with self._result(cypher, parameters, budget) as result:
            return [column.combine_chunks() for column in result.get_as_arrow(1 << 16).columns]

    def as_set(self, members: "pa.Array") -> object:
        import numpy as np

        # Long enough for any key, since a test meant for one kind of edge may see the others.
        bits = np.zeros((max(self.info.lexemes, *self.info.edges.values()) // 64 + 1) * 64, bool)
        bits[members.to_numpy()] = True
        return np.packbits(bits, bitorder="little").view("<i8").tolist()

    def forest(self) -> Forest:
        import pyarrow as pa
        import pyarrow.parquet as pq

        from derigraph.loader.tables.tabulation import restore

        path = self._home / _ROWS
        try:
            content = path.read_bytes()
        except OSError as error:
            raise self._failure(f"is damaged: cannot read {path}: {error.strerror}") from None
        if zlib.crc32(content) != self.entry.checksum:
            raise self._failure(f"is damaged: {path} has changed since it was written")
        source = pq.ParquetFile(pa.BufferReader(content)).read()
        return restore(source, source.schema.metadata[_ENDING].decode())

    def close(self) -> None:
        """Close the Ladybug file. It is opened again if it is needed."""
        with self._lock:
            if self._database and self._opened_by == os.getpid():
                self._database.close()
                self._database = None

    @contextmanager
    def _result(
        self, cypher: str, parameters: Parameters, budget: Budget
    ) -> Iterator[ladybug.QueryResult]:
        try:
            # A new connection each time: one would keep every statement that it ever prepared.
            with (
                ladybug.Connection(self._open()) as connection,
                budget.stoppable(lambda: _interrupt(connection)),
            ):
                result = connection.execute(cypher, dict(parameters))
                assert isinstance(result, ladybug.QueryResult)
                yield result
        except (RuntimeError, OSError) as error:
            raise self._failure(f"cannot be queried: {error}", _QUERY_HINT) from error

    def _open(self) -> ladybug.Database:
        with self._lock:
            if self._database and self._opened_by != os.getpid():
                _INHERITED.append(self._database)
            # A file that was deleted stays readable for those who have it open.
            elif self._database and _signature(self._home) in (self._opened_as, None):
                return self._database
            if not _is_intact(self._home):
                self._rebuild()
            self._opened_as, self._opened_by = _signature(self._home), os.getpid()
            size = (self._home / _GRAPH).stat().st_size
            self._database = ladybug.Database(
                self._home / _GRAPH,
                read_only=True,
                max_num_threads=_THREADS,
                # Both are only address space, but the defaults take 8 TB and most of the memory.
                max_db_size=max(2 << size.bit_length(), 1 << 26),
                buffer_pool_size=max(32 * size, 1 << 30),
            )
            return self._database

    def _rebuild(self) -> None:
        from filelock import FileLock

        from derigraph.loader.tables.tabulation import tabulate

        forest = self.forest()
        with FileLock(self._home / "rebuild.lock"):
            if not _is_intact(self._home):
                warn(f"the index of {self.info.name} is missing, damaged or old: rebuilding it")
                _write_graph(self._home, tabulate(forest, self.info))

    def _failure(self, cause: str, hint: str = _DAMAGE_HINT) -> StoreError:
        if not self._is_current():
            return ResourceChangedError(self.info.name)
        return StoreError(f"the resource {self.info.name} {cause}\n{hint}")


def write_generation(home: Path, tables: "Tables") -> int:
    """Write both files into a new folder, durably, and give the checksum of the Parquet."""
    import pyarrow.parquet as pq

    home.mkdir()
    source = tables.source.replace_schema_metadata({_ENDING: tables.ending.encode()})

    def write_rows() -> None:
        with (home / _ROWS).open("wb") as file:
            pq.write_table(source, file, compression="zstd")
        flush_to_disk(home / _ROWS)

    in_parallel([lambda: _write_graph(home, tables), write_rows])
    flush_folder(home)
    return _checksum(home / _ROWS)


def _write_graph(home: Path, tables: "Tables") -> None:
    from derigraph.loader.embedded.writer import write_database

    for leftover in home.glob("building.*"):
        leftover.unlink()
    building = home / "building.lbug"
    with progress(f"Indexing {tables.info.name}"):
        write_database(building, tables)
    flush_to_disk(building)
    building.replace(home / _GRAPH)
    stamp = {"made_by": _MAKER, "signature": _signature(home), "crc32": _checksum(home / _GRAPH)}
    with atomic_output(home / _STAMP) as temporary:
        temporary.write_text(json.dumps(stamp), encoding="ascii")


def _is_intact(home: Path) -> bool:
    """Ladybug would answer from a damaged file. One that was touched or copied is checked whole."""
    try:
        stamp = json.loads((home / _STAMP).read_bytes())
        if stamp["made_by"] != _MAKER:
            return False
        untouched = stamp["signature"] == _signature(home)
        return bool(untouched or stamp["crc32"] == _checksum(home / _GRAPH))
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _signature(home: Path) -> list[int] | None:
    try:
        status = (home / _GRAPH).stat()
    except FileNotFoundError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _interrupt(connection: ladybug.Connection) -> None:
    if not connection.is_closed:
        connection.interrupt()
