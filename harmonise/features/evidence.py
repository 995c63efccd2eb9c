"""What features are made from: the spelling, tags and place in the graph of each edge."""

from collections.abc import Hashable, Iterable, Iterator
from enum import IntEnum
from functools import cached_property
from itertools import count
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, best, combine, total
from derigraph.harmonise.graph.candidates import IMPLIED, Candidates
from derigraph.model.spelling import fold, longest_common_substring

NamedValues = Iterator[tuple[str, NDArray[Any]]]
"""Features, each as its name and its value on every edge."""

WORD_CLASSES: Final = ("unknown", "NOUN", "ADJ", "VERB", "ADV", "other")
_CLASS_OF_TAG: Final = {"": "unknown", "X": "unknown", "PROPN": "NOUN", "AUX": "VERB"}
_LONGEST_ENDING: Final = 7
_LONGEST_BEGINNING: Final = 3

_RIVALS: Final = 10
"""An edge is compared with this many of a word's likeliest candidates, to keep work linear."""
_MOSTLY: Final = 0.9
_FEW_FAMILIES: Final = 20
_FEW_PAIRS: Final = 10
_SHARES_WITH_THE_BASE: Final = (0.6, 0.8)
_SHARES_WITH_THE_STEM: Final = (0.5, 0.7)
"""Between each two shares, the evidence for siblings fades out or in."""
_USUAL_CUTS: Final = (1.3, 1.65)
"""The mean of a family's least cut, in letters: at most in whole families (Finnish has 1.2), and
in those that lack three quarters of their bases."""


class EdgeSupport(IntEnum):
    """How much the source says of an edge."""

    DIRECTED = 0
    UNDIRECTED = 1
    """It offers the pair both ways."""
    LISTED = 2
    """It only puts the two words in one family."""


class Facet(NamedTuple):
    """A categorical value for each edge or word, such as its suffix, as a position in ``names``."""

    codes: Ints
    names: list[str]

    @classmethod
    def of(cls, values: Iterable[Hashable]) -> "Facet":
        """Number the distinct values in order of appearance."""
        listed = list(values)
        numbers = dict(zip(dict.fromkeys(listed), count()))
        codes = np.fromiter(map(numbers.__getitem__, listed), np.int64, len(listed))
        return cls(codes, list(map(str, numbers)))

    def at(self, positions: Ints) -> "Facet":
        """The values at these positions: of each edge's base, say."""
        return Facet(self.codes[positions], self.names)


