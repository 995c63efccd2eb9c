"""The Neo4j store. One node lists the current generations; changing that list is the commit.

Every statement names a label that starts with ``Derigraph``, so nothing else is ever touched.
"""

import secrets
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from typing import TYPE_CHECKING, Final

from derigraph.loader.budget import Budget
from derigraph.loader.neo4j.additions import copy_additions
from derigraph.loader.neo4j.graph import Neo4jGraph
from derigraph.loader.neo4j.schema import create_schema, current_graphs
from derigraph.loader.neo4j.server import Server, Transaction, run
from derigraph.loader.neo4j.writer import (
    create_generation,
    delete_generation,
    lost_lock,
    own_properties,
)
from derigraph.loader.records import FORMAT_VERSION
from derigraph.loader.store import Graph, Store, no_such_resource, refuse_taken_name
from derigraph.model.errors import StoreError, StoreUnavailableError, warn
from derigraph.model.schema import ResourceInfo
from derigraph.output.progress import progress

if TYPE_CHECKING:
    from derigraph.loader.tables.tabulation import Tables

_LOCK: Final = "MATCH (s:DerigraphStore) SET s.locked = true REMOVE s.locked"
_SWITCH: Final = "MATCH (s:DerigraphStore) SET s.generations = $generations, s.format_version = $v"
_LEFTOVERS: Final = """
MATCH (s:DerigraphStore)
UNWIND $own + COLLECT { MATCH (r:DerigraphResource) RETURN r.generation } AS generation
WITH s, generation WHERE NOT generation IN s.generations
RETURN DISTINCT generation
"""
_SIZE: Final = "MATCH (n:DerigraphLexeme {generation: $generation}) RETURN count(*)"

Steps = Generator[None, None, None]
"""Work that pauses whenever the lock should be checked."""


class Neo4jStore(Store):
    """All resources share one graph, in which each version has a ``generation`` of its own."""

    dialect = Neo4jGraph.dialect
    is_server = True

    def __init__(self, address: str, username: str | None, password: str | None) -> None:
        self._server = Server(address, username, password)
        super().__init__(address)

    def graphs(self) -> dict[str, Graph]:
        return self._server.transact(partial(current_graphs, self._server))

    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        change = _Change(self._server)

        def steps() -> Steps:
            for tables in resources:
                refuse_taken_name(tables.info.name, change.generations, change.loaded, replace)
                yield from change.load(tables)

        return change.apply(steps())

    def drop(self, name: str) -> None:
        change = _Change(self._server)

        def steps() -> Steps:
            if change.generations.pop(name, None) is None:
                raise no_such_resource(name, change.generations)
            yield

        # A wrong name must not create the store.
        self.graph(name)
        change.apply(steps())

    def close(self) -> None:
        self._server.close()

    def _rebuild(self, graph: Graph) -> list[ResourceInfo]:
        change = _Change(self._server)

        def steps() -> Steps:
            for tables in self._derived_again(graph):
                yield from change.load(tables, is_upgrade=True)

        return change.apply(steps())


class _Change:
    """Takes the writers' lock, applies steps that ``load`` or edit ``generations``, and switches.

    The lock is an open transaction, which makes the switch or dies with its holder. If only its
    connection dies, the lock is taken again and the change goes on from where it was.
    """

    def __init__(self, server: Server) -> None:
        self.generations: dict[str, int] = {}
        """Each resource's generation: as found under the lock, and then as it is to be."""
        self.loaded: dict[str, ResourceInfo] = {}
        self._server = server
        self._found: dict[str, int] | None = None
        self._upgraded: dict[str, list[str]] = {}
        self._has_switched = False

    def load(self, tables: "Tables", *, is_upgrade: bool = False) -> Iterator[None]:
        """The steps that write a resource's new generation."""
        name = tables.info.name
        self.generations[name], self.loaded[name] = secrets.randbits(48), tables.info
        if is_upgrade:
            self._upgraded[name] = own_properties(tables)
        return create_generation(self._server, self.generations[name], tables)

    def apply(self, steps: Steps) -> list[ResourceInfo]:
        """Take the steps under the lock, switch, clear up, and return what was loaded."""
        # A store of a later format is refused before anything is written to it.
        self._server.transact(lambda transaction: current_graphs(self._server, transaction))
        create_schema(self._server)
        try:
            with closing(steps):
                self._locked(lambda lock: self._attempt(steps, lock))
        except StoreUnavailableError:
            raise
        except Exception:
            # A writer that lost the lock may have gone on while another swept its marker away.
            with suppress(StoreError):
                self._locked(lambda _: self._sweep(self.generations.values()))
            raise
        try:
            self._locked(lambda _: self._sweep())
        except StoreError as error:
            warn(f"the change was made, but the next one must clear up after it: {error}")
        return list(self.loaded.values())

    def _attempt(self, steps: Steps, lock: Transaction) -> None:
        now = {name: each.generation for name, each in current_graphs(self._server, lock).items()}
        if self._found is None:
            self._sweep()
            self._found, self.generations = now, dict(now)
        elif self._has_switched and now == self.generations:
            # The switch was committed, and only the confirmation was lost.
            return
        elif now != self._found:
            raise lost_lock()
        for _ in steps:
            run(lock, "RETURN 1")
        for name, info in self.loaded.items():
            # A writer that got in and changed nothing may still have swept some of them away.
            if run(lock, _SIZE, {"generation": self.generations[name]}) != [[info.lexemes]]:
                raise lost_lock()
        for name, properties in self._upgraded.items():
            copy_additions(lock, self._found[name], self.generations[name], properties)
        run(lock, _SWITCH, {"generations": list(self.generations.values()), "v": FORMAT_VERSION})
        self._has_switched = True

    def _locked(self, work: Callable[[Transaction], None]) -> None:
        tag, wait = secrets.token_hex(8), Budget.unlimited()

        def lock_and_work(transaction: Transaction) -> None:
            # Ctrl-C would otherwise wait for the lock, only to roll back.
            with (
                progress("Waiting for other writers"),
                wait.stoppable(lambda: self._server.terminate(tag)),
            ):
                wait.run(lambda: run(transaction, _LOCK))
            work(transaction)

        self._server.transact(lock_and_work, write=True, tag=tag)

    def _sweep(self, own: Iterable[int] = ()) -> None:
        for (generation,) in self._server.write(_LEFTOVERS, own=list(own)):
            delete_generation(self._server, generation)
