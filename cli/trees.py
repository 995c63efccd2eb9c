"""A hit as a tree of text: ``*`` marks the match, and ``+`` the rest of the witness."""

import sys
from collections.abc import Iterator
from typing import Final

import typer

from derigraph import EdgeKind, Family, Hit, Lexeme
from derigraph.model.table import printable

_WHOLE_UP_TO: Final = 40
"""A larger family is folded to the marked words and the paths to them."""
_DEEPEST_INDENT: Final = 200

_LINES: Final = ("├─ ", "└─ ", "│  ")
_ASCII_LINES: Final = ("|- ", "`- ", "|  ")
_OTHER_BASES: Final = {EdgeKind.SECONDARY: "also from", EdgeKind.COMPOUND: "compound of"}


def print_hit(hit: Hit) -> None:
    """Write a heading, the family, any witness outside it, and a blank line."""
    family = hit.family
    typer.echo(printable(f"{hit.lexeme.resource} {hit.lexeme.id}"))
    for line, word in _lines(family):
        typer.secho(printable(line), bold=(word and word.id in family.witness) or None)
    members = set(family.lexemes)
    for word in dict.fromkeys(word for word in hit.witness if word not in members):
        typer.secho(printable(f"in another tree: {_label(word, family)} {word.id}"), bold=True)
    typer.echo()


def _lines(family: Family) -> Iterator[tuple[str, Lexeme | None]]:
    middle, last, through = (
        _LINES if "utf" in (sys.stdout.encoding or "utf").lower() else _ASCII_LINES
    )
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
