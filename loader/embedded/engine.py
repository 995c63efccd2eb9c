"""Loading Ladybug, and keeping its open databases within the memory and address space allowed."""

import os
import random
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Final
from weakref import WeakSet

from derigraph.loader.limits import ADDRESS_SPACE, CORES
from derigraph.model.errors import StoreError

_CURE: Final = (
    "Ladybug 0.19 and later need OpenSSL 3: on a Mac, `brew install openssl@3`; on Windows, "
    "conda's Python has it. Or install the last release that brings its own: "
    "`pip install ladybug==0.18.3`. A Neo4j store (--db bolt://...) needs neither."
)

try:
    import ladybug as ladybug

    # Asked at import, since Ladybug loads its engine on first use, and two threads cannot both.
    ENGINE_VERSION: Final = ladybug.Database.get_version()
except (ImportError, OSError, RuntimeError) as error:
    raise StoreError(f"cannot load Ladybug, the embedded database: {error}\n{_CURE}") from error


# An open database takes about 11 MB of memory, however small it is.
_MOST_OPEN: Final = 40
# Each resource has threads of its own, and several resources are counted at once.
_THREADS: Final = min(max(CORES // 2, 1), 4)
_POLL_SECONDS: Final = 0.05


def buffer_size(wanted: int) -> int:
    """The bytes of address space for a database to work in. It uses only what it needs."""
    if ADDRESS_SPACE:
        return min(max(wanted, 1 << 28), ADDRESS_SPACE // 4)
    return max(wanted, 1 << 30)


class IndexFile:
    """A read-only Ladybug file, which is opened on demand and closed when others need its room."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.database: ladybug.Database | None = None
        self.reserved = 0
        """Bytes of address space, while it is open."""
        self.users = 0

    @contextmanager
    def opened(self, check: Callable[[], object]) -> Iterator[ladybug.Database]:
        """The database, for one statement. ``check`` is called while waiting for room."""
        with _open_files.changed:
            while self.database is None:
                if not self._try_to_open():
                    check()
                    _open_files.changed.wait(_POLL_SECONDS)
            self.users += 1
        try:
            yield self.database
        finally:
            with _open_files.changed:
                self.users -= 1
                _open_files.changed.notify_all()

    def close(self) -> None:
        """Close it, unless a statement is running. It then closes once nothing refers to it."""
        with _open_files.changed:
            if self.database and not self.users:
                self.database.close()
                self.database = None
                _open_files.files.discard(self)

    def _try_to_open(self) -> bool:
        size = self.path.stat().st_size
        # Both are only address space, but the defaults take 8 TB and most of the memory.
        mapped, buffer = max(2 << size.bit_length(), 1 << 26), buffer_size(32 * size)
        if not _open_files.make_room(mapped + buffer):
            return False
        self.database = ladybug.Database(
            self.path,
            read_only=True,
            max_num_threads=_THREADS,
            max_db_size=mapped,
            buffer_pool_size=buffer,
        )
        self.reserved = mapped + buffer
        _open_files.files.add(self)
        return True


class _OpenFiles:
    """Those of the whole process, whatever their store."""

    def __init__(self) -> None:
        self.changed = threading.Condition()
        self.files: WeakSet[IndexFile] = WeakSet()
        self._inherited: list[ladybug.Database | None] = []

    def make_room(self, needed: int) -> bool:
        """Close idle files until another fits. False if the files in the way are all in use."""
        while (files := list(self.files)) and not _fits(files, needed):
            if not (idle := [file for file in files if not file.users]):
                return False
            # A count visits every resource in turn, so the least recently used is needed next.
            random.SystemRandom().choice(idle).close()
        return True

    def forget_after_fork(self) -> None:
        """The parent's databases have no threads in the child, so closing them would hang."""
        for file in self.files:
            self._inherited.append(file.database)
            file.database, file.users = None, 0
        self.changed, self.files = threading.Condition(), WeakSet()


def _fits(files: list[IndexFile], needed: int) -> bool:
    reserved = needed + sum(file.reserved for file in files)
    return len(files) < _MOST_OPEN and not (ADDRESS_SPACE and reserved > ADDRESS_SPACE // 4)


_open_files: Final = _OpenFiles()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_open_files.forget_after_fork)
