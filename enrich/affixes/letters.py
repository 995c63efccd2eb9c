"""Vowels and diacritics, in the Latin, Cyrillic and Greek alphabets."""

import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Final

import numpy as np

from derigraph.model.identity import without_stress

VOWELS: Final = frozenset("aeiouyæøœıəаеиоуыэюяієөүәαεηιουω")
"""Without diacritics: test a letter of ``without_diacritics``."""

_INVISIBLE: Final = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_UNDECOMPOSED: Final = {"ł": "l", "đ": "d", "ς": "σ", "й": "й", "-": " "}


def spelling(lemma: str) -> str:
    """The form in which lemmas are compared and affixes are given: lower case, NFC, no stress."""
    return without_stress(visible(lemma)).replace("İ", "i").lower()


def visible(text: str) -> str:
    """The text without joiners and the like, which shape letters but belong to no affix."""
    return _INVISIBLE.sub("", text)


def without_diacritics(text: str) -> str:
    """The text with *a* for *ä*, *c* for *č* and a space for a hyphen. No letter moves."""
    for letter in _letters(text):
        if (bare := _bare(letter)) != letter:
            text = text.replace(letter, bare)
    return text


def for_all(convert: Callable[[str], str], texts: Iterable[str]) -> list[str]:
    """``convert`` applied to each of some one-line texts. One call for all is much faster."""
    return convert("\n".join([*texts, ""])).split("\n")[:-1]


def count_vowels(text: str) -> int:
    """The number of letters that are vowels."""
    return sum(map(is_vowel, text))


@cache
def is_vowel(letter: str) -> bool:
    """Whether a letter is a vowel, with or without a diacritic."""
    return _bare(letter) in VOWELS


def _letters(text: str) -> Iterator[str]:
    """As ``set(text)``, which is slow for all the lemmas of a resource."""
    present = np.zeros(sys.maxunicode + 1, bool)
    present[np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")] = True
    return map(chr, np.flatnonzero(present))


@cache
def _bare(letter: str) -> str:
    parts = unicodedata.normalize("NFD", letter)
    # A Hangul syllable decomposes too, but into letters.
    has_marks = all(map(unicodedata.combining, parts[1:]))
    return _UNDECOMPOSED.get(letter, parts[0] if has_marks else letter)
