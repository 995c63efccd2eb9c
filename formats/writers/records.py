"""A forest as one record for each lexeme, for the writers of JSON Lines, Parquet and GraphML."""

from collections.abc import Iterator
from typing import Any, Final

from derigraph.model.columns import parse_attributes
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS, find_links
from derigraph.model.network import SOURCES, Attributes

VERSION: Final = 1
METADATA: Final = "metadata"
"""The key for the credit in the first record of JSON Lines."""


def records(forest: Forest) -> Iterator[dict[str, Any]]:
    """Each row with its columns parsed, and its links resolved to ids."""
    rows, links = forest.rows, find_links(forest)
    secondary: dict[int, list[dict[str, Any]]] = {}
    for base, derived, known in links.secondary:
        entry = {"base": rows[base].id, "relation": _plain(known)}
        secondary.setdefault(derived, []).append(entry)
    compounds: dict[int, list[dict[str, Any]]] = {}
    for sources, derived, known in links.compounds:
        compound = {"sources": [rows[source].id for source in sources], "relation": _plain(known)}
        compounds.setdefault(derived, []).append(compound)
    split_from = {root: rows[roots[0]].id for roots in links.families for root in roots[1:]}
    for at, (row, parent) in enumerate(zip(rows, forest.parents, strict=True)):
        lexeme = row.lexeme()
        yield {
            "id": row.id,
            "lemid": row.lemid,
            "lemma": row.lemma,
            "pos": lexeme.pos,
            "feats": dict(lexeme.feats),
            "morphs": [morph._asdict() for morph in lexeme.morphs],
            "parent": None if parent == NO_PARENT else row.parent,
            "relation": _plain(parse_attributes(row.relation)),
            "secondary": secondary.get(at, []),
            "compounds": compounds.get(at, []),
            "split_from": split_from.get(at),
            "misc": {k: v for k, v in lexeme.misc.items() if k not in (OTHER_PARENTS, FAMILY_WITH)},
        }


def _plain(known: Attributes) -> dict[str, list[str]]:
    return {key: list(values) for key, values in known.items() if key != SOURCES}
