"""Whether two words are alike by more than chance, where no source says that they are related."""

import math
from itertools import chain
from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import WORD_CLASSES, Evidence, NamedValues
from derigraph.harmonise.graph.arrays import Floats, Ints, Numbers, best_other, combine, total
from derigraph.harmonise.graph.recurring import Search
from derigraph.model.network import SourceLexeme

_LONG_STEM: Final = 5
_PLENTY: Final = 2000
_NEARLY_SURE: Final = 0.999


def chance_features(e: Evidence, search: Search) -> NamedValues:
    """Each is 0 for a stated edge, which is never scored."""
    for name, values in chain(_of_the_stem(e, search), _of_the_change(e, search)):
        yield name, np.pad(values * 1.0, (0, len(e.base) - len(values)))


def _of_the_change(e: Evidence, search: Search) -> NamedValues:
    """How often the change is offered and taken among all the pairs, not only the shortlist."""
    alike = np.flatnonzero(np.isin(search.pairs.change, search.pairs.change[search.shortlist]))
    pairs, own = search.pairs.at(alike), np.searchsorted(alike, search.shortlist)

    def elsewhere(groups: Ints, weights: Numbers) -> Floats:
        return np.asarray(np.bincount(groups, weights)[groups[own]] - weights[own]).clip(min=0)

    ones, taken = np.ones(len(alike)), search.probabilities[alike]
    long = elsewhere(pairs.change, pairs.stem >= _LONG_STEM)
    yield "the same change elsewhere: pairs with a long stem", _size(long)
    share = (long + 0.5) / (elsewhere(pairs.change, ones) + 1)
    yield "the same change elsewhere: share with a long stem", share
    tags = e.word_class[pairs.base] * len(WORD_CLASSES) + e.word_class[pairs.derived]
    for name, groups in (
        ("any tags", pairs.change),
        ("these tags", combine(pairs.change, tags)),
        ("these last letters", combine(pairs.change, e.endings[3][pairs.base])),
    ):
        offered, kept = elsewhere(groups, ones), elsewhere(groups, taken)
        yield f"the same change elsewhere: pairs, {name}", _size(offered)
        yield f"the same change elsewhere: taken, {name}", _size(kept)
        yield f"the same change elsewhere: share taken, {name}", (kept + 0.2) / (offered + 1)


def _of_the_stem(e: Evidence, search: Search) -> NamedValues:
    spellings, pairs = search.spellings, search.pairs
    base, derived, front, stem, change = pairs.at(search.shortlist)
    logits = search.logits[search.shortlist]
    yield "first guess: log-odds", logits.clip(max=8)
    yield "first guess: lead", (logits - best_other(derived, logits, -6)).clip(max=6)

    offered = np.bincount(pairs.change)[change] - 1
    rarity = spellings.information(base, stem) - np.log(len(spellings.lengths))
    yield "the stem is rare: by its letters", rarity.clip(max=15) / 3
    words = np.concatenate([base, derived, derived, derived])
    letters = np.concatenate([stem, front + stem, front, front + 1])
    alike = spellings.beginning_alike(words, letters).reshape(4, -1)
    yield "the stem is rare: words that begin with it", _size(alike[0])
    yield "the stem is rare: words that begin like the word", _size(alike[1])
    prefixed = front > 0
    yield "the prefix: paired", np.log((offered + 0.5) / (alike[2] + 1)) * prefixed
    yield "the prefix: foretells the next letter", np.log(alike[3] / alike[2]) * prefixed
    yield "the prefix: is a word", spellings.is_word(derived, 0, front) & (front > 2)
    end, length = front + stem, spellings.lengths[derived]
    yield "the suffix: is a word", spellings.is_word(derived, end, length) & (length - end > 2)
    yield "candidate bases of the word: all", np.log(total(pairs.derived)[search.shortlist])

    frequency = np.array(list(map(_log_frequency, e.lexemes)))
    lead = frequency[base] - frequency[derived]
    yield "the base is more frequent", np.nan_to_num(lead).clip(-4, 4)


def isolation_features(e: Evidence, probabilities: Floats) -> NamedValues:
    """How likely each end would be alone without this pair, and how usual that is in the list."""
    size, reverse = len(e.lexemes), probabilities[e.reverse] * (e.reverse >= 0)
    no_base = 1 - np.bincount(e.derived, probabilities, size)
    unrelated = np.log1p(-probabilities.clip(max=_NEARLY_SURE))
    no_child = np.bincount(e.base, unrelated, size)
    alone = no_base.clip(0, 1) * np.exp(no_child)
    yield "words without a relative", np.full(len(e.base), np.log((alone.sum() + 3) / (size + 20)))
    for name, words, own_base, own_child in (
        ("word", e.derived, probabilities, reverse),
        ("base", e.base, reverse, probabilities),
    ):
        childless = np.exp(no_child[words] - np.log1p(-own_child.clip(max=_NEARLY_SURE)))
        otherwise_alone = (no_base[words] + own_base).clip(0, 1) * childless
        yield f"the {name} has no other relative: child", childless
        yield f"the {name} has no other relative: any", otherwise_alone
        yield f"the {name} has no other relative: logarithm", np.log(otherwise_alone + 0.01)
        for letters in (2, 4):
            group = e.endings[letters]
            share = (total(group, np.exp(no_child)) - np.exp(no_child) + 0.6) / total(group)
            yield f"words like the {name} have no child: {letters} letters", share[words]
    yield "the earlier pass: this edge", probabilities
    yield "the earlier pass: its reverse", reverse


def _size(counts: Floats) -> Floats:
    return np.asarray(np.log1p(np.minimum(counts, _PLENTY)))


def _log_frequency(word: SourceLexeme) -> float:
    count = word.misc.get("frequency")
    return math.log1p(count) if isinstance(count, int | float) and count >= 0 else math.nan
