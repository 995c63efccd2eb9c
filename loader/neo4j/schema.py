"""The indexes, and the nodes that say which resources a Neo4j store holds."""

import json
from contextlib import suppress
from typing import Final

from derigraph.loader.neo4j.graph import Neo4jGraph
from derigraph.loader.neo4j.server import Server, Transaction, run
from derigraph.loader.records import (
    FORMAT_VERSION,
    Json,
    from_format_1,
    read_record,
    refuse_later_format,
)
from derigraph.loader.store import Graph
from derigraph.model.errors import StoreError, StoreUnavailableError

_LEXEMES: Final = "FOR (n:DerigraphLexeme)"
_SCHEMA: Final = {
    "derigraph_store": "CONSTRAINT {} FOR (n:DerigraphStore) REQUIRE n.name IS UNIQUE",
    "derigraph_resource": "CONSTRAINT {} FOR (n:DerigraphResource) REQUIRE n.generation IS UNIQUE",
    "derigraph_key": f"CONSTRAINT {{}} {_LEXEMES} REQUIRE (n.generation, n.key) IS UNIQUE",
    "derigraph_generation": f"INDEX {{}} {_LEXEMES} ON (n.generation)",
    "derigraph_lemma": f"INDEX {{}} {_LEXEMES} ON (n.generation, n.lemma)",
    "derigraph_shape": f"INDEX {{}} {_LEXEMES} ON (n.generation, n.word_class, n.children)",
}
_RESOURCES: Final = """
MATCH (s:DerigraphStore)
WITH s.format_version AS version, s.generations AS generations
RETURN version, generations, COLLECT {
  MATCH (r:DerigraphResource) WHERE r.generation IN generations
  RETURN r {.generation, .ending, .record, .info, .details}
}
"""
_CREATE_STORE: Final = """
MERGE (s:DerigraphStore {name: 'derigraph'})
ON CREATE SET s.format_version = $version, s.generations = []
"""
_ATTEMPTS: Final = 3


def current_graphs(server: Server, transaction: Transaction) -> dict[str, Graph]:
    """The resources, in the order of their names."""
    place = f"the graph at {server.address}"
    # Neo4j reads what is committed at each moment, so a switch can fall between list and nodes.
    for _ in range(_ATTEMPTS):
        rows = run(transaction, _RESOURCES)
        version, generations, resources = rows[0] if rows else (FORMAT_VERSION, [], [])
        with suppress(AttributeError, ValueError, KeyError, TypeError):
            refuse_later_format(place, version)
            graphs = [
                Neo4jGraph(
                    server, node["generation"], read_record(_record(node), place), node["ending"]
                )
                for node in resources
            ]
            if len(graphs) == len(generations):
                return {g.info.name: g for g in sorted(graphs, key=lambda g: g.info.name)}
    raise StoreError(
        f"{place} is damaged: a DerigraphStore or DerigraphResource node "
        "was changed or deleted\nRestore it from a backup. Nothing was changed."
    )


def _record(node: Json) -> Json:
    if node["record"] is None:
        return from_format_1(json.loads(node["info"]), json.loads(node["details"] or "{}"))
    return dict(json.loads(node["record"]))


def create_schema(server: Server) -> None:
    """Create the indexes and the store's node. Two first writers may clash, and try again."""
    for attempts_left in reversed(range(_ATTEMPTS)):
        try:
            present = {name for (name,) in server.write("SHOW INDEXES YIELD name")}
            for name in (name for name in _SCHEMA if name not in present):
                server.write("CREATE " + _SCHEMA[name].format(f"{name} IF NOT EXISTS"))
                server.write("CALL db.awaitIndex($name)", name=name)
            server.write(_CREATE_STORE, version=FORMAT_VERSION)
            return
        except StoreError as error:
            if not attempts_left or isinstance(error, StoreUnavailableError):
                raise
