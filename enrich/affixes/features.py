"""The features by which cuts are ranked. None names a letter or an affix of any language.

They are of two kinds: how a cut's suffix and change of stem recur in the resource at hand, and the
cut's shape in vowels and consonants. After any change, run ``tools/training/fit_suffix_model.py``.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from derigraph.enrich.affixes.cuts import OFFSETS, Cuts, Floats, Ints, total
from derigraph.enrich.affixes.letters import VOWELS, for_all, is_vowel, without_diacritics

_Column: TypeAlias = NDArray[np.floating] | NDArray[np.bool_]


def cut_features(cuts: Cuts) -> NDArray[np.float16]:
    """A row for each feature and a column for each cut. Half precision halves a load's memory."""
    after_vowel = np.array(list(map(is_vowel, cuts.letters)))[cuts.previous]
    features = chain(_recurrence(cuts, after_vowel), _attestation(cuts), _shape(cuts, after_vowel))
    return np.array([feature.astype(np.float16) for feature in features])


def _recurrence(cuts: Cuts, after_vowel: NDArray[np.bool_]) -> Iterator[_Column]:
    """How often, and in how many different surroundings, the suffix and the change occur."""
    words, suffix = cuts.words, cuts.suffix
    probability = cuts.expectation_maximisation()
    expected = probability * words
    with_ending, with_change, with_previous = (
        _pairs(suffix, other) for other in (cuts.ending, cuts.change, cuts.previous)
    )
    possible = total(suffix, words)
    as_suffix, as_ending, as_change = (
        total(group, expected) for group in (suffix, cuts.ending, cuts.change)
    )
    # The last four leave out the words in which the two halves of the cut support each other.
    for counts in (
        possible,
        as_suffix,
        as_ending,
        as_change,
        possible - total(with_previous, words),
        as_suffix - total(with_ending, expected),
        as_ending - total(with_ending, expected),
        as_change - total(with_change, expected),
    ):
        yield _relative(cuts, counts)
    yield probability
    yield np.log(possible) / 8
    yield np.log(possible / np.maximum(_of_shorter(cuts, possible), possible)) / 2
    yield as_suffix / possible
    yield as_change / total(cuts.change, words)
    for condition in (cuts.offset < 0, cuts.offset == 0, cuts.offset > 0, after_vowel):
        yield total(suffix, words * condition) / possible
    # As in Harris's successor variety: what precedes a whole suffix is hard to predict.
    for surroundings in (with_previous, with_change):
        share = total(surroundings, words) / possible
        entropy = total(suffix, -words * np.log(share)) / possible / 2
        yield from (share, _of_shorter(cuts, share), entropy)
        yield from (_of_shorter(cuts, entropy), _of_longer(cuts, entropy))


def _attestation(cuts: Cuts) -> Iterator[_Column]:
    """How often the suffix is all that a word adds, against its shorter and longer rivals."""
    is_all_added = cuts.offset == 0
    for condition in (is_all_added, is_all_added & cuts.keeps_base):
        counts = total(cuts.suffix, cuts.words * condition)
        yield _relative(cuts, counts)
        size: Floats = np.log1p(2 * counts)
        for neighbour in (_of_shorter, _of_longer):
            yield np.maximum(_highest(cuts, size, neighbour) - size, 0) / 4


def _shape(cuts: Cuts, after_vowel: NDArray[np.bool_]) -> Iterator[_Column]:
    offset = cuts.offset
    of_suffix = np.array([_suffix_shape(each) for each in cuts.suffixes], np.float32)
    endings, links = (for_all(without_diacritics, part) for part in zip(*cuts.changes, strict=True))
    of_change = np.array(list(map(_change_shape, endings, links)), np.float32)
    yield from (column[cuts.suffix] for column in of_suffix.T)
    yield from (column[cuts.change] for column in of_change.T)
    yield from (offset == each for each in OFFSETS)

    starts_with_vowel = of_suffix[:, 0][cuts.suffix] > 0
    yield from (after_vowel, after_vowel & starts_with_vowel, ~after_vowel & ~starts_with_vowel)
    yield from (cuts.keeps_base & (offset < 0), cuts.keeps_base & (offset > 0))
    yield from (starts_with_vowel & (offset == 0), starts_with_vowel & (offset > 0))

    is_doubled = cuts.previous == np.roll(cuts.previous, 1)
    yield from (is_doubled & (offset == 1), np.roll(is_doubled, -1) & (offset == 0))

    starts_with_shared_consonant = ((offset < 0) & ~starts_with_vowel).astype(np.float32)
    has_shared_consonant = np.maximum(
        starts_with_shared_consonant, _highest(cuts, starts_with_shared_consonant, _of_shorter)
    )
    yield starts_with_shared_consonant
    yield from (has_shared_consonant, has_shared_consonant * cuts.keeps_base)


def _suffix_shape(suffix: str) -> tuple[float, ...]:
    vowels = list(map(is_vowel, suffix))
    return (
        vowels[0],
        vowels[:2] == [True, True],
        vowels[:2] == [False, False],
        not any(vowels),
        len(suffix) == 1,
        min(len(suffix), 8) / 8,
    )


def _change_shape(ending: str, link: str) -> tuple[float, ...]:
    """The ending and the link come without diacritics."""
    return (
        not ending,
        min(len(ending), 5) / 5,
        ending[:1] in VOWELS,
        bool(link) and set(link) <= set(ending),
        bool(link) and VOWELS.issuperset(link),
        bool(link and ending) and (link[0] in VOWELS) == (ending[0] in VOWELS),
        len(link) > len(ending),
    )


def _relative(cuts: Cuts, counts: Floats) -> Floats:
    """The logarithm of each count against its junction's highest, whatever the resource's size."""
    logarithms: Floats = np.log(np.maximum(counts, 0) + 0.5, dtype=np.float32)
    return np.divide(cuts.less_highest(logarithms), 4, dtype=np.float32)


def _pairs(first: Ints, second: Ints) -> Ints:
    """A number for each distinct pair."""
    return np.unique(first * (second.max() + 1) + second, return_inverse=True)[1]


def _of_longer(cuts: Cuts, values: Floats) -> Floats:
    """The value of the cut whose suffix is a letter longer; 0 where there is none."""
    shifted = np.roll(values, 1)
    shifted[cuts.starts] = 0
    return shifted


def _of_shorter(cuts: Cuts, values: Floats) -> Floats:
    """The value of the cut whose suffix is a letter shorter; 0 where there is none."""
    shifted = np.roll(values, -1)
    shifted[cuts.starts - 1] = 0
    return shifted


def _highest(cuts: Cuts, values: Floats, neighbour: Callable[[Cuts, Floats], Floats]) -> Floats:
    """The highest value among all the longer cuts, or all the shorter ones."""
    highest = neighbour(cuts, values)
    for _ in range(len(OFFSETS) - 2):
        highest = np.maximum(highest, neighbour(cuts, highest))
    return highest
