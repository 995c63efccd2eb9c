"""A family as a tree of text: ``*`` marks the match, and ``+`` the rest of the witness."""

from collections.abc import Iterator, Sequence
from typing import Final

from derigraph.family import Family, Lexeme
from derigraph.model.schema import EdgeKind
from derigraph.output.cells import printable

_WHOLE_UP_TO: Final = 40
"""A larger family is folded to the marked words and the paths to them."""
_DEEPEST_INDENT: Final = 200

_LINES: Final = ("├─ ", "└─ ", "│  ")
_ASCII_LINES: Final = ("|- ", "`- ", "|  ")
_OTHER_BASES: Final = {EdgeKind.SECONDARY: "also from", EdgeKind.COMPOUND: "compound of"}


def text_tree(
    family: Family, witness: Sequence[Lexeme], *, ascii: bool
) -> Iterator[tuple[str, bool]]:
    """Each line, and whether its word is marked. Witnesses in other trees come last."""
    for line, word in _lines(family, ascii):
        yield printable(line), word is not None and word.id in family.witness
    members = set(family.lexemes)
    for word in dict.fromkeys(word for word in witness if word not in members):
        yield printable(f"in another tree: {_label(word, family)} {word.id}"), True


def _lines(family: Family, ascii: bool) -> Iterator[tuple[str, Lexeme | None]]:
    middle, last, through = _ASCII_LINES if ascii else _LINES
    shown, notes = _unfolded(family), _other_bases(family)
    waiting: list[tuple[Lexeme | int, str, str]] = [(family.root, "", "")]
    while waiting:
        word, lead, indent = waiting.pop()
        if isinstance(word, int):
            yield f"{lead}({word:,} more)", None
            continue
        yield lead + _label(word, family) + notes.get(word.id, ""), word
        children: list[Lexeme | int] = [c for c in family.children(word) if c.id in shown]
        if hidden := word.children - len(children):
            children.append(hidden)
        indent = indent[-_DEEPEST_INDENT:]
        for at, child in enumerate(reversed(children)):
            waiting.append(
                (child, indent + (middle if at else last), indent + (through if at else "   "))
            )


def _label(word: Lexeme, family: Family) -> str:
    mark = "* " if word.id == family.match else "+ " if word.id in family.witness else ""
    return f"{mark}{word.lemma} {word.pos or ''}".rstrip()


def _unfolded(family: Family) -> set[str | None]:
    if len(family.lexemes) <= _WHOLE_UP_TO:
        return {word.id for word in family.lexemes}
    shown: set[str | None] = set(family.witness)
    for word in reversed(family.lexemes):
        if word.id in shown:
            shown.add(word.parent)
    return shown


def _other_bases(family: Family) -> dict[str, str]:
    lemmas = {word.id: word.lemma for word in (*family.lexemes, *family.outside)}
    bases: dict[tuple[str, EdgeKind], list[str]] = {}
    for edge in family.edges:
        if edge.kind in _OTHER_BASES:
            bases.setdefault((edge.derived, edge.kind), []).append(lemmas[edge.base])
    notes: dict[str, str] = {}
    for (derived, kind), names in bases.items():
        notes[derived] = f"{notes.get(derived, '')}  ({_OTHER_BASES[kind]} {', '.join(names)})"
    return notes
