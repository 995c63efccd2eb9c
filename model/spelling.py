"""What two spellings have in common."""

import re
import unicodedata
from typing import Final

_ACCENTS: Final = re.compile("[\u0300-\u036f]")


def fold(lemma: str) -> str:
    """Without capitals and accents, which often alternate within a family (Haus, häuslich)."""
    if lemma.isascii():
        return lemma.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFD", lemma.casefold()))


def longest_common_substring(first: str, second: str) -> tuple[int, int, int]:
    """Its start in ``first``, its start in ``second``, and its length.

    Of several equally long ones, it is the leftmost in ``first``, and then in ``second``.

    >>> longest_common_substring("happy", "unhappily")
    (0, 2, 4)
    """
    if (at := second.find(first)) >= 0:
        return 0, at, len(first)
    # A window slides along one word, and grows whenever the other has it with one more letter.
    found = length = start = 0
    for end in range(1, len(first) + 1):
        if first[start:end] in second:
            found, length = start, end - start
        else:
            start += 1
    return found, second.find(first[found : found + length]), length
