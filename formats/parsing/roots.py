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

_LONG_ENOUGH: Final = 5
"""Beyond this many letters, length makes a morph no likelier to be a root."""
_FREE_BONUS: Final = 3
_FAMILY_SIZE: Final = 8
"""A root may well have this many different neighbours. A morph with more looks like an affix."""
_PRODUCTIVITY_PENALTY: Final = 2
_VOWELS: Final = "aeo"


class RootFinder:
    """A root is long, is listed as a word by itself, and combines with few different morphs.

    >>> finder = RootFinder([("do",), ("un", "do"), ("kind",), ("un", "kind", "ness")])
    >>> untyped = tuple(Morpheme(morph, "") for morph in ("un", "kind", "ness"))
    >>> [morpheme.type for morpheme in finder.analysis(untyped)]
    ['Prefix', 'Root', 'Suffix']
    """

    def __init__(self, words: Iterable[Sequence[str]]) -> None:
        self._free: set[str] = set()
        pairs: set[tuple[str, str]] = set()
        for morphs in words:
            folded = [morph.casefold() for morph in morphs]
            pairs.update(pairwise(folded))
            if len(folded) == 1:
                self._free.add(folded[0])
        self._neighbours = Counter(morph for pair in pairs for morph in pair)

    def analysis(self, given: Analysis, *, is_compound: bool | None = None) -> Analysis:
        """The morphs with the types that they lack. ``is_compound`` is None where it is unknown."""
        morphs = [morpheme.text for morpheme in given]
        untyped = (at for at, morpheme in enumerate(given) if not morpheme.type)
        if not (ranked := sorted(untyped, key=lambda at: -self._score(morphs[at]))):
            return given
        if is_compound is None:
            roots = [ranked[0], *(at for at in ranked[1:] if self._is_free_root(morphs[at]))]
        else:
            roots = ranked[: 2 if is_compound else 1]
        return tuple(
            Morpheme(text, kind or type_by_position(at, roots))
            for at, (text, kind) in enumerate(given)
        )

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


def type_by_position(at: int, roots: Sequence[int]) -> str:
    """The type of a word's morph, given the positions of its roots."""
    if at in roots:
        return ROOT
    return PREFIX if at < min(roots) else SUFFIX if at > max(roots) else INTERFIX
