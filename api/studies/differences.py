"""Where two sets of trees give a word different bases. It serves resources and single families."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from derigraph.model.forest import NO_PARENT
from derigraph.model.identity import Mention, WordIndex


class DifferenceKind(StrEnum):
    """How two resources differ over one word."""

    OTHER_BASE = "other base"
    """Neither lists the other's choice. One of them may make the word a root."""
    REVERSED = "reversed"
    """The word's base in one is derived from it in the other."""
    SECONDARY = "secondary in the other"
    """The base in one is a secondary base in the other: the trees differ more than the sources."""
    MISSING = "missing"
    """Only one has the word."""


@dataclass(frozen=True)
class Trees:
    """One side of a comparison. A word is a position in ``words``."""

    words: Sequence[Mention]
    parents: Sequence[int]
    secondary: Collection[tuple[int, int]]
    """The (base, derived) pairs of the secondary and compound edges."""
    lemids: Sequence[str]
    """They tell homonyms apart where the two sides are versions of one resource."""


class Mismatch(NamedTuple):
    """A word of one side, and the words of the other side that it may be; none if it is missing."""

    kind: DifferenceKind
    word: int
    counterparts: list[int]


class Alignment:
    """For each word of two sides, the words of the other side that it may be."""

    def __init__(self, first: Trees, second: Trees) -> None:
        self.first, self.second = first, second
        self.forwards = _counterparts(first, second)
        self.backwards = _counterparts(second, first)
        # German Essen is not essen, so case is ignored only between words that are left over.
        lone_first, lone_second = _unmatched(self.forwards), _unmatched(self.backwards)
        _match_any_case(first, lone_first, second, lone_second, self.forwards)
        _match_any_case(second, lone_second, first, lone_first, self.backwards)

    def mismatches(self) -> Iterator[Mismatch]:
        """The words of the first side that the second lacks, or derives otherwise.

        A word that may be several homonyms differs only if it differs from them all.
        """
        for word, counterparts in enumerate(self.forwards):
            if not counterparts:
                yield Mismatch(DifferenceKind.MISSING, word, [])
            elif not any(self._same_base(word, other) for other in counterparts):
                closest = self._closest_first(word)
                yield Mismatch(self._kind(word, closest[0]), word, closest)

    def only_in_second(self) -> list[int]:
        """The words of the second side that the first lacks."""
        return _unmatched(self.backwards)

    def base_in_first(self, word: int, base: int) -> int | None:
        """The word of the first side that stands for the second's ``base`` of a ``word``, if any.

        One that fits several homonyms stands only for the one that it is closest to.
        """
        fitting = [
            each for each in self.backwards[base] if each != word and self._stands_for(each, base)
        ]
        offered = [each for each in fitting if (each, word) in self.first.secondary]
        return next(iter(offered or fitting), None)

    def _stands_for(self, word: int, other: int) -> bool:
        return other not in self._closest_first(word)[1:]

    def _closest_first(self, word: int) -> list[int]:
        def distance(other: int) -> tuple[bool, bool]:
            unrelated = self._kind(word, other) is DifferenceKind.OTHER_BASE
            return not self._same_base(word, other), unrelated

        counterparts = self.forwards[word]
        return sorted(counterparts, key=distance) if len(counterparts) > 1 else counterparts

    def _same(self, word: int, other: int) -> bool:
        if NO_PARENT in (word, other):
            return False
        return other in self.forwards[word] or word in self.backwards[other]

    def _same_base(self, word: int, other: int) -> bool:
        base, other_base = self.first.parents[word], self.second.parents[other]
        return base == other_base == NO_PARENT or self._same(base, other_base)

    def _kind(self, word: int, other: int) -> DifferenceKind:
        base, other_base = self.first.parents[word], self.second.parents[other]
        base_there = self.forwards[base] if base != NO_PARENT else []
        other_base_here = self.backwards[other_base] if other_base != NO_PARENT else []
        if any(self._same(word, self.second.parents[each]) for each in base_there) or any(
            self._same(self.first.parents[each], other) for each in other_base_here
        ):
            return DifferenceKind.REVERSED
        if any((each, other) in self.second.secondary for each in base_there) or any(
            (each, word) in self.first.secondary for each in other_base_here
        ):
            return DifferenceKind.SECONDARY
        return DifferenceKind.OTHER_BASE


def _counterparts(side: Trees, other: Trees) -> list[list[int]]:
    index = WordIndex(other.words)
    found = [index.find(word) for word in side.words]
    for word, homonyms in enumerate(found):
        if len(homonyms) > 1 and (lemid := side.lemids[word]):
            found[word] = [each for each in homonyms if other.lemids[each] == lemid] or homonyms
    return found


def _unmatched(counterparts: Sequence[Sequence[int]]) -> list[int]:
    return [word for word, found in enumerate(counterparts) if not found]


def _match_any_case(
    side: Trees, lone: list[int], other: Trees, lone_others: list[int], found: list[list[int]]
) -> None:
    index = WordIndex(other.words[each] for each in lone_others)
    for word in lone:
        found[word] = [lone_others[at] for at in index.find(side.words[word], any_case=True)]
