"""The Neo4j store. One node lists the current generations; changing that list is the commit.

Every statement names a label that starts with ``Derigraph``, so nothing else is ever touched.
"""

import json
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Final

import neo4j

from derigraph.loader.budget import Budget
from derigraph.loader.neo4j.additions import copy_additions
from derigraph.loader.neo4j.graph import Neo4jGraph
from derigraph.loader.neo4j.server import Server, run
from derigraph.loader.neo4j.writer import create_generation, delete_generation, own_properties
from derigraph.loader.records import read_record
from derigraph.loader.store import (
    Graph,
    Store,
    newer_format,
    no_such_resource,
    refuse_taken_name,
)
from derigraph.model.errors import StoreError, warn
from derigraph.model.graph import ResourceInfo
from derigraph.model.progress import progress

if TYPE_CHECKING:
    from derigraph.loader.tables.tabulation import Tables

FORMAT_VERSION: Final = 1

_LEXEMES: Final = "FOR (n:DerigraphLexeme)"
_SCHEMA: Final = {
    "derigraph_store": "CONSTRAINT {} FOR (n:DerigraphStore) REQUIRE n.name IS UNIQUE",
    "derigraph_resource": "CONSTRAINT {} FOR (n:DerigraphResource) REQUIRE n.generation IS UNIQUE",
    "derigraph_key": f"CONSTRAINT {{}} {_LEXEMES} REQUIRE (n.generation, n.key) IS UNIQUE",
    "derigraph_generation": f"INDEX {{}} {_LEXEMES} ON (n.generation)",
    "derigraph_lemma": f"INDEX {{}} {_LEXEMES} ON (n.generation, n.lemma)",
    "derigraph_shape": f"INDEX {{}} {_LEXEMES} ON (n.generation, n.word_class, n.children)",
}
_CATALOGUE: Final = """
MATCH (s:DerigraphStore)
WITH s.format_version AS version, s.generations AS generations
RETURN version, generations, COLLECT {
  MATCH (r:DerigraphResource) WHERE r.generation IN generations
  RETURN [r.generation, r.info, coalesce(r.details, '{}'), r.ending]
}
"""
_CREATE_STORE: Final = """
MERGE (s:DerigraphStore {name: 'derigraph'})
ON CREATE SET s.format_version = $version, s.generations = []
"""
_LOCK: Final = "MATCH (s:DerigraphStore) SET s.locked = true REMOVE s.locked"
_SWITCH: Final = "MATCH (s:DerigraphStore) SET s.generations = $generations"
_LEFTOVERS: Final = """
MATCH (s:DerigraphStore)
UNWIND $own + COLLECT { MATCH (r:DerigraphResource) RETURN r.generation } AS generation
WITH s, generation WHERE NOT generation IN s.generations
RETURN DISTINCT generation
"""
_ATTEMPTS: Final = 3


class Neo4jStore(Store):
    """The writers' lock is an open transaction, which makes the switch or dies with its holder."""

    dialect = Neo4jGraph.dialect
    is_server = True

    def __init__(self, address: str, username: str | None, password: str | None) -> None:
        self._server = Server(address, username, password)
        super().__init__(address)

    def graphs(self) -> dict[str, Graph]:
        with self._server.transaction() as transaction:
            return self._catalogue(transaction)

    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        staged: dict[str, ResourceInfo] = {}
        with self._changing() as (generations, lock):
            for tables in resources:
                name = tables.info.name
                refuse_taken_name(name, generations, staged, replace)
                staged[name], generations[name] = tables.info, secrets.randbits(48)
                create_generation(self._server, generations[name], tables, lock)
        return list(staged.values())

    def drop(self, name: str) -> None:
        if name not in (names := self.graphs()):
            raise no_such_resource(name, names)
        with self._changing() as (generations, _):
            if generations.pop(name, None) is None:
                raise no_such_resource(name, generations)

    def close(self) -> None:
        self._server.close()

    def _rebuild(self, graph: Graph) -> list[ResourceInfo]:
        rebuilt = []
        with self._changing() as (generations, lock):
            for tables in self._derived_again(graph):
                new = generations[tables.info.name] = secrets.randbits(48)
                create_generation(self._server, new, tables, lock)
                copy_additions(lock, graph.generation, new, own_properties(tables))
                rebuilt.append(tables.info)
        return rebuilt

    def _catalogue(self, transaction: neo4j.Transaction) -> dict[str, Graph]:
        # Neo4j reads what is committed at each moment, so a switch can fall between list and nodes.
        for _ in range(_ATTEMPTS):
            rows = run(transaction, _CATALOGUE)
            version, generations, resources = rows[0] if rows else (FORMAT_VERSION, [], [])
            with suppress(ValueError, KeyError, TypeError):
                if version > FORMAT_VERSION:
                    raise newer_format(f"the graph at {self.location}", version, FORMAT_VERSION)
                graphs = [
                    Neo4jGraph(
                        self._server, generation, read_record(*map(json.loads, parts)), ending
                    )
                    for generation, *parts, ending in resources
                ]
                if len(graphs) == len(generations):
                    return {g.info.name: g for g in sorted(graphs, key=lambda g: g.info.name)}
        raise StoreError(
            f"the graph at {self.location} is damaged: a DerigraphStore or DerigraphResource node "
            "was changed or deleted\nRestore it from a backup. Nothing was changed."
        )

    @contextmanager
    def _changing(self) -> Iterator[tuple[dict[str, int], neo4j.Transaction]]:
        """Each resource's generation, and the transaction that holds the lock.

        If the block succeeds, the store switches to the generations as the block left them.
        """
        self._prepare()
        generations: dict[str, int] = {}
        try:
            with self._locked() as transaction:
                self._sweep()
                graphs = self._catalogue(transaction)
                generations = {name: graph.generation for name, graph in graphs.items()}
                yield generations, transaction
                run(transaction, _SWITCH, {"generations": list(generations.values())})
        except Exception:
            # A writer that lost the lock may have gone on after another swept its marker away.
            with suppress(StoreError), self._locked():
                self._sweep(generations.values())
            raise
        try:
            with self._locked():
                self._sweep()
        except StoreError as error:
            warn(f"the change was made, but the next one must clear up after it: {error}")

    @contextmanager
    def _locked(self) -> Iterator[neo4j.Transaction]:
        tag, wait = secrets.token_hex(8), Budget.unlimited()
        with self._server.transaction(write=True, tag=tag) as transaction:
            # Ctrl-C would otherwise wait for the lock, only to roll back.
            with (
                progress("Waiting for other writers"),
                wait.stoppable(lambda: self._server.terminate(tag)),
            ):
                wait.run(lambda: run(transaction, _LOCK))
            yield transaction

    def _sweep(self, own: Iterable[int] = ()) -> None:
        for (generation,) in self._server.write(_LEFTOVERS, own=list(own)):
            delete_generation(self._server, generation)

    def _prepare(self) -> None:
        """Create the schema and the store's node. Two first writers may clash, and try again."""
        self.graphs()
        for attempts_left in reversed(range(_ATTEMPTS)):
            try:
                present = {name for (name,) in self._server.write("SHOW INDEXES YIELD name")}
                for name in (name for name in _SCHEMA if name not in present):
                    self._server.write("CREATE " + _SCHEMA[name].format(f"{name} IF NOT EXISTS"))
                    self._server.write("CALL db.awaitIndex($name)", name=name)
                self._server.write(_CREATE_STORE, version=FORMAT_VERSION)
                return
            except StoreError:
                if not attempts_left:
                    raise
