"""Candidate bases in a family that the source gives as a bare list of words."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import permutations
from typing import Final

from rapidfuzz.distance import Indel

from derigraph.model.spelling import fold

COMPLETE_UP_TO: Final = 30
"""In a family of up to this many words, every word is a candidate base of every other."""
SHORTLIST: Final = 12
"""How many candidate bases a word gets in a larger family."""

_WINDOW: Final = 6
_ENDING: Final = 3
_LONGEST_STEM: Final = 40


def family_pairs(lemmas: Sequence[str]) -> list[tuple[int, int]]:
    """The (base, derived) pairs worth scoring, as positions in ``lemmas``."""
    if len(lemmas) <= COMPLETE_UP_TO:
        return list(permutations(range(len(lemmas)), 2))
    return shortlisted_pairs(lemmas, SHORTLIST)


def shortlisted_pairs(lemmas: Sequence[str], limit: int) -> list[tuple[int, int]]:
    """The ``limit`` likeliest bases of each word, found without comparing all pairs."""
    forms = [fold(lemma) for lemma in lemmas]
    pools: list[set[int]] = [set() for _ in forms]
    for base, derived in _neighbours(forms):
        pools[derived].add(base)
    for base, derived in _neighbours([form[::-1] for form in forms]):
        pools[derived].add(base)
    for base, derived in _shared_stems(forms):
        pools[derived].add(base)
    return [
        (-negated, derived)
        for derived, pool in enumerate(pools)
        for _, negated in nlargest(
            limit, [(_fit(forms[base], forms[derived]), -base) for base in pool - {derived}]
        )
    ]


def _fit(base: str, derived: str) -> int:
    """Letters that the two share, less those that only the base has."""
    shared = Indel.similarity(base, derived) // 2
    return shared - 2 * (len(base) - shared)


def _neighbours(forms: Sequence[str]) -> Iterator[tuple[int, int]]:
    order = sorted(range(len(forms)), key=forms.__getitem__)
    for rank, derived in enumerate(order):
        for base in order[max(0, rank - _WINDOW) : rank + _WINDOW + 1]:
            yield base, derived


def _shared_stems(forms: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Pairs where the derived word holds the base, bar a short ending."""
    stems: dict[str, list[int]] = {}
    for cut in range(_ENDING + 1):
        for at, form in enumerate(forms):
            if len(form) - cut > 1:
                owners = stems.setdefault(form[: len(form) - cut], [])
                if len(owners) < _WINDOW:
                    owners.append(at)
    for derived, form in enumerate(forms):
        for start in range(len(form)):
            for end in range(start + 2, min(len(form), start + _LONGEST_STEM) + 1):
                for base in stems.get(form[start:end], ()):
                    yield base, derived
