"""What a picture of a family shows, whatever its format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Final

from derigraph.family import Family, Lexeme
from derigraph.model.graph import EdgeKind
from derigraph.model.network import RULE, SEMANTIC_LABEL

# Control characters and non-characters: XML forbids them, and TeX obeys them.
_UNPRINTABLE: Final = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MOST_RULES: Final = 2


class Role(StrEnum):
    """Why a box is in the picture."""

    WORD = "word"
    MATCH = "match"
    WITNESS = "witness"
    OUTSIDE = "outside"
    MORE = "more"
    """It stands for children that are left out."""


@dataclass(frozen=True)
class Box:
    """A word, and what is written on the edge that leads to it."""

    text: str
    role: Role
    parent: int | None = None
    """The position of its parent among the boxes."""
    pos: str = ""
    affix: str = ""
    rule: str = ""


@dataclass(frozen=True)
class Figure:
    """Boxes, each parent before its children, and the dashed edges between their positions."""

    boxes: list[Box]
    links: list[tuple[int, int, EdgeKind]]


def figure(family: Family) -> Figure:
    """Choose the boxes and edges. The other trees of a split family appear only as witnesses."""
    positions = {lexeme.id: at for at, lexeme in enumerate(family.lexemes)}
    boxes = [_box(family, lexeme, positions.get(lexeme.parent or "")) for lexeme in family.lexemes]
    boxes += _left_out(family)
    outside = {lexeme.id: lexeme for lexeme in family.outside}
    links: list[tuple[int, int, EdgeKind]] = []
    for edge in family.edges:
        ends = (edge.base, edge.derived)
        if (
            edge.kind == EdgeKind.TREE
            or (edge.kind == EdgeKind.FAMILY and not family.witness.issuperset(ends))
            or not all(end in positions or end in outside for end in ends)
        ):
            continue
        for end in ends:
            if end not in positions:
                positions[end] = len(boxes)
                boxes.append(_box(family, outside[end], None, Role.OUTSIDE))
        links.append((positions[edge.base], positions[edge.derived], edge.kind))
    return Figure(boxes, links)


def restrict(family: Family, ids: set[str]) -> Family:
    """The family with only these words, the witness, and the ancestors of both."""
    wanted = {family.root.id, family.match, *ids, *family.witness}
    for lexeme in reversed(family.lexemes):
        if lexeme.id in wanted:
            wanted.add(lexeme.parent)
    return replace(
        family,
        lexemes=tuple(lexeme for lexeme in family.lexemes if lexeme.id in wanted),
        outside=tuple(lexeme for lexeme in family.outside if lexeme.id in wanted),
        edges=tuple(edge for edge in family.edges if {edge.base, edge.derived} <= wanted),
    )


def _box(family: Family, lexeme: Lexeme, parent: int | None, role: Role = Role.WORD) -> Box:
    if lexeme.id == family.match:
        role = Role.MATCH
    elif lexeme.id in family.witness:
        role = Role.WITNESS
    box = Box(_printable(lexeme.lemma), role, parent, _printable(lexeme.pos or ""))
    if parent is None:
        return box
    affixes = (lexeme.prefix and f"{lexeme.prefix}-", lexeme.suffix and f"-{lexeme.suffix}")
    rules = lexeme.relation.get(RULE) or lexeme.relation.get(SEMANTIC_LABEL, ())
    rule = ", ".join(rules[:_MOST_RULES]) + (", ..." if rules[_MOST_RULES:] else "")
    return replace(box, affix=_printable("…".join(filter(None, affixes))), rule=_printable(rule))


def _left_out(family: Family) -> Iterator[Box]:
    for at, lexeme in enumerate(family.lexemes):
        if missing := lexeme.children - len(family.children(lexeme)):
            yield Box(f"+{missing} more", Role.MORE, at)


def _printable(text: str) -> str:
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)
