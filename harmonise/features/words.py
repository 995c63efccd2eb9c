"""What the two words of an edge are like, each on its own, beside the resource's other words."""

from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import (
    WORD_CLASSES,
    EdgeSupport,
    Evidence,
    NamedValues,
)
from derigraph.harmonise.graph.arrays import Floats, Ints, Numbers, best_other, combine, total

_CITATION_SHARE: Final = 0.2
"""An ending that this share of a tag's words has is taken for inflection, as in an infinitive."""
_LARGE_FAMILY: Final = 60


class WordGroups:
    """The words that have a candidate edge, grouped by how they begin and end."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = e = evidence
        self._parts = {
            "last letter": e.endings[1],
            "last two letters": e.endings[2],
            "last three letters": e.endings[3],
            "last four letters": e.endings[4],
            "first two letters": e.beginnings[2],
            "first three letters": e.beginnings[3],
        }
        self._with_tag = {name: combine(part, e.word_class) for name, part in self._parts.items()}

    def unweighted(self) -> NamedValues:
        """The features that need no earlier pass."""
        yield from _letters(self._evidence)
        yield from _setting(self._evidence)
        yield from self._at_both_ends(self._of_each_word())

    def weighted(self, probabilities: Floats) -> NamedValues:
        """The features that rest on each edge's probability in the pass before."""
        e, size = self._evidence, len(self._evidence.lexemes)
        reverse = probabilities[e.reverse] * (e.reverse >= 0)
        attached = np.bincount(e.derived, probabilities, size)
        children = np.bincount(e.base, probabilities, size)
        yield "the base has a base of its own", attached[e.base] - reverse
        yield "the word has another base", attached[e.derived] - probabilities
        yield "other words from the base", np.log1p(np.abs(children[e.base] - probabilities))
        yield "words from the word", np.log1p(np.abs(children[e.derived] - reverse))
        yield from _paths(e, probabilities)
        yield from self._at_both_ends(
            (
                f"words like the {{}} have a base: {name}",
                (total(group, attached) - attached + 0.6) / (_others(group, e.linked) + 1),
            )
            for name, group in self._with_tag.items()
        )

    def _at_both_ends(self, features: NamedValues) -> NamedValues:
        for name, values in features:
            yield name.format("base"), values[self._evidence.base]
            yield name.format("word"), values[self._evidence.derived]

    def _of_each_word(self) -> NamedValues:
        e = self._evidence
        for code, name in enumerate(WORD_CLASSES):
            yield f"tag of the {{}}: {name}", (e.word_class == code) * 1.0
        capital = np.array([word.lemma[:1].isupper() for word in e.lexemes]) * e.linked
        usual = total(e.word_class, capital) / np.maximum(total(e.word_class, e.linked), 1)
        yield "the {} has a capital", capital - usual
        yield "the {} is spelt like a word with another tag", e.has_twin * 1.0
        shares = e.same_ending / (e.same_ending[0] + 3)
        yield "the {}'s ending is common: inflection", _inflection(e) * 1.0
        for letters in (1, 2, 3, 4):
            yield f"the {{}}'s ending is common: {letters}", np.sqrt(shares[letters])
        # A spelling that has two tags says nothing of which tag such spellings have.
        telling = e.linked * ~e.has_twin * 1.0
        prior = (total(e.word_class, telling) + 1) / (telling.sum() + 2)
        for name, part in self._parts.items():
            alike = _others(self._with_tag[name], telling) + 2 * prior
            share = alike / (_others(part, telling) + 2)
            yield f"the {{}}'s spelling is typical of its tag: {name}", np.log(share / prior)


def _others(groups: Ints, weights: Numbers) -> Floats:
    """For each item, the weight of the rest of its group."""
    return np.asarray(total(groups, weights) - weights)


def _inflection(e: Evidence) -> Ints:
    """For each word, how many of its last letters are usual for its tag."""
    return np.asarray((e.same_ending[1:] > _CITATION_SHARE * (e.same_ending[0] + 3)).sum(axis=0))


def _paths(e: Evidence, probabilities: Floats) -> NamedValues:
    """How the base stands to the word's other candidates."""
    skips, past_nearer, sibling, below = np.zeros((4, len(e.base)))
    for upper, lower, shortcut in e.triangles():
        step, nearer = probabilities[upper], e.shared[lower] > e.shared[shortcut]
        skips[shortcut] += step * probabilities[lower]
        past_nearer[shortcut] = np.maximum(past_nearer[shortcut], step * nearer)
        sibling[lower] += step * probabilities[shortcut]
        below[lower] += step * nearer
    yield "skips a word in between: by the earlier pass", skips
    yield "skips a word in between: one that shares more letters", past_nearer
    yield "base comes from a rival: the likely one", sibling
    yield "base comes from a rival: one that shares fewer letters", below


def _letters(e: Evidence) -> NamedValues:
    for name, letters in (
        ("letters cut from the front", e.cut_front),
        ("letters cut from the end", e.cut_end),
        ("letters added at the front", e.added_front),
        ("letters added at the end", e.added_end),
    ):
        yield f"{name}: count", np.log1p(letters.clip(max=12))
        yield f"{name}: none", letters == 0
        yield f"{name}: one", letters == 1
    yield "length of the shared stem", np.log1p(e.stem.clip(max=15))
    yield "length of the base", np.log(e.base_length.clip(max=20))
    yield "length of the word", np.log(e.length.clip(max=20))
    yield "base is shorter: letters", (e.length - e.base_length).clip(-4, 4)
    yield "base is shorter: equal", e.length == e.base_length
    inflection = _inflection(e)
    cut, added = e.cut_end - inflection[e.base], e.added_end - inflection[e.derived]
    yield "letters cut from the end: past the inflection", np.log1p(cut.clip(0, 8))
    yield "letters added at the end: past the inflection", np.log1p(added.clip(0, 8))
    yield (
        "a rival shares a longer stem: letters",
        (best_other(e.derived, e.shared.astype(np.float64), 0) - e.shared).clip(-3, 3),
    )
    yield "a rival is more similar", best_other(e.derived, e.similarity, 0) - e.similarity
    yield "same tag", (e.word_class[e.base] == e.word_class[e.derived]) & (e.word_class[e.base] > 0)


def _setting(e: Evidence) -> NamedValues:
    """What the source says of an edge, and of its family.

    Nothing here is the same for a whole resource: a network would learn to tell its training
    resources apart by such a value, and then misjudge a new one.
    """
    for support in EdgeSupport:
        yield f"what the source says: {support.name.lower()}", e.support == support
    family = e.candidates.family
    words = np.bincount(e.candidates.family_of_word)[family]
    pairs = total(family, np.where(e.reverse >= 0, 0.5, 1))
    yield "size of the family: words", np.log(words.clip(max=_LARGE_FAMILY))
    yield "size of the family: no spare pair", pairs < words
