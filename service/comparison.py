"""Where resources disagree about the family of one lemma."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from derigraph.family import Family, Lexeme
from derigraph.query.language.regex import quoted


@dataclass(frozen=True)
class Disagreement:
    """Another resource leaves a word out of this family, or derives it from something else."""

    id: str
    resource: str
    """The other resource."""
    kind: Literal["absent", "base"]
    bases: list[str | None]
    """The word's bases there; null where it is a root."""


def lemma_pattern(lemma: str) -> str:
    """A lemma in any case, with none of its signs acting as syntax."""
    return f"[lemma={quoted(unicodedata.normalize('NFC', lemma))}%c]"


def disagreements(families: Sequence[Family]) -> list[list[Disagreement]]:
    """For each family, how those of the other resources differ from it.

    Ids mean nothing across resources, so two words are the same if their lemmas are, whatever
    the case, and their parts of speech do not conflict.
    """
    resources: dict[str, dict[str, list[tuple[Lexeme, str | None]]]] = {}
    for family in families:
        words = resources.setdefault(family.root.resource, {})
        for lexeme, base in _with_bases(family):
            words.setdefault(_form(lexeme.lemma), []).append((lexeme, base))

    def differences(lexeme: Lexeme, base: str | None) -> Iterator[Disagreement]:
        for resource, words in resources.items():
            bases = [
                its_base
                for other, its_base in words.get(_form(lexeme.lemma), ())
                if other.pos == lexeme.pos or not other.pos or not lexeme.pos
            ]
            if _form(base) not in map(_form, bases):
                kind: Literal["absent", "base"] = "base" if bases else "absent"
                yield Disagreement(lexeme.id, resource, kind, list(dict.fromkeys(bases)))

    return [
        [found for lexeme, base in _with_bases(family) for found in differences(lexeme, base)]
        for family in families
    ]


def _with_bases(family: Family) -> list[tuple[Lexeme, str | None]]:
    lemmas: dict[str | None, str] = {lexeme.id: lexeme.lemma for lexeme in family.lexemes}
    return [(lexeme, lemmas.get(lexeme.parent)) for lexeme in family.lexemes]


def _form(lemma: str | None) -> str:
    return unicodedata.normalize("NFC", lemma or "").casefold()
