"""Telling roots from affixes, in a list that cuts words into morphs but does not label them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import log2
from typing import Final

from derigraph.formats.parsing.segmentation import (
    INTERFIX,
    PREFIX,
    ROOT,
    SUFFIX,
    Analysis,
    Morpheme,
)

Morphs = tuple[str, ...]

_LONG_ENOUGH: Final = 5
"""Beyond this many letters, length makes a morph no likelier to be a root."""
_FREE_BONUS: Final = 3
_FAMILY_SIZE: Final = 8
"""A root may well have this many different neighbours. A morph with more looks like an affix."""
_PRODUCTIVITY_PENALTY: Final = 2
_VOWELS: Final = "aeo"


class RootFinder:
    """A root is long, is listed as a word by itself, and combines with few different morphs.

    >>> finder = RootFinder([("do",), ("un", "do"), ("un", "kind", "ness")])
    >>> [morpheme.type for morpheme in finder.analysis(("un", "kind", "ness"))]
    ['Prefix', 'Root', 'Suffix']
    """

    def __init__(self, words: Iterable[Morphs]) -> None:
        self._free: set[str] = set()
        pairs: set[tuple[str, str]] = set()
        for morphs in words:
            folded = [morph.casefold() for morph in morphs]
            pairs.update(pairwise(folded))
            if len(folded) == 1:
                self._free.add(folded[0])
        self._neighbours = Counter(morph for pair in pairs for morph in pair)

    def analysis(self, morphs: Morphs, *, is_compound: bool | None = None) -> Analysis:
        """The morphs with their types. ``is_compound`` is None where the list does not say."""
        ranked = sorted(range(len(morphs)), key=lambda at: -self._score(morphs[at]))
        if is_compound is None:
            roots = [ranked[0], *(at for at in ranked[1:] if self._is_free_root(morphs[at]))]
        else:
            roots = ranked[: 2 if is_compound else 1]
        return tuple(Morpheme(morph, _type(at, roots)) for at, morph in enumerate(morphs))

    def canonical(self, analysis: Analysis) -> Analysis:
        """The morphemes in lower case, with a root before a suffix spelt as its listed word."""
        following = [*(morpheme.type for morpheme in analysis[1:]), ""]
        return tuple(
            Morpheme(
                self._as_listed(text) if (kind, after) == (ROOT, SUFFIX) else text.casefold(), kind
            )
            for (text, kind), after in zip(analysis, following, strict=True)
        )

    def _as_listed(self, root: str) -> str:
        """*happy* for *happi*, *write* for *writ* and *run* for *runn*, if only that is listed."""
        root = root.casefold()
        if root in self._free or len(root) < 3:
            return root
        spellings = [root + vowel for vowel in _VOWELS]
        if root.endswith("i"):
            spellings.append(root[:-1] + "y")
        if root[-1] == root[-2]:
            spellings.append(root[:-1])
        listed = self._free.intersection(spellings)
        return listed.pop() if len(listed) == 1 else root

    def _score(self, morph: str) -> float:
        folded = morph.casefold()
        productivity = log2(1 + self._neighbours[folded] / _FAMILY_SIZE)
        return (
            min(len(morph), _LONG_ENOUGH)
            + _FREE_BONUS * (folded in self._free)
            - _PRODUCTIVITY_PENALTY * productivity
        )

    def _is_free_root(self, morph: str) -> bool:
        return (
            len(morph) > 2 and morph.casefold() in self._free and self._score(morph) > _FREE_BONUS
        )


def _type(at: int, roots: Sequence[int]) -> str:
    if at in roots:
        return ROOT
    return PREFIX if at < min(roots) else SUFFIX if at > max(roots) else INTERFIX
