"""Word lists with known bases: whole lexicons, and lists that are as unkind as real ones."""

import random
from bisect import bisect
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from known_trees import KnownTree
from real_data import network
from wordfreq import word_frequency

from derigraph.harmonise.graph.arrays import Flags, Ints, columns, components, members
from derigraph.harmonise.graph.spanning import spanning_forest
from derigraph.model.forest import NO_PARENT
from derigraph.model.network import SourceLexeme

DESIGN = ("ces", "deu", "eng", "fin", "ita", "spa")
"""The languages on which the features and all settings were chosen."""
HELD_OUT = ("fra", "hbs")
"""The languages that were not opened until the method was finished."""

_WORDFREQ = {
    "ces": "cs", "deu": "de", "eng": "en", "fin": "fi",
    "fra": "fr", "hbs": "sh", "ita": "it", "spa": "es",
}  # fmt: skip
_CORPUS_SIZE = 10**7


class WordList(NamedTuple):
    """Words, and their (base, derived) pairs. A word may have several bases, and each is right."""

    words: list[SourceLexeme]
    pairs: set[tuple[int, int]]


@cache
def families(name: str) -> list[KnownTree]:
    """All the families of a language or a file, also those that are not trees."""
    if name == "eng":
        source = network("wiktiwf/en-wiktiwf-D-1-0.tsv")
    else:
        source = network(f"morphynet/{name}.derivational.v1.tsv" if name in _WORDFREQ else name)
    base, derived = columns([relation[:2] for relation in source.relations])
    found = []
    for edges in members(components(len(source.lexemes), base, derived)[derived]).values():
        words = np.union1d(base[edges], derived[edges])
        ends = np.searchsorted(words, [base[edges], derived[edges]]).T.tolist()
        bare = [SourceLexeme(*source.lexemes[at][:2]) for at in words]
        found.append(KnownTree(bare, list(map(tuple, ends))))
    return found


def some(trees: Sequence[KnownTree], words: int, chance: random.Random) -> list[KnownTree]:
    """Random families with about so many words."""
    shuffled = chance.sample(trees, len(trees))
    return shuffled[: bisect(list(accumulate(len(tree.words) for tree in shuffled)), words) + 1]


def word_list(
    trees: Sequence[KnownTree],
    chance: random.Random,
    *,
    tagged: bool = False,
    dropped: float = 0.0,
    lonely: float = 0.0,
) -> WordList:
    """The words in random order, less a share that is ``dropped``. Untagged homographs are one.

    A share of the families is ``lonely``: only one word of each is left.
    """
    listed = [[word if tagged else word._replace(pos="") for word in tree.words] for tree in trees]
    left = [
        word
        for words in listed
        for word in ([chance.choice(words)] if chance.random() < lonely else words)
        if chance.random() >= dropped
    ]
    distinct = list({word[:2]: word for word in left}.values())
    chance.shuffle(distinct)
    named = [
        (words[base][:2], words[derived][:2])
        for words, tree in zip(listed, trees, strict=True)
        for base, derived in tree.edges
    ]
    return _with_pairs(distinct, named)


def as_in_a_corpus(whole: WordList, language: str, size: int) -> WordList:
    """The most frequent words, each with its frequency."""
    counts = [
        word_frequency(word.lemma, _WORDFREQ[language]) * _CORPUS_SIZE for word in whole.words
    ]
    frequent = sorted(range(len(counts)), key=counts.__getitem__, reverse=True)[:size]
    words = [
        whole.words[at]._replace(misc={"frequency": round(counts[at])})
        for at in frequent
        if counts[at]
    ]
    return _with_pairs(words, [(whole.words[a][:2], whole.words[b][:2]) for a, b in whole.pairs])


def with_edges_cut(known: WordList, share: float, chance: random.Random) -> tuple[Ints, Flags]:
    """Each word's base, and which words were drawn to have none. True roots are drawn too."""
    base, derived = columns(sorted(known.pairs))
    lengths = np.array([len(word.lemma) for word in known.words])
    nearest = spanning_forest(base, derived, 1 / (1 + abs(lengths[derived] - lengths[base])), 0)
    parents = np.full(len(known.words), NO_PARENT)
    parents[derived[nearest]] = base[nearest]
    drawn = np.array([chance.random() < share for _ in known.words], dtype=np.bool_)
    return np.where(drawn, NO_PARENT, parents), drawn


_Name = tuple[str, str]


def _with_pairs(words: list[SourceLexeme], named: Sequence[tuple[_Name, _Name]]) -> WordList:
    place = {word[:2]: at for at, word in enumerate(words)}
    pairs = {(place[a], place[b]) for a, b in named if a != b and a in place and b in place}
    return WordList(words, pairs)