class Evidence:
    """Arrays with an entry for each edge. Lengths count the letters of the folded words.

    The stem is the longest common substring; the four affixes are what lies on either side of it.
    """

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.base, self.derived = candidates.base, candidates.derived
        self.lexemes = candidates.network.lexemes
        self.forms = [fold(lexeme.lemma) for lexeme in self.lexemes]
        lengths = np.array([max(len(form), 1) for form in self.forms], dtype=np.int64)
        self.base_length, self.length = lengths[self.base], lengths[self.derived]
        self._spans = np.fromiter(
            (longest_common_substring(*pair) for pair in self._pairs()),
            np.dtype((np.int64, 3)),
            len(candidates),
        )
        self.cut_front, self.added_front, self.stem = self._spans.T
        self.cut_end = self.base_length - self.cut_front - self.stem
        self.added_end = self.length - self.added_front - self.stem
        self.prefixed = (self.added_front > 0) & (self.cut_front == 0)
        self.shared = self.shared_letters(self.forms)
        self.similarity: Floats = 2 * self.shared / (self.base_length + self.length)
        self.reverse = candidates.find(self.derived, self.base)
        self.pos = Facet.of(lexeme.pos for lexeme in self.lexemes)

    def shared_letters(self, spellings: list[str]) -> Ints:
        """The length of the longest common subsequence, given a spelling of each word."""
        texts = np.array(spellings, dtype=object)
        bases, deriveds = texts[self.base].tolist(), texts[self.derived].tolist()
        return np.asarray(cpdist(bases, deriveds, scorer=LCSseq.similarity), dtype=np.int64)

    @cached_property
    def support(self) -> Ints:
        """The EdgeSupport of each edge."""
        candidates = self.candidates
        words = np.bincount(candidates.family_of_word)[candidates.family]
        complete = total(candidates.family) == words * (words - 1)
        # Where nearly every family offers every pair, the edges only spell out a list of words.
        weights = 1 / total(candidates.family) * (words > 2)
        spelt_out = weights[complete].sum() > _MOSTLY * weights.sum()
        listed = (candidates.relation == IMPLIED) | (complete & spelt_out)
        stated = np.where(self.reverse >= 0, EdgeSupport.UNDIRECTED, EdgeSupport.DIRECTED)
        return np.where(listed, EdgeSupport.LISTED, stated)

    @cached_property
    def affixes(self) -> dict[str, Facet]:
        """What the base loses and the derived word gains, at the front and at the end."""
        forms = self.forms

        def slices(words: Ints, starts: Ints, ends: Ints) -> Facet:
            spans = zip(words.tolist(), starts.tolist(), ends.tolist(), strict=True)
            return Facet.of(forms[word][start:end] for word, start, end in spans)

        zero = np.zeros_like(self.stem)
        return {
            "cut_prefix": slices(self.base, zero, self.cut_front),
            "cut_suffix": slices(self.base, self.cut_front + self.stem, self.base_length),
            "prefix": slices(self.derived, zero, self.added_front),
            "suffix": slices(self.derived, self.added_front + self.stem, self.length),
        }

    @cached_property
    def word_class(self) -> Ints:
        """For each word, its position in WORD_CLASSES."""
        names = (_CLASS_OF_TAG.get(tag, tag) for tag in self.pos.names)
        classes = [WORD_CLASSES.index(name if name in WORD_CLASSES else "other") for name in names]
        return np.array(classes, dtype=np.int64)[self.pos.codes]

    @cached_property
    def linked(self) -> Flags:
        """For each word, whether it is in any candidate edge."""
        return np.bincount(np.append(self.base, self.derived), minlength=len(self.lexemes)) > 0

    @cached_property
    def same_spelling(self) -> Flags:
        """For each edge, whether its two words are spelt alike."""
        return np.asarray((self.stem == self.length) & (self.stem == self.base_length))

    @cached_property
    def two_way_conversion(self) -> Flags:
        """For each edge, whether it is a conversion whose direction the source leaves open."""
        other_tag = self.pos.codes[self.base] != self.pos.codes[self.derived]
        return np.asarray(self.same_spelling & other_tag & (self.reverse >= 0))

    @cached_property
    def noun_and_verb(self) -> Flags:
        """For each edge, whether it joins a noun and a verb, either way round."""
        noun, verb = (self.word_class == WORD_CLASSES.index(tag) for tag in ("NOUN", "VERB"))
        return np.asarray(
            noun[self.base] & verb[self.derived] | verb[self.base] & noun[self.derived]
        )

    @cached_property
    def skips_a_step(self) -> Flags:
        """For each edge, whether a third word lies plainly between: učit, učitel, učitelka."""
        skips = np.zeros(len(self.base), dtype=np.bool_)
        for upper, lower, shortcut in self.triangles():
            middle = self.base_length[lower]
            between = (self.base_length[upper] <= middle) & (middle < self.length[lower])
            gained, cut = self.stem[lower] - self.stem[shortcut], middle - self.stem[lower]
            skips[shortcut[between & (gained >= np.maximum(cut, 1))]] = True
        return skips

    @cached_property
    def siblings(self) -> Floats:
        """For each edge, from 0 to 1: how surely it swaps one suffix for another on a listed stem.

        *Socialise* is no base of *socialist*: many pairs like *social*, *socialist* have no such
        verb, while most pairs like *socialise*, *socialist* have such a stem.
        """
        change = combine(*(facet.codes for facet in self.affixes.values()))
        upper, lower, shortcut = map(np.concatenate, zip(*self.triangles(), strict=True))
        suffixed = (self.cut_front + self.added_front == 0) & (self.base_length < self.length)
        swapped = (self.cut_end > 0) & (self.length <= self.base_length)
        fits = suffixed[upper] & suffixed[shortcut] & swapped[lower]
        fits &= self.cut_end[shortcut] <= self.cut_end[upper]
        lower, shortcut = lower[fits], shortcut[fits]
        with_the_base = total(combine(change[shortcut], change[lower])) + _FEW_PAIRS
        share = with_the_base / (total(change)[shortcut] + _FEW_PAIRS)
        needless = np.zeros(len(self.base))
        np.maximum.at(needless, lower, np.interp(share, _SHARES_WITH_THE_BASE, (1, 0)))
        with_the_stem = total(change, needless > 0) / total(change)
        return needless * np.interp(with_the_stem, _SHARES_WITH_THE_STEM, (0, 1))

    @cached_property
    def missing_bases(self) -> float:
        """From 0 to 1: how surely the listed families lack most of their bases.

        A family with its base has a pair in which the base loses little more than an inflection.
        Without, there are only siblings such as *erogatore* and *erogazione*.
        """
        listed = self.support == EdgeSupport.LISTED
        family, cut = self.candidates.family[listed], (self.base_length - self.stem)[listed]
        least = -best(family, -cut.clip(max=6) * 1.0)[np.unique(family, return_index=True)[1]]
        return float(np.interp(least.sum() / (len(least) + _FEW_FAMILIES), _USUAL_CUTS, (0, 1)))

    @cached_property
    def has_twin(self) -> Flags:
        """For each word, whether a candidate edge joins it to a word that is spelt alike."""
        twins = np.append(self.base[self.same_spelling], self.derived[self.same_spelling])
        return np.bincount(twins, minlength=len(self.lexemes)) > 0

    @cached_property
    def endings(self) -> list[Ints]:
        """Item n numbers the words by their last n letters."""
        return _number_by_start([form[::-1] for form in self.forms], _LONGEST_ENDING)

    @cached_property
    def beginnings(self) -> list[Ints]:
        """Item n numbers the words by their first n letters."""
        return _number_by_start(self.forms, _LONGEST_BEGINNING)

    @cached_property
    def same_ending(self) -> Floats:
        """Row n counts, for each word, the linked words of its class that share n last letters."""
        groups = (combine(ending, self.word_class) for ending in self.endings)
        return np.array([total(group, self.linked) - self.linked for group in groups])

    def rivals(self) -> Iterator[tuple[Ints, Ints]]:
        """In batches: edges, and for each another edge into the same word."""
        for into in self._likeliest:
            other = into[self.derived]
            edges = np.flatnonzero((other >= 0) & (other != np.arange(len(other))))
            yield edges, other[edges]

    def triangles(self) -> Iterator[tuple[Ints, Ints, Ints]]:
        """In batches: the edges a → b, b → c and a → c."""
        for into in self._likeliest:
            lower = np.flatnonzero(into[self.base] >= 0)
            upper = into[self.base[lower]]
            shortcut = self.candidates.find(self.base[upper], self.derived[lower])
            closed = shortcut >= 0
            yield upper[closed], lower[closed], shortcut[closed]

    @cached_property
    def _likeliest(self) -> Ints:
        """Row k holds each word's k-th most similar candidate edge, or -1."""
        order = np.lexsort((-self.similarity, self.derived))
        words = self.derived[order]
        rank = np.arange(len(order)) - np.searchsorted(words, words)
        table = np.full((_RIVALS, len(self.lexemes)), -1, dtype=np.int64)
        table[rank[rank < _RIVALS], words[rank < _RIVALS]] = order[rank < _RIVALS]
        return table

    def _pairs(self) -> Iterator[tuple[str, str]]:
        for base, derived in zip(self.base.tolist(), self.derived.tolist(), strict=True):
            yield self.forms[base], self.forms[derived]


def _number_by_start(forms: list[str], longest: int) -> list[Ints]:
    """For each n up to ``longest``, numbers that are equal where the first n letters are."""
    letters = np.array(forms, dtype=f"U{longest}").view(np.uint32).reshape(-1, longest)
    numbers = [np.zeros(len(forms), dtype=np.int64)]
    for letter in letters.T.astype(np.int64):
        numbers.append(combine(numbers[-1], letter))
    return numbers
