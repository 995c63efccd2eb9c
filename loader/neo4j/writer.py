"""Creating and deleting the nodes and relationships of one generation in Neo4j."""

import json
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, Final

from derigraph.loader.limits import CORES
from derigraph.loader.neo4j.graph import BATCH
from derigraph.loader.neo4j.server import Server, Transaction, run
from derigraph.loader.records import record_json
from derigraph.loader.threads import start
from derigraph.model.errors import StoreError, StoreUnavailableError
from derigraph.output.progress import progress

if TYPE_CHECKING:
    from derigraph.loader.neo4j.batches import Batch
    from derigraph.loader.tables.tabulation import Tables

_LANES: Final = min(CORES + 1, 4)
"""How many transactions write lexemes at once."""

_RESOURCE: Final = """
MERGE (r:DerigraphResource {generation: $generation})
ON CREATE SET r.name = $name, r.record = $record, r.ending = $ending
"""
_FIRST_LEXEME: Final = """
MATCH (r:DerigraphResource {generation: $generation})
OPTIONAL MATCH (n:DerigraphLexeme {generation: $generation, key: $first})
USING INDEX SEEK n:DerigraphLexeme(generation, key)
RETURN n IS NOT NULL
"""
# Setting the property first takes the node's lock, so a commit that is under way is waited for.
_COUNT_BATCH: Final = """
MATCH (r:DerigraphResource {generation: $generation}) SET r.locked = true REMOVE r.locked
WITH r, coalesce(r.batches, 0) AS written SET r.batches = $number RETURN written
"""
_DELETE_LEXEMES: Final = f"""
MATCH (n:DerigraphLexeme {{generation: $generation}}) WITH n LIMIT {BATCH}
DETACH DELETE n RETURN count(*)
"""
_DELETE_RESOURCE: Final = """
OPTIONAL MATCH (r:DerigraphResource {generation: $generation}) DETACH DELETE r
WITH count(*) AS deleted MATCH (a:DerigraphArrays {generation: $generation}) DETACH DELETE a
"""


def own_properties(tables: "Tables") -> list[str]:
    """The names of the properties that ``create_generation`` gives a lexeme."""
    return ["generation", "resource", "row", "line", "before", *tables.lexemes.schema.names]


def create_generation(server: Server, generation: int, tables: "Tables") -> Iterator[None]:
    """Write a generation that is not yet current, yielding between batches.

    Its DerigraphResource node goes first, so that the remains of a failed load can be found.
    """
    from derigraph.loader.neo4j.batches import array_batches, edge_batches, lexeme_batches

    own = {"generation": generation, "name": tables.info.name}
    record = json.dumps(record_json(tables.info))
    server.write(_RESOURCE, **own, record=record, ending=tables.ending)

    def write_lexemes(batch: "Batch") -> int:
        work = partial(_write_lexemes_once, batch.cypher, own | batch.parameters)
        try:
            server.transact(work, write=True)
        except StoreUnavailableError:
            raise
        except StoreError:
            # Keys are unique, so a repetition fails if the first attempt commits while it runs.
            server.transact(work, write=True)
        return batch.size

    size = tables.info.lexemes + sum(tables.info.edges.values())
    with progress(f"Loading {tables.info.name}", size) as advance:
        yield
        for written in _at_once(partial(write_lexemes, each) for each in lexeme_batches(tables)):
            advance(written)
            yield
        for number, batch in enumerate(chain(edge_batches(tables), array_batches(tables)), 1):
            parameters = own | batch.parameters | {"number": number}
            server.transact(partial(_write_counted_once, batch.cypher, parameters), write=True)
            advance(batch.size)
            yield


def _at_once(tasks: Iterator[Callable[[], int]]) -> Iterator[int]:
    """Each task's result, with several running at once. None is left running, whatever happens."""
    running: deque[Future[int]] = deque()
    try:
        for task in tasks:
            running.append(start(task))
            if len(running) == _LANES:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        wait(running)


def _write_lexemes_once(cypher: str, parameters: dict[str, Any], transaction: Transaction) -> None:
    """Write a batch, unless an earlier attempt did and only its confirmation was lost."""
    found = run(transaction, _FIRST_LEXEME, {n: parameters[n] for n in ("generation", "first")})
    if not found:
        raise lost_lock()
    if not found[0][0]:
        run(transaction, cypher, parameters)


def _write_counted_once(cypher: str, parameters: dict[str, Any], transaction: Transaction) -> None:
    """The same for edges and arrays. They have no unique keys, so their batches are counted."""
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
