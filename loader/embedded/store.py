"""The embedded store: a folder with a manifest, and a subfolder for each version of a resource."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Final

from derigraph.loader.embedded import manifest
from derigraph.loader.embedded.graph import EmbeddedGraph
from derigraph.loader.embedded.manifest import ManifestEntry
from derigraph.loader.records import record_json
from derigraph.loader.store import Graph, Store, no_such_resource, refuse_taken_name
from derigraph.model.errors import StoreError
from derigraph.model.schema import ResourceInfo
from derigraph.output.files import flush_folder
from derigraph.output.progress import progress

if TYPE_CHECKING:
    from derigraph.loader.tables.tabulation import Tables

_LOCK: Final = "writers.lock"
_GENERATIONS: Final = "resources"
_GENERATION_NAME: Final = re.compile(r"[0-9a-f]{12}")


class EmbeddedStore(Store):
    """Readers take no lock: nothing that the manifest names is ever changed, only deleted."""

    dialect = EmbeddedGraph.dialect
    is_server = False

    def __init__(self, folder: Path) -> None:
        super().__init__(str(folder))
        self._folder = folder.absolute()
        self._seen: tuple[bytes | None, dict[str, EmbeddedGraph]] = (None, {})

    def graphs(self) -> dict[str, Graph]:
        content = self._read_manifest()
        seen, graphs = self._seen
        if content != seen:
            opened = {graph.generation: graph for graph in graphs.values()}
            graphs = {
                name: opened.get(entry.generation) or self._graph(entry)
                for name, entry in self._entries(content).items()
            }
            # A graph that is left out is closed when the last query on it ends.
            self._seen = content, graphs
        return dict(graphs)

    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        from derigraph.loader.embedded.writer import write_generation

        staged: dict[str, ResourceInfo] = {}
        with self._writing() as entries:
            for tables in resources:
                name = tables.info.name
                refuse_taken_name(name, entries, staged, replace)
                generation = secrets.randbits(48)
                checksum = write_generation(self._home(generation), tables)
                staged[name] = tables.info
                entries[name] = ManifestEntry(generation, checksum, record_json(tables.info))
            flush_folder(self._folder / _GENERATIONS)
            manifest.write(entries, self._folder)
        return list(staged.values())

    def drop(self, name: str) -> None:
        if self._read_manifest() is None:
            raise no_such_resource(name, ())
        with self._writing() as entries:
            if entries.pop(name, None) is None:
                raise no_such_resource(name, entries)
            manifest.write(entries, self._folder)

    def own_paths(self) -> list[Path]:
        return [self._folder / manifest.NAME, self._folder / _LOCK, *self._homes()]

    def close(self) -> None:
        _, graphs = self._seen
        self._seen = None, {}
        for graph in graphs.values():
            graph.close()

    def _graph(self, entry: ManifestEntry) -> EmbeddedGraph:
        def is_current() -> bool:
            entries = self._entries(self._read_manifest()).values()
            return any(each.generation == entry.generation for each in entries)

        return EmbeddedGraph(self.location, self._home(entry.generation), entry, is_current)

    def _home(self, generation: int) -> Path:
        return self._folder / _GENERATIONS / f"{generation:012x}"

    def _homes(self) -> list[Path]:
        found = (self._folder / _GENERATIONS).glob("*")
        return [home for home in found if _GENERATION_NAME.fullmatch(home.name)]

    def _read_manifest(self) -> bytes | None:
        """None for a store that does not exist yet."""
        path = self._folder / manifest.NAME
        try:
            return path.read_bytes()
        except FileNotFoundError:
            # The manifest is written before any data, so a crash cannot have caused this.
            if self._homes() and not path.exists():
                raise manifest.damaged(self._folder, f"{manifest.NAME} is missing") from None
            return None
        except NotADirectoryError:
            raise StoreError(f"{self.location} is a file\nA store is a folder.") from None
        except OSError as error:
            raise StoreError(f"cannot read the store {self.location}: {error.strerror}") from None

    def _entries(self, content: bytes | None) -> dict[str, ManifestEntry]:
        return {} if content is None else manifest.parse(content, self._folder)

    @contextmanager
    def _writing(self) -> Iterator[dict[str, ManifestEntry]]:
        """The writers' lock, which the system releases if its holder dies, and the entries."""
        from filelock import FileLock

        self._entries(self._read_manifest())
        lock = FileLock(self._folder / _LOCK)
        try:
            (self._folder / _GENERATIONS).mkdir(parents=True, exist_ok=True)
            if not all(os.access(f, os.W_OK) for f in (self._folder, self._folder / _GENERATIONS)):
                # Found out before the work of indexing, even if the lock file is writable.
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
            with progress("Waiting for other writers"):
                lock.acquire()
            try:
                if self._read_manifest() is None:
                    manifest.write({}, self._folder)
                yield self._sweep()
            finally:
                with suppress(OSError, StoreError):
                    self._sweep()
                lock.release()
        except OSError as error:
            raise StoreError(
                f"cannot write to the store {self.location}: {error.strerror or error}\n"
                "Check that it is writable and that its disk has free space."
            ) from error

    def _sweep(self) -> dict[str, ManifestEntry]:
        """Delete what the manifest does not name: old versions, and the remains of failed loads."""
        entries = self._entries(self._read_manifest())
        current = {self._home(entry.generation) for entry in entries.values()}
        for home in set(self._homes()) - current:
            # Windows refuses while a reader has the files open; the next writer tries again.
            shutil.rmtree(home, ignore_errors=True)
        for partial in self._folder.glob(f".*.partial.{manifest.NAME}"):
            partial.unlink()
        return entries
