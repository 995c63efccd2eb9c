"""Families as the graphs of other libraries, each imported only when it is asked for."""

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from derigraph.family import Family, Lexeme, Values
from derigraph.model.schema import RELATIONSHIP_TYPES, EdgeKind
from derigraph.output.table import import_extra

if TYPE_CHECKING:
    import networkx
    import py2neo

_Name = tuple[str, str]


def to_networkx(families: Sequence[Family], matched: Collection[Lexeme]) -> "networkx.MultiDiGraph":
    """The families as one graph, in which the key of an edge is its kind."""
    import networkx

    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(_nodes(families, matched).items())
    graph.add_edges_from(
        (base, derived, kind.value, {**attributes, "kind": kind.value})
        for (base, derived, kind), attributes in _edges(families).items()
    )
    return graph


def to_py2neo(families: Sequence[Family], matched: Collection[Lexeme]) -> "py2neo.Subgraph":
    """The nodes are plain ``:Lexeme``, so creating them in a graph adds nothing to a store."""
    py2neo = import_extra("py2neo")
    nodes = {
        name: py2neo.Node("Lexeme", **node) for name, node in _nodes(families, matched).items()
    }
    relationships = []
    for (base, derived, kind), attributes in _edges(families).items():
        relationships.append(
            py2neo.Relationship(nodes[base], RELATIONSHIP_TYPES[kind], nodes[derived])
        )
        relationships[-1].update(attributes)
    return py2neo.Subgraph(nodes.values(), relationships)


def _nodes(families: Sequence[Family], matched: Collection[Lexeme]) -> dict[_Name, dict[str, Any]]:
    names = ("resource", "id", "lemma", "pos", "depth", "prefix", "suffix")
    return {
        (word.resource, word.id): {
            **{name: value for name in names if (value := getattr(word, name)) is not None},
            **{f"feats/{key}": value for key, value in _joined(word.feats)},
            "match": word in matched,
        }
        for family in families
        for word in (*family.lexemes, *family.outside)
    }


def _edges(families: Sequence[Family]) -> dict[tuple[_Name, _Name, EdgeKind], dict[str, str]]:
    return {
        ((resource, edge.base), (resource, edge.derived), edge.kind): dict(_joined(edge.attributes))
        for family in families
        for resource in [family.root.resource]
        for edge in family.edges
    }


def _joined(values: Values) -> Iterator[tuple[str, str]]:
    return ((key, ";".join(several)) for key, several in values.items())
