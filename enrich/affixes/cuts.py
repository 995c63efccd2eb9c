"""The places where a word's suffix may begin.

A word is its base, less an ending, plus a link, plus a suffix. *happy* → *happiness* can be cut as
happ(y) + iness, happ(y) + i + ness, hap(py) + piness, and so on. The right cut is the one whose
suffix recurs after many stems, and whose change of stem (y → i) recurs before many suffixes.
"""

from collections.abc import Callable, Mapping
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Ints = NDArray[np.intp]
_Span = tuple[int, int]

CONTEXT: Final = 4
"""Letters of the stem that are looked at. All but the first may belong to the suffix."""
LONGEST_LINK: Final = 3
OFFSETS: Final = range(1 - CONTEXT, LONGEST_LINK + 1)
"""Where a suffix may start, counted from the end of the stem."""
_LONGEST_TEXT: Final = 1 << 30
_EM_ROUNDS: Final = 6


class Junction(NamedTuple):
    """Where a word parts from its base: ``happ``, ``y`` and ``iness``."""

    context: str
    """The last letters of the shared stem."""
    dropped: str
    added: str

    def suffixes(self) -> list[str]:
        """The possible suffixes, longest first."""
        tail = self.context + self.added
        last = len(self.context) + min(len(self.added) - 1, LONGEST_LINK)
        return [tail[at:] for at in range(1, last + 1)]


class Cuts:
    """All cuts of all junctions, in the order of ``Junction.suffixes``, as parallel arrays.

    ``suffix``, ``change`` (an ending and a link), ``ending`` and ``previous`` (the letter before
    the suffix) are numbers, equal where the strings are. ``suffixes``, ``changes`` and ``letters``
    have the strings.
    """

    def __init__(self, junctions: Mapping[Junction, int]) -> None:
        """``junctions`` gives the number of words that have each."""
        contexts, dropped, added = zip(*junctions, strict=True)
        shared, extra = (np.array(list(map(len, texts))) for texts in (contexts, added))
        offsets = np.array(OFFSETS)
        junction, column = np.nonzero((offsets > -shared[:, None]) & (offsets < extra[:, None]))
        self.junction: Ints = junction
        self.offset: Ints = offsets[column]
        """Negative where the suffix begins within the shared letters; else the link's length."""
        self.starts: Ints = np.flatnonzero(np.diff(junction, prepend=-1))
        """The position of each junction's first cut."""
        self.words: Floats = np.array(list(junctions.values()), np.float32)[junction]
        self.keeps_base = np.array([not ending for ending in dropped])[junction]
        """Whether the word contains the end of its base unchanged."""

        def numbered(texts: pa.Array, span: Callable[[int], _Span]) -> tuple[Ints, list[str]]:
            pieces = (pc.utf8_slice_codeunits(texts, *span(CONTEXT + int(at))) for at in offsets)
            found = pa.concat_arrays(pieces).take(column * len(junctions) + junction)
            encoded = found.dictionary_encode()
            return encoded.indices.to_numpy().astype(np.intp), encoded.dictionary.to_pylist()

        # With every context padded to one length, Arrow cuts all the words at once.
        padded = pc.utf8_lpad(pa.array(contexts), CONTEXT)
        of_base, of_word = (
            pc.binary_join_element_wise(padded, pa.array(rest), "") for rest in (dropped, added)
        )
        self.suffix, self.suffixes = numbered(of_word, lambda cut: (cut, _LONGEST_TEXT))
        self.previous, self.letters = numbered(of_word, lambda cut: (cut - 1, cut))
        self.ending, endings = numbered(of_base, lambda cut: (min(cut, CONTEXT), _LONGEST_TEXT))
        link, links = numbered(of_word, lambda cut: (CONTEXT, max(cut, CONTEXT)))
        changes, self.change = np.unique(self.ending * len(links) + link, return_inverse=True)
        self.changes = [(endings[at // len(links)], links[at % len(links)]) for at in changes]

    def best(self, scores: Floats) -> Ints:
        """The position of each junction's first cut with the highest score."""
        highest = np.flatnonzero(self.less_highest(scores) == 0)
        return highest[np.searchsorted(highest, self.starts)]

    def less_highest(self, values: Floats) -> Floats:
        """Each value less the highest of its junction."""
        highest: Floats = np.maximum.reduceat(values, self.starts)
        return values - highest[self.junction]

    def softmax(self, scores: Floats) -> Floats:
        """Scores as probabilities that sum to 1 within each junction."""
        odds: Floats = np.exp(self.less_highest(scores))
        sums: Floats = np.add.reduceat(odds, self.starts)
        return odds / sums[self.junction]

    def expectation_maximisation(self) -> Floats:
        """The probability of each cut, if suffixes and changes of stem are independent."""
        prior: Floats = -np.abs(self.offset).astype(np.float32)
        probabilities = self.softmax(prior)
        for _ in range(_EM_ROUNDS):
            expected = probabilities * self.words
            support = total(self.suffix, expected) * total(self.change, expected)
            probabilities = self.softmax((np.log(support + 1e-9) + prior / 2).astype(np.float32))
        return probabilities


def total(groups: Ints, values: Floats) -> Floats:
    """For each cut, the sum of the values in its group."""
    return np.bincount(groups, values).astype(np.float32)[groups]
