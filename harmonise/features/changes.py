"""How often an edge's change of spelling recurs in the resource, and which way it tends to run.

In a list of words every change is offered as often as its reverse, so bare counts say nothing of
direction. They are therefore weighted by the probabilities of an earlier pass: once *-ness* is
mostly seen to be added, and not cut, the doubtful pairs can follow the clear ones.

A feature's name is "topic: detail". An explanation adds up the features of each topic.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

import numpy as np

from derigraph.harmonise.features.evidence import Evidence, Facet, NamedValues
from derigraph.harmonise.graph.arrays import (
    Flags,
    Floats,
    Ints,
    Numbers,
    best,
    best_other,
    combine,
    total,
)

_PLENTY: Final = 500
"""Counts stop here, so that a resource far larger than the training data looks like it."""


class _Change(NamedTuple):
    """One way to say that two edges make the same change. Each array has an entry for each edge."""

    name: str
    code: Ints
    reverse_code: Ints
    """The code that the edge would have if it ran the other way."""
    code_and_word: Ints
    reverse_is_counted: Flags
    """Whether the edge's own reverse is a candidate, and has ``reverse_code``."""

    def elsewhere(self, weights: Floats) -> Floats:
        """The weight of the edges that make this change to arrive at other words."""
        return np.maximum(total(self.code, weights) - total(self.code_and_word, weights), 0)

    def reversed_elsewhere(self, weights: Floats, reverse: Ints) -> Floats:
        """The weight of the edges that undo this change, bar the edge's own reverse."""
        sums = np.bincount(self.code, weights, self.reverse_code.max(initial=0) + 1)[
            self.reverse_code
        ]
        return np.maximum(sums - weights[reverse] * self.reverse_is_counted, 0)


class Changes:
    """The candidate edges, grouped by the change that they make, from exactly to loosely."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._changes = list(_find_changes(evidence))
        ones = np.ones(len(evidence.base))
        self._offered = [change.elsewhere(ones).astype(np.float32) for change in self._changes]

    def unweighted(self) -> NamedValues:
        """The features that need no earlier pass."""
        for change, offered in zip(self._changes, self._offered, strict=True):
            yield f"{change.name}: candidates", _size(offered)
        # Nearly every word in -ness has an adjective, but few adjectives have a word in -ness.
        e, exact = self._evidence, self._offered[0]
        for name, words in zip(("base", "word"), _words_with_affixes(e), strict=True):
            yield f"words that end like the {name}: count", _size(words)
            yield f"words that end like the {name}: paired", np.log((exact + 0.5) / (words + 1))

        yield from _implications(e, self._changes[0].code)

    def weighted(self, probabilities: Floats) -> NamedValues:
        """The features that rest on each edge's probability in the pass before."""
        e = self._evidence
        for change, offered in zip(self._changes, self._offered, strict=True):
            kept = change.elsewhere(probabilities)
            undone = change.reversed_elsewhere(probabilities, e.reverse)
            yield f"{change.name}: kept", _size(kept)
            yield f"{change.name}: runs this way", (kept - undone) / (kept + undone + 1)
            yield f"{change.name}: share kept", (kept + 0.3) / (offered + 1)
            if change is self._changes[0]:
                strength = _size(kept)
                rival = best_other(e.derived, strength, 0)
                yield f"{change.name}: kept, for the best rival", rival
                yield f"{change.name}: kept, the other way", _size(undone)
                into = np.zeros(len(e.lexemes))
                into[e.derived] = best(e.derived, strength)
                yield f"{change.name}: kept, for the base's best base", into[e.base]


def _size(counts: Numbers) -> Floats:
    return np.asarray(np.log1p(np.minimum(counts, _PLENTY), dtype=np.float64))


def _find_changes(e: Evidence) -> Iterator[_Change]:
    """Each array here describes the base of every edge, and then the word of every edge."""
    words = np.concatenate([e.base, e.derived])
    front = _joined(e.affixes["cut_prefix"], e.affixes["prefix"])
    end = _joined(e.affixes["cut_suffix"], e.affixes["suffix"])
    has_front = np.concatenate([e.cut_front, e.added_front]).clip(max=1)
    has_end = np.concatenate([e.cut_end, e.added_end]).clip(max=1)
    tag = e.word_class[words]
    last2, last3 = e.endings[2][words], e.endings[3][words]
    affixes, tag_and_side = combine(front, end), combine(tag, has_front)
    exact, suffix = combine(affixes, tag), combine(end, tag_and_side)
    prefix, sides = combine(front, tag, has_end), combine(tag_and_side, has_end)
    ending = combine(last2, tag_and_side)
    for name, of_base, of_word in (
        ("the same change elsewhere", exact, exact),
        ("the same change with any tags", affixes, affixes),
        ("the same change of suffix", suffix, suffix),
        ("the same change of prefix", prefix, prefix),
        ("the same affixes added", tag, exact),
        ("the same affixes cut", exact, tag),
        ("the same pair of endings", ending, combine(last3, tag_and_side)),
        ("the same affixes, and last letters of the word", exact, combine(exact, last3)),
        ("the base's tag for words with this ending", tag_and_side, combine(last3, sides)),
        ("the same pair of tags", sides, sides),
    ):
        codes = combine(of_base, np.roll(of_word, len(e.base)))
        code, reverse_code = codes.reshape(2, -1)
        counted = (e.reverse >= 0) & (code[e.reverse] == reverse_code)
        yield _Change(name, code, reverse_code, combine(code, e.derived), counted)


def _implications(e: Evidence, change: Ints) -> NamedValues:
    """Of the words that end like this one, the share that are offered this change.

    A true base is there for nearly all of them, and a grandparent or a sibling only for some.
    """
    for letters in (3, 5):
        for name, words in (("word", e.derived), ("base", e.base)):
            offered = total(combine(change, e.endings[letters][words])) - 1
            share = np.minimum(offered / (e.same_ending[letters, words] + 2), 1)
            topic = f"words that end like the {name}"
            yield f"{topic}: {letters} letters, paired", np.sqrt(share)
            if name == "word":
                rival = best_other(e.derived, share, 0)
                yield f"{topic}: {letters} letters, paired by a rival", np.sqrt(rival)


def _joined(first: Facet, second: Facet) -> Ints:
    """Both facets' values, one after the other, numbered alike."""
    numbers = Facet.of([*first.names, *second.names]).codes
    return np.append(numbers[first.codes], numbers[second.codes + len(first.names)])


def _words_with_affixes(e: Evidence) -> Iterator[Floats]:
    """For the base, then the word: how many others of its tag end in what it does not share."""
    for words, letters in ((e.base, e.cut_end), (e.derived, e.added_end)):
        yield e.same_ending[np.minimum(letters, len(e.same_ending) - 1), words]
