"""Forest → the tables of nodes and edges that either engine loads."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from operator import itemgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from derigraph.loader.tables import facts
from derigraph.loader.tables.affixes import affixes
from derigraph.loader.tables.numbering import Ints, number
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import warn
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.graph import ROOT_PARENT, EdgeKind, ResourceInfo, word_class
from derigraph.model.links import Links, find_links
from derigraph.model.metadata import Metadata
from derigraph.model.network import Attributes
from derigraph.model.pos import universal
from derigraph.query.language.attributes import ATTRIBUTES, ValueKind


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
        lexemes, keys_by_column = _describe(source.take(rows), pos.take(rows), numbers)
        edges, edge_keys = _edges(_links(forest, metadata), keys, lexemes)
    info = ResourceInfo(
        **{field.name: getattr(metadata, field.name) for field in fields(Metadata)},
        lexemes=len(forest),
        trees=len(forest) - len(edges[EdgeKind.TREE]),
        edges={kind.value: len(table) for kind, table in edges.items()},
        tags=_tag_counts(lexemes["pos"]),
        attributes=_attributes(lexemes, keys_by_column, metadata),
        edge_keys=tuple(sorted(edge_keys | keys_by_column["rel"])),
    )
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


def _describe(
    source: pa.Table, pos: pa.Array, numbers: Mapping[str, Ints]
) -> tuple[pa.Table, dict[str, set[str]]]:
    """The lexemes, and the keys that occur in each of their lists of facts."""
    cells = {name: source[name].combine_chunks() for name in Row._fields}
    is_root = numbers["parent_key"] == NO_PARENT
    parents = pa.array(numbers["parent_key"], mask=is_root)
    ids, lemmas, lemids = (_composed(cells[name]) for name in ("id", "lemma", "lemid"))
    tags, bases = pos.dictionary_decode(), lemmas.take(parents)
    relations = pc.if_else(is_root, "", cells["relation"])
    texts = {
        "id": ids,
        "lemid": pc.if_else(pc.is_in(lemids, _text(["", "_"])), None, lemids),
        "lemma": lemmas,
        "pos": tags,
        "parent": ids.take(parents).fill_null(ROOT_PARENT),
        "parent_lemma": bases,
        "parent_pos": tags.take(parents),
        **_affix_columns(bases, lemmas, relations, is_root),
    }
    lists = {
        "feats": facts.fact_lists(cells["feats"], facts.feats),
        "morphs": facts.fact_lists(cells["morphs"], facts.morphs),
        "misc": facts.fact_lists(cells["misc"], facts.misc),
        "rel": facts.fact_lists(relations, facts.relation),
    }
    lexemes = pa.table({**numbers, **texts, **{name: found[0] for name, found in lists.items()}})
    return lexemes, {name: found[1] for name, found in lists.items()}


def _affix_columns(
    bases: pa.Array, lemmas: pa.Array, relations: pa.Array, is_root: NDArray[np.bool_]
) -> dict[str, pa.Array]:
    derived = pa.array(~is_root)
    found = list(map(affixes, *(c.filter(derived).to_pylist() for c in (bases, lemmas, relations))))
    places = pa.array((~is_root).cumsum() - 1, mask=is_root)
    return {
        "prefix": _text([prefix for prefix, _ in found]).take(places),
        "suffix": _text([suffix for _, suffix in found]).take(places),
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


def _edges(
    links: Links, keys: Ints, lexemes: pa.Table
) -> tuple[dict[EdgeKind, pa.Table], set[str]]:
    """The edges of each kind, and the keys that occur on those outside the trees."""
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
    edge_keys: set[str] = set()
    for kind, found in given.items():
        listed = list(found)
        base, derived = keys[np.array([edge[:2] for edge in listed], np.int64).reshape(-1, 2).T]
        rel, found_keys = facts.listed(facts.attributes(edge[2]) for edge in listed)
        edges[kind] = pa.table({"base": base.copy(), "derived": derived.copy(), "rel": rel})
        edge_keys |= found_keys
    return edges, edge_keys


def _tag_counts(tags: pa.ChunkedArray) -> dict[str, int]:
    counts = {entry["values"] or "": entry["counts"] for entry in tags.value_counts().to_pylist()}
    return dict(Counter(counts).most_common())


def _attributes(
    lexemes: pa.Table, keys_by_column: Mapping[str, set[str]], metadata: Metadata
) -> tuple[str, ...]:
    names = []
    for attribute in ATTRIBUTES:
        if attribute.kind is not ValueKind.FACTS:
            if attribute.column:
                present = lexemes[attribute.column].null_count < len(lexemes)
            else:
                present = attribute.name != "lang" or bool(metadata.lang)
            names += [attribute.name] * present
        elif attribute.name.endswith("/"):
            names += sorted(attribute.name + key for key in keys_by_column[attribute.column] if key)
        elif keys := keys_by_column[attribute.column]:
            names += [attribute.name] * (attribute.key is None or attribute.key in keys)
    return tuple(names)
