"""Forest → the tables of nodes and edges that either engine loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.loader.tables import facts
from derigraph.loader.tables.affixes import affix_columns
from derigraph.loader.tables.numbering import Ints, number
from derigraph.loader.tables.rows import text_array
from derigraph.loader.tables.summary import summarise
from derigraph.loader.tables.words import add_derived_attributes
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import warn
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.graph import EdgeKind, ResourceInfo, word_class
from derigraph.model.links import Links, find_links
from derigraph.model.metadata import Metadata
from derigraph.model.network import Attributes
from derigraph.model.pos import universal


@dataclass(frozen=True)
class Tables:
    """One resource, ready to load."""

    info: ResourceInfo
    forest: Forest
    lexemes: pa.Table
    """In the order of their keys."""
    rows: Ints
    """Each lexeme's row in ``forest``."""
    edges: Mapping[EdgeKind, pa.Table]
    """``base``, ``derived`` and ``rel``. Family edges run from its first root to the others."""

    @property
    def ending(self) -> str:
        """The lines after the last row."""
        return self.forest.spacing.get(len(self.forest), "")


def tabulate(forest: Forest, metadata: Metadata) -> Tables:
    """Derive a resource's words, edges and summary from its ten columns."""
    with bulk_allocation():
        pos = _universal_tags(row.pos for row in forest.rows)
        classes = np.array([word_class(tag) for tag in pos.dictionary.to_pylist()], dtype=np.int64)
        keys, rows, numbers = number(forest.parents, classes[pos.indices.to_numpy()])
        by_row = {"pos": pos.dictionary_decode(), **affix_columns(forest, metadata)}
        lexemes = pa.table(
            numbers
            | {name: cells.take(rows) for name, cells in by_row.items()}
            | _own_properties([forest.rows[at] for at in rows.tolist()], numbers["depth"].tolist())
        )
        edges = _edges(_links(forest, metadata), keys, lexemes)
        families = _families(numbers["tree"], edges[EdgeKind.FAMILY])
        lexemes = add_derived_attributes(lexemes.append_column("family_root", [families]))
    return Tables(summarise(metadata, lexemes, edges), forest, lexemes, rows, edges)


def _universal_tags(cells: Iterable[str]) -> pa.Array:
    encoded = _composed(cells).dictionary_encode()
    tags = pa.array([universal(tag) or None for tag in encoded.dictionary.to_pylist()], pa.string())
    return pa.DictionaryArray.from_arrays(encoded.indices, tags)


def _composed(cells: Iterable[str]) -> pa.Array:
    return pc.utf8_normalize(text_array(cells), "NFC")


def _own_properties(rows: Sequence[Row], depths: Sequence[int]) -> dict[str, pa.Array]:
    """The properties that a word has on its own line. A root's column 8 describes no edge."""
    lemids = _composed(row.lemid for row in rows)
    relations = (row.relation if depth else "" for row, depth in zip(rows, depths, strict=True))
    segmentations = ((row.morphs, row.lemma if row.morphs else "") for row in rows)
    return {
        "id": _composed(row.id for row in rows),
        "lemid": pc.if_else(pc.is_in(lemids, text_array(["", "_"])), None, lemids),
        "lemma": _composed(row.lemma for row in rows),
        "feats": facts.fact_lists((row.feats for row in rows), facts.feats),
        "morphs": facts.fact_lists(segmentations, facts.morphs),
        "misc": facts.fact_lists((row.misc for row in rows), facts.misc),
        "rel": facts.fact_lists(relations, facts.relation),
    }


def _links(forest: Forest, metadata: Metadata) -> Links:
    links = find_links(forest)
    if links.dangling:
        at, name = links.dangling[0]
        warn(
            f"{metadata.name}: {len(links.dangling):,} links name a missing or ambiguous lexeme, "
            f"such as {name!r} from {forest.rows[at].lemma!r}. They are kept, but are not edges."
        )
    return links


def _edges(links: Links, keys: Ints, lexemes: pa.Table) -> dict[EdgeKind, pa.Table]:
    given: dict[EdgeKind, Iterable[tuple[int, int, Attributes]]] = {
        EdgeKind.SECONDARY: links.secondary,
        EdgeKind.COMPOUND: (
            (source, compound.derived, compound.attributes)
            for compound in links.compounds
            for source in dict.fromkeys(compound.sources)
        ),
        EdgeKind.FAMILY: ((roots[0], root, {}) for roots in links.families for root in roots[1:]),
    }
    tree = lexemes.select(["parent_key", "key", "rel"]).filter(pc.field("parent_key") != NO_PARENT)
    edges = {EdgeKind.TREE: tree.rename_columns(["base", "derived", "rel"])}
    for kind, found in given.items():
        listed = list(found)
        base, derived = keys[np.array([edge[:2] for edge in listed], np.int64).reshape(-1, 2).T]
        rel = facts.fact_lists((tuple(edge[2].items()) for edge in listed), facts.edge)
        edges[kind] = pa.table({"base": base.copy(), "derived": derived.copy(), "rel": rel})
    return edges


def _families(trees: Ints, star: pa.Table) -> Ints:
    """For each word, the key of the first root of its family, which may span several trees."""
    first_roots = np.arange(len(trees), dtype=np.int64)
    first_roots[star["derived"].to_numpy()] = star["base"].to_numpy()
    return first_roots[trees]
