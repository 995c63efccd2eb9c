"""Forest → the tables of nodes and edges that either engine loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from derigraph.loader.tables import facts
from derigraph.loader.tables.affixes import affix_columns
from derigraph.loader.tables.numbering import Ints, number
from derigraph.loader.tables.summary import summarise
from derigraph.loader.tables.words import add_derived_attributes
from derigraph.model.bulk import bulk_allocation
from derigraph.model.columns import listed_values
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
    source: pa.Table
    """All that there is to keep: the ten columns as text, and ``before``, the lines above a row."""
    ending: str
    """The lines after the last row."""
    lexemes: pa.Table
    """In the order of their keys."""
    rows: Ints
    """Each lexeme's row in ``source``."""
    edges: Mapping[EdgeKind, pa.Table]
    """``base``, ``derived`` and ``rel``. A family is a star round its first root."""


def tabulate(forest: Forest, metadata: Metadata) -> Tables:
    """Work out everything that queries need."""
    with bulk_allocation():
        source = _source_table(forest)
        pos = _universal_tags(source["pos"].combine_chunks())
        classes = np.array([word_class(tag) for tag in pos.dictionary.to_pylist()], dtype=np.int64)
        keys, rows, numbers = number(forest.parents, classes[pos.indices.to_numpy()])
        own = _describe(source.take(rows), pos.take(rows), numbers["parent_key"] == NO_PARENT)
        affixes = {
            name: cells.take(rows) for name, cells in affix_columns(forest, metadata).items()
        }
        lexemes = pa.table(numbers | own | affixes)
        edges = _edges(_links(forest, metadata), keys, lexemes)
        families = _families(numbers["tree"], edges[EdgeKind.FAMILY])
        lexemes = add_derived_attributes(lexemes.append_column("family_root", [families]))
    info = summarise(metadata, lexemes, edges)
    return Tables(info, source, forest.spacing.get(len(forest), ""), lexemes, rows, edges)


def restore(source: pa.Table, ending: str) -> Forest:
    """The forest that ``Tables.source`` and ``Tables.ending`` came from."""
    with bulk_allocation():
        columns = (source[name].to_pylist() for name in Row._fields)
        rows = list(map(Row._make, zip(*columns, strict=True)))
        before = enumerate(source["before"].to_pylist())
        spacing = {at: lines for at, lines in before if lines is not None}
        return Forest.from_rows(rows, spacing | ({len(rows): ending} if ending else {}))


def _source_table(forest: Forest) -> pa.Table:
    columns = {name: list(map(itemgetter(at), forest.rows)) for at, name in enumerate(Row._fields)}
    before = list(map(forest.spacing.get, range(len(forest))))
    return pa.table({name: _text(cells) for name, cells in (columns | {"before": before}).items()})


def _text(cells: Sequence[str | None]) -> pa.Array:
    return pa.array(cells, pa.string())


def _universal_tags(column: pa.Array) -> pa.Array:
    encoded = _composed(column).dictionary_encode()
    tags = _text([universal(tag) or None for tag in encoded.dictionary.to_pylist()])
    return pa.DictionaryArray.from_arrays(encoded.indices, tags)


def _composed(column: pa.Array) -> pa.Array:
    return pc.utf8_normalize(column, "NFC")


def _describe(source: pa.Table, pos: pa.Array, is_root: NDArray[np.bool_]) -> dict[str, pa.Array]:
    """The properties that a word has on its own line."""
    cells = {name: source[name].combine_chunks() for name in Row._fields}
    lemids = _composed(cells["lemid"])
    return {
        "id": _composed(cells["id"]),
        "lemid": pc.if_else(pc.is_in(lemids, _text(["", "_"])), None, lemids),
        "lemma": _composed(cells["lemma"]),
        "pos": pos.dictionary_decode(),
        "feats": facts.fact_lists(cells["feats"], facts.feats),
        "morphs": facts.morph_lists(cells["morphs"], cells["lemma"]),
        "misc": facts.fact_lists(cells["misc"], facts.misc),
        "rel": facts.fact_lists(pc.if_else(is_root, "", cells["relation"]), facts.relation),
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
        rel = facts.listed(listed_values(edge[2]) for edge in listed)
        edges[kind] = pa.table({"base": base.copy(), "derived": derived.copy(), "rel": rel})
    return edges


def _families(trees: Ints, star: pa.Table) -> Ints:
    """For each word, the key of the first root of its family, which may span several trees."""
    first_roots = np.arange(len(trees), dtype=np.int64)
    first_roots[star["derived"].to_numpy()] = star["base"].to_numpy()
    return first_roots[trees]
