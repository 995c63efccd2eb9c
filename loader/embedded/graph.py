"""One version of a resource on disk: its rows in Parquet, and a Ladybug file made from them."""

import threading
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final

from derigraph.loader.budget import Budget
from derigraph.loader.embedded import generation
from derigraph.loader.embedded.engine import IndexFile, ladybug
from derigraph.loader.embedded.generation import INDEX, ROWS, FileSignature, signature
from derigraph.loader.embedded.manifest import ManifestEntry
from derigraph.loader.records import from_format_1, read_record
from derigraph.loader.store import Graph, Parameters, UpgradeNeededError
from derigraph.model.errors import ResourceChangedError, StoreError
from derigraph.model.forest import Forest
from derigraph.model.schema import ARRAY_PROPERTIES
from derigraph.query.cypher.ladybug import LadybugCypher

if TYPE_CHECKING:
    import pyarrow as pa

_DAMAGE_HINT: Final = "Restore the store from a backup, or load the resource again with --replace."
_QUERY_HINT: Final = "If memory or address space ran out, narrow the query or raise the limit."


class UnusableIndexError(UpgradeNeededError, ResourceChangedError):
    """The index must be rebuilt. As for any changed resource, the query starts again, which
    rebuilds it; so a user sees this error only where the store cannot be written."""


class EmbeddedGraph(Graph):
    """Opens its Ladybug file when first asked, and only if the file is the one in its stamp."""

    dialect = LadybugCypher
    has_packed_arrays = False

    def __init__(
        self, location: str, home: Path, entry: ManifestEntry, is_current: Callable[[], bool]
    ) -> None:
        self._home, self._checksum, self._is_current = home, entry.checksum, is_current
        self._lock = threading.Lock()
        self._file = IndexFile(home / INDEX)
        self._checked_as: FileSignature = None
        self._is_usable = True
        record = entry.record
        if entry.is_from_format_1:
            record = from_format_1(record, generation.format_1_details(home))
        super().__init__(location, entry.generation, read_record(record, f"the store {location}"))

    def needs_upgrade(self, *, check_files: bool = False) -> bool:
        if check_files:
            self._checked_file()
        return super().needs_upgrade() or not self._is_usable

    def arrays(self, budget: Budget) -> "pa.Table":
        import pyarrow as pa

        statement = self.dialect().all_lexemes(["key", *ARRAY_PROPERTIES])
        keys, *columns = self.columns(statement.text, {}, budget)
        return pa.table(columns, ARRAY_PROPERTIES).take(keys.to_numpy().argsort(kind="stable"))

    def as_set(self, members: "pa.Array") -> object:
        import numpy as np

        # Long enough for any key, since a test meant for one kind of edge may see the others.
        bits = np.zeros((max(self.info.lexemes, *self.info.edges.values()) // 64 + 1) * 64, bool)
        bits[members.to_numpy()] = True
        return np.packbits(bits, bitorder="little").view("<i8").tolist()

    def forest(self) -> Forest:
        path = self._home / ROWS
        try:
            content = path.read_bytes()
        except OSError as error:
            raise self._failure(f"is damaged: cannot read {path}: {error.strerror}") from None
        if zlib.crc32(content) != self._checksum:
            raise self._failure(f"is damaged: {path} has changed since it was written")
        return generation.parse_rows(content)

    def close(self) -> None:
        """Close the Ladybug file. It is opened again if it is needed."""
        self._file.close()

    def rows(self, cypher: str, parameters: Parameters, budget: Budget) -> Sequence[Sequence[Any]]:
        with self._result(cypher, parameters, budget) as result:
            return [list(row) for row in result.get_all()]

    def columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]:
        with self._result(cypher, parameters, budget) as result:
            return [column.combine_chunks() for column in result.get_as_arrow(1 << 16).columns]

    @contextmanager
    def _result(
        self, cypher: str, parameters: Parameters, budget: Budget
    ) -> Iterator[ladybug.QueryResult]:
        if (file := self._checked_file()) is None:
            if not self._is_current():
                raise ResourceChangedError(self.info.name)
            cause = f"the index of {self.info.name} is missing, damaged or from another release"
            raise UnusableIndexError(cause, self._location)
        try:
            # A new connection each time: one would keep every statement that it ever prepared.
            with (
                file.opened(budget.check) as database,
                ladybug.Connection(database) as connection,
                budget.stoppable(lambda: _interrupt(connection)),
            ):
                result = connection.execute(cypher, dict(parameters))
                assert isinstance(result, ladybug.QueryResult)
                yield result
        except (RuntimeError, OSError) as error:
            raise self._failure(f"cannot be queried: {error}", _QUERY_HINT) from error

    def _checked_file(self) -> IndexFile | None:
        """The index, or None if it cannot be trusted. It is checked again whenever it changes."""
        with self._lock:
            now = signature(self._home / INDEX)
            if now is None:
                # A file that was deleted stays readable for those who have it open.
                self._is_usable = self._file.database is not None
            elif now != self._checked_as:
                self._file.close()
                self._file = IndexFile(self._home / INDEX)
                self._is_usable = generation.matches_stamp(self._home)
            self._checked_as = now
            return self._file if self._is_usable else None

    def _failure(self, cause: str, hint: str = _DAMAGE_HINT) -> StoreError:
        if not self._is_current():
            return ResourceChangedError(self.info.name)
        return StoreError(f"the resource {self.info.name} {cause}\n{hint}")


def _interrupt(connection: ladybug.Connection) -> None:
    if not connection.is_closed:
        connection.interrupt()
