"""The tags of the original resources, as Universal parts of speech and features."""

import re
from collections.abc import Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any, Final

from derigraph.model.network import NOTHING, SourceLexeme
from derigraph.model.pos import UNIVERSAL_TAGS, universal

ORIGINAL_TAG: Final = "original_pos"
"""The key in a lexeme's ``misc`` for the source's tag, where it is not the Universal one."""

GENDERS: Final = {"m": "Masc", "f": "Fem", "n": "Neut", "c": "Com"}


class Tagset:
    """A resource's own tags: ``Tagset(J="ADJ", Nm="NOUN Gender=Masc")``.

    The spellings that mean the same everywhere, such as N and verb, need no entry.
    """

    def __init__(self, **meanings: str) -> None:
        self.meanings = meanings
        self._details = lru_cache(maxsize=1 << 12)(self._work_out)

    def __contains__(self, tag: str) -> bool:
        return tag in self.meanings or universal(tag) in UNIVERSAL_TAGS

    def lexeme(self, lemma: str, tag: str, **misc: object) -> SourceLexeme:
        """A word with this tag."""
        pos, feats, original = self._details(tag)
        return SourceLexeme(lemma, pos, feats, (), {**original, **misc} if misc else original)

    def _meaning(self, tag: str) -> str:
        return self.meanings.get(tag) or universal(tag)

    def _work_out(self, tag: str) -> tuple[str, Mapping[str, str], Mapping[str, Any]]:
        pos, *pairs = re.split(r" (?=\w+=\w+\b)", self._meaning(tag))
        feats = dict(pair.split("=", 1) for pair in pairs)
        plain = tag.upper() in (pos.upper(), "_")
        original = NOTHING if plain else MappingProxyType({ORIGINAL_TAG: tag})
        return pos, MappingProxyType(feats) if feats else NOTHING, original


PRAGUE: Final = {"P": "PRON", "C": "NUM", "R": "ADP", "J": "CCONJ", "T": "PART", "I": "INTJ"}
"""The letters of the Czech positional tags, beyond N, A, V and D."""

COMMON: Final = Tagset()
WORDNET: Final = Tagset(s="ADJ", r="ADV", t="X", c="CCONJ", p="ADP", u="X")


class _Multext(Tagset):
    """French positional tags, such as ``Ncms`` and ``Vmn----``; or plain words, such as noun."""

    def _meaning(self, tag: str) -> str:
        if not re.fullmatch(r"N[cp][mf-].*|V[ma].*|Af.*|Rg.*|R", tag):
            return super()._meaning(tag)
        if tag[0] != "N":
            return {"V": "VERB", "A": "ADJ", "R": "ADV"}[tag[0]]
        gender = f" Gender={GENDERS[tag[2]]}" if tag[2] in GENDERS else ""
        number = {"s": " Number=Sing", "p": " Number=Plur"}.get(tag[3:4], "")
        return ("PROPN" if tag[1] == "p" else "NOUN") + gender + number


MULTEXT: Final = _Multext()

SUFFIXED: Final = Tagset(
    # DErivBase: nouns by gender, verbs by the ending of the infinitive.
    Nm="NOUN Gender=Masc", Nf="NOUN Gender=Fem", Nn="NOUN Gender=Neut",
    Ven="VERB", Veln="VERB", Vern="VERB",
    # WiktiWF follows the Prague tags, and marks a word that it could not tag with X.
    **PRAGUE,
    # DErivCELEX follows CELEX.
    B="ADV",
)  # fmt: skip
"""The tags of ``lemma_TAG`` tokens."""

_TOKEN: Final = re.compile(r"(.+)_([A-Z][A-Za-z]{0,4})")


def is_token(text: str) -> bool:
    """Whether this is ``lemma_TAG``."""
    return _TOKEN.fullmatch(text) is not None


def token_lexeme(token: str, **misc: object) -> SourceLexeme:
    """The word that a ``lemma_TAG`` names."""
    lemma, _, tag = token.rpartition("_")
    return SUFFIXED.lexeme(lemma, tag, **misc)
