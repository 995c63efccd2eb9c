"""Comparing the spellings of two words."""

import re
import unicodedata
from typing import Final

_ACCENTS: Final = re.compile("[\u0300-\u036f]")


def fold(lemma: str) -> str:
    """Without capitals and accents, which often alternate within a family (Haus, häuslich)."""
    if lemma.isascii():
        return lemma.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFD", lemma.casefold()))


def common_stem(base: str, derived: str) -> tuple[int, int, int]:
    """The first longest common substring: its start in each word, and its length."""
    if (at := derived.find(base)) >= 0:
        return 0, at, len(base)
    found = start = length = 0
    while start + length < len(base):
        if base[start : start + length + 1] in derived:
            found, length = start, length + 1
        else:
            start += 1
    return found, derived.find(base[found : found + length]), length
