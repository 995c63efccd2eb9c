"""Creating and deleting the nodes and relationships of one generation in Neo4j."""

import json
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Final

from derigraph.loader.neo4j.graph import BATCH
from derigraph.loader.neo4j.server import Server, Transaction, run
from derigraph.loader.records import details_json, info_json
from derigraph.model.errors import StoreError
from derigraph.model.graph import RELATIONSHIP_TYPES
from derigraph.model.progress import progress

if TYPE_CHECKING:
    import pyarrow as pa

    from derigraph.loader.tables.tabulation import Tables

_RESOURCE: Final = """
MERGE (r:DerigraphResource {generation: $generation})
ON CREATE SET r.name = $name, r.info = $info, r.details = $details, r.ending = $ending
"""
# Setting the property first takes the node's lock, so a commit that is under way is waited for.
_COUNT_BATCH: Final = """
MATCH (r:DerigraphResource {generation: $generation}) SET r.locked = true REMOVE r.locked
WITH r, coalesce(r.batches, 0) AS written SET r.batches = $number RETURN written
"""
_LEXEMES: Final = """
UNWIND $rows AS row
CREATE (:Lexeme:DerigraphLexeme {{generation: $generation, resource: $name, {properties}}})
"""
# Without the hints, a plan made while the graph was small would scan an index for each row.
_EDGES: Final = """
UNWIND $rows AS row
MATCH (base:DerigraphLexeme {{generation: $generation, key: row[0]}})
USING INDEX SEEK base:DerigraphLexeme(generation, key)
MATCH (derived:DerigraphLexeme {{generation: $generation, key: row[1]}})
USING INDEX SEEK derived:DerigraphLexeme(generation, key)
CREATE (base)-[:{type} {{rel: row[2]}}]->(derived)
"""
_DELETE_LEXEMES: Final = f"""
MATCH (n:DerigraphLexeme {{generation: $generation}}) WITH n LIMIT {BATCH}
DETACH DELETE n RETURN count(*)
"""
_DELETE_RESOURCE: Final = "MATCH (r:DerigraphResource {generation: $generation}) DETACH DELETE r"


def own_properties(tables: "Tables") -> list[str]:
    """The names of the properties that ``create_generation`` gives a lexeme."""
    return ["generation", "resource", "row", "line", "before", *tables.lexemes.schema.names]


def create_generation(server: Server, generation: int, tables: "Tables") -> Iterator[None]:
    """Write a generation that is not yet current, yielding before each batch.

    Its DerigraphResource node goes first, so that the remains of a failed load can be found.
    """
    import pyarrow as pa

    from derigraph.model.texts import text_array

    own = {"generation": generation, "name": tables.info.name}
    info, details = (json.dumps(part(tables.info)) for part in (info_json, details_json))
    server.write(_RESOURCE, **own, info=info, details=details, ending=tables.ending)
    forest, rows = tables.forest, tables.rows.tolist()
    lexemes = tables.lexemes
    for name, column in {
        "row": tables.rows,
        "line": text_array("\t".join(forest.rows[at]) for at in rows),
        "before": pa.array(list(map(forest.spacing.get, rows)), pa.string()),
    }.items():
        lexemes = lexemes.append_column(name, [column])
    properties = ", ".join(f"{name}: row[{at}]" for at, name in enumerate(lexemes.schema.names))
    work = [(_LEXEMES.format(properties=properties), lexemes)] + [
        (_EDGES.format(type=RELATIONSHIP_TYPES[kind]), edges)
        for kind, edges in tables.edges.items()
    ]
    with progress(f"Loading {tables.info.name}", sum(len(table) for _, table in work)) as advance:
        batches = ((cypher, batch) for cypher, table in work for batch in _batches(table))
        for number, (cypher, batch) in enumerate(batches, 1):
            yield
            parameters = {**own, "number": number, "rows": batch}
            server.transact(partial(_write_once, cypher, parameters), write=True)
            advance(len(batch))


def _write_once(cypher: str, parameters: dict[str, Any], transaction: Transaction) -> None:
    """Write a batch, unless an earlier attempt did and only its confirmation was lost."""
    counted = run(transaction, _COUNT_BATCH, {n: parameters[n] for n in ("generation", "number")})
    if not counted:
        raise lost_lock()
    if counted[0][0] < parameters["number"]:
        run(transaction, cypher, parameters)


def lost_lock() -> StoreError:
    """The error for a writer that another overtook while its connection was down."""
    return StoreError(
        "the connection to Neo4j was lost, and another writer changed the store meanwhile\n"
        "See `derigraph list` for what it has now, and run the command again if need be."
    )


def delete_generation(server: Server, generation: int) -> None:
    """Delete a generation that is not current. Its DerigraphResource node goes last."""
    with progress("Deleting an old version") as advance:
        while deleted := server.write(_DELETE_LEXEMES, generation=generation)[0][0]:
            advance(deleted)
    server.write(_DELETE_RESOURCE, generation=generation)


def _batches(table: "pa.Table") -> Iterator[list[tuple[Any, ...]]]:
    for start in range(0, len(table), BATCH):
        yield list(zip(*table.slice(start, BATCH).to_pydict().values(), strict=True))
