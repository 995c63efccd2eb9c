"""The spelling in which words are compared."""

import re
import unicodedata
from typing import Final

_ACCENTS: Final = re.compile("[\u0300-\u036f]")


def fold(lemma: str) -> str:
    """Without capitals and accents, which often alternate within a family (Haus, häuslich)."""
    if lemma.isascii():
        return lemma.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFD", lemma.casefold()))
