"""Tables → the statements that create them in Neo4j, each with a batch of rows.

Neo4j's offline importer needs a stopped server and an empty database, and LOAD CSV a file that the
server can read, so the bulk path that is open to a client is UNWIND over parameters.
"""

from collections.abc import Iterator
from typing import Any, Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.loader.tables.tabulation import Tables
from derigraph.model.arrow.categorical import Categorical, combine
from derigraph.model.arrow.packed import pack
from derigraph.model.schema import ARRAY_PROPERTIES, RELATIONSHIP_TYPES, EdgeKind

LEXEMES_AT_ONCE: Final = 1000
"""Larger transactions cost the server more in garbage collection than they save."""
_FEW_VALUES: Final = 40
_EDGES_AT_ONCE: Final = 5000
_PACKED_AT_ONCE: Final = 500_000

# With the labels last, each index is updated once. A tree edge within the batch needs no index.
_LEXEMES: Final = """
UNWIND $rows AS row WITH row, $shared[row[0]] AS shared
CREATE (n) SET n.generation = $generation, n.resource = $name, {properties}
SET n:Lexeme:DerigraphLexeme
WITH n, row[1] AS key ORDER BY key WITH collect(n) AS nodes
UNWIND $edges AS edge WITH nodes[edge[0]] AS base, nodes[edge[1]] AS derived, edge
CREATE (base)-[:{type} {{rel: edge[2]}}]->(derived)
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
_ARRAYS: Final = (
    "CREATE (:DerigraphArrays {generation: $generation, first: $first, content: $content})"
)


class Batch(NamedTuple):
    """A statement, and its parameters other than ``generation`` and ``name``."""

    cypher: str
    parameters: dict[str, Any]
    size: int
    """The lexemes and relationships that it creates."""


def lexeme_batches(tables: Tables) -> Iterator[Batch]:
    """Runs of keys, each with the tree edges within it. They can be written in any order."""
    lexemes = _with_lines(tables)
    if not len(lexemes):
        return
    # Many words agree in all their tags and small numbers, which are then sent only once.
    few = _columns_with_few_values(lexemes)
    shared = combine(lambda *values: values, *few.values())
    own = ["key", *(name for name in _filled(lexemes) if name not in ("key", *few))]
    values = {name: f"row[{at}]" for at, name in enumerate(own, 1)}
    values |= {name: f"shared[{at}]" for at, name in enumerate(few)}
    cypher = _LEXEMES.format(
        properties=", ".join(f"n.{name} = {values[name]}" for name in _filled(lexemes)),
        type=RELATIONSHIP_TYPES[EdgeKind.TREE],
    )
    for start in range(0, len(lexemes), LEXEMES_AT_ONCE):
        part = lexemes.slice(start, LEXEMES_AT_ONCE)
        common = shared.take(np.arange(len(part)) + start)
        rows = list(zip(common.codes.tolist(), *part.select(own).to_pydict().values(), strict=True))
        parents = part["parent_key"].to_numpy() - start
        inner = np.flatnonzero(parents >= 0)
        relations = part["rel"].take(inner).to_pylist()
        edges = list(zip(parents[inner].tolist(), inner.tolist(), relations, strict=True))
        parameters = {"first": start, "rows": rows, "shared": common.values, "edges": edges}
        yield Batch(cypher, parameters, len(rows) + len(edges))


def _columns_with_few_values(lexemes: pa.Table) -> dict[str, Categorical[Any]]:
    sample = lexemes.slice(len(lexemes) // 2, LEXEMES_AT_ONCE)
    names = (name for name in sample.schema.names if not pa.types.is_list(sample[name].type))
    few = (n for n in names if n != "key" and len(sample[n].unique()) <= _FEW_VALUES)
    return {name: Categorical.of_array(lexemes[name]) for name in few}


def _filled(lexemes: pa.Table) -> list[str]:
    return [name for name in lexemes.schema.names if lexemes[name].null_count < len(lexemes)]


def edge_batches(tables: Tables) -> Iterator[Batch]:
    """All the other edges, which need the lexemes to be there."""
    for kind, edges in tables.edges.items():
        if kind is EdgeKind.TREE:
            bases, derived = (
                edges[end].to_numpy() // LEXEMES_AT_ONCE for end in ("base", "derived")
            )
            edges = edges.take(np.flatnonzero(bases != derived))
        for start in range(0, len(edges), _EDGES_AT_ONCE):
            rows = list(zip(*edges.slice(start, _EDGES_AT_ONCE).to_pydict().values(), strict=True))
            yield Batch(_EDGES.format(type=RELATIONSHIP_TYPES[kind]), {"rows": rows}, len(rows))


def array_batches(tables: Tables) -> Iterator[Batch]:
    """A copy of the ARRAY_PROPERTIES as Arrow streams, which Neo4j takes seconds to collect."""
    arrays = tables.lexemes.select(ARRAY_PROPERTIES)
    options = pa.ipc.IpcWriteOptions(compression="zstd")
    for start in range(0, len(arrays), _PACKED_AT_ONCE):
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, arrays.schema, options=options) as stream:
            stream.write_table(arrays.slice(start, _PACKED_AT_ONCE).combine_chunks())
        yield Batch(_ARRAYS, {"first": start, "content": sink.getvalue().to_pybytes()}, 0)


def _with_lines(tables: Tables) -> pa.Table:
    """The lexemes, with what it takes to write their file again."""
    batches = pack(tables.forest.rows).batches()
    lines = [pc.binary_join_element_wise(*batch.columns, "\t") for batch in batches]
    before = list(map(tables.forest.spacing.get, tables.rows.tolist()))
    return (
        tables.lexemes.append_column("row", [tables.rows])
        .append_column("line", pa.chunked_array(lines, pa.string()).take(tables.rows))
        .append_column("before", pa.array(before, pa.string()))
    )
