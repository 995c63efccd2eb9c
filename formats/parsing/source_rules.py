"""The official DeriNet reader's rules for a compound's ``Sources``, and how they are mended.

Each source is in the file, the parent is among them, and none comes from the compound itself.
"""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from derigraph.model import columns
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.network import SOURCES

ORIGINAL_SOURCES: Final = "OriginalSources"
"""The key in column 8 for the sources as they were before mending."""

_IDS: Final = re.compile(r"(?:missing-)?\d+\.\d+(?:[,;] ?(?:missing-)?\d+\.\d+)*")


def source_faults(forest: Forest) -> Iterator[tuple[int, str]]:
    """The compounds whose sources lack the parent or form a cycle, each with the cause."""
    for at, official in _official_sources(forest).items():
        row = forest.rows[at]
        stated = [name.strip() for name in _stated(row)]
        if row.parent not in stated:
            yield at, f"the parent {row.parent} is not among the Sources"
        elif official.cyclic:
            yield at, f"the source {official.cyclic[0]} comes from this word itself"


def with_official_sources(forest: Forest) -> Forest:
    """The forest with each compound's sources mended. The full list stays, under another key."""
    rows = list(forest.rows)
    for at, official in _official_sources(forest).items():
        known = dict(columns.parse_attributes(rows[at].relation))
        if (mended := (",".join(official.names),)) != known[SOURCES]:
            if ORIGINAL_SOURCES in known:
                known[f"Original{ORIGINAL_SOURCES}"] = known[ORIGINAL_SOURCES]
            known |= {ORIGINAL_SOURCES: known[SOURCES], SOURCES: mended}
            rows[at] = rows[at]._replace(relation=columns.format_attributes(known))
    return Forest(rows, forest.parents, forest.spacing)


def with_original_sources(forest: Forest) -> Forest:
    """Undo ``with_official_sources``, if writing would make the same changes again."""
    from derigraph.model.arrow.packed import pack

    mended = [at for at, _ in pack(forest.rows).containing(relation=[ORIGINAL_SOURCES])]
    if not mended:
        return forest
    rows = list(forest.rows)
    for at in mended:
        known = dict(columns.parse_attributes(rows[at].relation))
        if _IDS.fullmatch(";".join(original := known.pop(ORIGINAL_SOURCES, ()))):
            relation = columns.format_attributes(known | {SOURCES: original})
            rows[at] = rows[at]._replace(relation=relation)
    restored = Forest(rows, forest.parents, forest.spacing)
    return restored if with_official_sources(restored).rows == list(forest.rows) else forest


class _OfficialSources(NamedTuple):
    names: list[str]
    cyclic: list[str]
    """The stated sources that were left out because they come from the compound."""


def _official_sources(forest: Forest) -> dict[int, _OfficialSources]:
    """What may be written for each row that has a parent and states its sources."""
    rows = forest.rows
    stated = {
        at: [name.strip() for name in names]
        for at, row in enumerate(rows)
        if SOURCES in row.relation and forest.parents[at] != NO_PARENT and (names := _stated(row))
    }
    positions = {row.id: at for at, row in enumerate(rows)} if stated else {}
    sources = {at: [positions[n] for n in names if n in positions] for at, names in stated.items()}
    cyclic = _cyclic_sources(forest, sources)
    found = {}
    for at, stated_sources in sources.items():
        kept = [rows[source].id for source in stated_sources if (source, at) not in cyclic]
        found[at] = _OfficialSources(
            kept if rows[at].parent in kept else [*kept, rows[at].parent],
            [rows[source].id for source in stated_sources if (source, at) in cyclic],
        )
    return found


def _stated(row: Row) -> list[str]:
    values = columns.parse_attributes(row.relation).get(SOURCES)
    return ",".join(values).split(",") if values else []


def _cyclic_sources(forest: Forest, sources: dict[int, list[int]]) -> set[tuple[int, int]]:
    """Each source and compound that lie on one cycle of parents and sources, bar tree edges."""
    parents = forest.parents
    others = {(one, at) for at, stated in sources.items() for one in stated if one != parents[at]}
    if not others:
        return set()
    import networkx as nx

    graph = nx.DiGraph(others)
    climbed: set[int] = set()
    for at in list(graph):
        while at not in climbed and parents[at] != NO_PARENT:
            climbed.add(at)
            graph.add_edge(parents[at], at)
            at = parents[at]
    components = enumerate(nx.strongly_connected_components(graph))
    component = {at: number for number, members in components for at in members}
    return {(source, at) for source, at in others if component[source] == component[at]}
