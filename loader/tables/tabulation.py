"""Forest → the tables of nodes and edges that either engine loads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.enrich.affixes.resource import ResourceWords
from derigraph.loader.tables import fact_columns, facts
from derigraph.loader.tables.affixes import affix_columns
from derigraph.loader.tables.numbering import number
from derigraph.loader.tables.summary import summarise
from derigraph.loader.tables.words import add_derived_attributes
from derigraph.loader.threads import side_by_side
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.arrow.categorical import Categorical, Ints
from derigraph.model.arrow.morphs import Segmentations, read_segmentations
from derigraph.model.arrow.packed import PackedRows, pack
from derigraph.model.arrow.texts import composed
from derigraph.model.errors import warn
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.links import Links, find_links
from derigraph.model.metadata import Metadata
from derigraph.model.network import Attributes
from derigraph.model.pos import universal
from derigraph.model.schema import EdgeKind, ResourceInfo, word_class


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
    forest = replace(forest, rows=pack(forest.rows))
    with bulk_allocation():
        lexemes, rows, edges = _graph(forest, metadata)
        families = _families(lexemes["tree"].to_numpy(), edges[EdgeKind.FAMILY])
        lexemes = add_derived_attributes(lexemes.append_column("family_root", [families]))
    return Tables(summarise(metadata, lexemes, edges), forest, lexemes, rows, edges)


def _graph(forest: Forest, metadata: Metadata) -> tuple[pa.Table, Ints, dict[EdgeKind, pa.Table]]:
    """The lexemes with the loader's own columns, the row of each, and the edges."""
    packed = pack(forest.rows)
    pos, classes = _universal_tags(packed.column("pos"))
    # In each pair one task is mostly Python and the other mostly Arrow, so both make progress.
    of_trees, morphs = side_by_side(
        lambda: (_links(forest, metadata), ResourceWords(forest), number(forest.parents, classes)),
        lambda: read_segmentations(packed),
    )
    links, words, (keys, rows, numbers) = of_trees
    affixes, own = side_by_side(
        lambda: affix_columns(words.analyse(links, morphs, metadata.affixes)),
        lambda: _own_properties(packed, morphs, numbers["depth"][keys]),
    )
    columns = {"pos": pos, **affixes, **own}
    if (rows != np.arange(len(rows))).any():
        for name in columns:
            columns[name] = columns[name].take(rows)
    lexemes = pa.table(numbers | columns)
    return lexemes, rows, _edges(links, keys, lexemes)


def _universal_tags(cells: pa.ChunkedArray) -> tuple[pa.Array, Ints]:
    """Each row's tag and word class."""
    tags = Categorical.of_array(_composed(cells)).map(lambda tag: universal(tag) or None)
    classes = np.array(list(map(word_class, tags.values)), np.int64)
    return pa.array(tags.values, pa.string()).take(tags.codes), classes[tags.codes]


def _composed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pa.chunked_array(map(composed, cells.chunks), pa.string())


def _own_properties(
    rows: PackedRows, morphs: Segmentations, depths: Ints
) -> dict[str, pa.ChunkedArray]:
    """The properties that a word has on its own line. A root's column 8 describes no edge."""
    lemids = _composed(rows.column("lemid"))
    relations = pc.if_else(depths > 0, rows.column("relation"), "")
    return {
        "id": _composed(rows.column("id")),
        "lemid": pc.if_else(pc.is_in(lemids, pa.array(["", "_"])), None, lemids),
        "lemma": _composed(rows.column("lemma")),
        "feats": fact_columns.of_texts(rows.column("feats"), facts.feats),
        "morphs": fact_columns.of_morphs(morphs),
        "misc": fact_columns.of_json(rows),
        "rel": fact_columns.of_texts(relations, facts.relation),
    }


def _links(forest: Forest, metadata: Metadata) -> Links:
    links = find_links(forest)
    if links.dangling:
        at, name = links.dangling[0]
        lemma = pack(forest.rows).column("lemma")[at].as_py()
        warn(
            f"{metadata.name}: {len(links.dangling):,} links name a missing or ambiguous lexeme, "
            f"such as {name!r} from {lemma!r}. They are kept, but are not edges."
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
        rel = fact_columns.of_cells((tuple(edge[2].items()) for edge in listed), facts.edge)
        edges[kind] = pa.table({"base": base.copy(), "derived": derived.copy(), "rel": rel})
    return edges


def _families(trees: Ints, star: pa.Table) -> Ints:
    """For each word, the key of the first root of its family, which may span several trees."""
    first_roots = np.arange(len(trees), dtype=np.int64)
    first_roots[star["derived"].to_numpy()] = star["base"].to_numpy()
    return first_roots[trees]
