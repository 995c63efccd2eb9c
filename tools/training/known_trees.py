"""Trees that people made, and the poorer resources that are left when they are forgotten."""

import csv
import random
import warnings
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.fuzz import ratio
from real_data import DATA, network

from derigraph import formats
from derigraph.harmonise.graph.arrays import columns, components, members
from derigraph.model.errors import DerigraphWarning
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.network import Network, Relation, SourceLexeme

LANGUAGES = ("ces", "deu", "fin", "fra", "hbs", "ita", "spa")
LISTS, UNDIRECTED, DIRECTED = "lists", "no direction", "directed"
DERINET, ENGLISH = "DeriNet.RU", "suffixal-derivation"
_VERB_SUFFIXES = ("ise", "ize", "ify", "ate", "en")


class KnownTree(NamedTuple):
    words: list[SourceLexeme]
    edges: list[tuple[int, int]]


class Puzzle(NamedTuple):
    """A resource to harmonise, and the (base, derived) pairs that should come out."""

    network: Network
    truth: set[tuple[int, int]]


def trees_of(lexemes: Sequence[SourceLexeme], pairs: Sequence[tuple[int, int]]) -> list[KnownTree]:
    """The families in which each word but the root has one base."""
    base, derived = columns(pairs)
    family = components(len(lexemes), base, derived)
    trees = []
    for edges in members(family[derived]).values():
        words = np.union1d(base[edges], derived[edges])
        if len(set(derived[edges])) == len(edges) == len(words) - 1:
            ends = np.searchsorted(words, [base[edges], derived[edges]]).T.tolist()
            bare = [SourceLexeme(lexemes[at].lemma, lexemes[at].pos) for at in words]
            trees.append(KnownTree(bare, list(map(tuple, ends))))
    return trees


@cache
def known_trees(name: str | Path) -> list[KnownTree]:
    """The trees of a MorphyNet language or file, or of DeriNet.RU."""
    if name == DERINET:
        with warnings.catch_warnings(action="ignore", category=DerigraphWarning):
            forest = formats.read([DATA / "derinet-ru/DeriNetRU-0.5.zip"]).content
        assert isinstance(forest, Forest)
        pairs = [(base, at) for at, base in enumerate(forest.parents) if base != NO_PARENT]
        return trees_of([SourceLexeme(row.lemma, row.pos) for row in forest.rows], pairs)
    source = network(name if isinstance(name, Path) else f"morphynet/{name}.derivational.v1.tsv")
    return trees_of(source.lexemes, [relation[:2] for relation in source.relations])


@cache
def english_pairs() -> list[tuple[SourceLexeme, SourceLexeme]]:
    """The (base, derived) verbs and nouns of the suffixal-derivation data, conversions included."""
    pairs: dict[tuple[tuple[str, str], tuple[str, str]], None] = {}
    with (DATA / "suffixal-derivation/RESULTING_Dataset_v1.1.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            verb, noun = (row["V literal"], "VERB"), (row["N literal"], "NOUN")
            direction, suffix = row["Derivation_Direction"], row["NEW SUFFIX"]
            if direction == "ZeroV" or (not direction and suffix in _VERB_SUFFIXES):
                pairs[noun, verb] = None
            elif direction == "ZeroN" or (suffix and verb[0] != noun[0]):
                pairs[verb, noun] = None
    return [(SourceLexeme(*base), SourceLexeme(*derived)) for base, derived in pairs]


def english_trees() -> list[KnownTree]:
    """The families of ``english_pairs`` that are trees."""
    positions: dict[tuple[str, str], int] = {}

    def position(word: SourceLexeme) -> int:
        return positions.setdefault(word[:2], len(positions))

    pairs = [(position(base), position(derived)) for base, derived in english_pairs()]
    return trees_of([SourceLexeme(*word) for word in positions], pairs)


def is_for_fitting(tree: KnownTree) -> bool:
    """Half of the English families are fitted on. The other half scores conversion."""
    return zlib.crc32(min(word.lemma for word in tree.words).encode()) % 2 == 0


def forget(
    trees: Sequence[KnownTree],
    into: str = LISTS,
    *,
    dropped: float = 0.0,
    bases_dropped: float = 0.0,
    untagged: float = 0.0,
    false_pairs: float = 0.0,
    seed: float = 0,
) -> Puzzle:
    """The trees as LISTS of words, as UNDIRECTED pairs given both ways round, or as DIRECTED ones.

    The keywords are shares of the words. Dropping a word makes roots of its children.
    ``false_pairs`` offer a word a wrong base as well. The words are shuffled, so that their order
    gives nothing away.
    """
    chance, resource, truth = random.Random(seed), Network(), set[tuple[int, int]]()
    for words, edges in trees:
        bases = {base for base, _ in edges}
        order = chance.sample(range(len(words)), len(words))
        left = [at for at in order if chance.random() >= dropped + bases_dropped * (at in bases)]
        place = {word: len(resource.lexemes) + at for at, word in enumerate(left)}
        resource.lexemes += [
            words[word]._replace(pos="") if chance.random() < untagged else words[word]
            for word in left
        ]
        truth.update((place[a], place[b]) for a, b in edges if a in place and b in place)
        if into != LISTS:
            pairs = {*edges, *_false_pairs(KnownTree(words, edges), false_pairs, chance)}
            if into == UNDIRECTED:
                pairs |= {(derived, base) for base, derived in pairs}
            placed = sorted((place[a], place[b]) for a, b in pairs if a in place and b in place)
            resource.relations += [Relation(*pair) for pair in placed]
        elif len(left) > 1:
            resource.families.append(tuple(place.values()))
    return Puzzle(resource, truth)


def _false_pairs(tree: KnownTree, share: float, chance: random.Random) -> list[tuple[int, int]]:
    """The mistakes that rules make: a grandparent, a similar relative, or a reversed pair."""
    parent = {derived: base for base, derived in tree.edges}
    lemmas = [word.lemma for word in tree.words]
    pairs = []
    for word in (word for word in parent if chance.random() < share):
        others = [at for at in range(len(lemmas)) if at not in (word, parent[word])]
        others = [at for at in others if parent.get(at) != word]
        kind = chance.random()
        if kind < 0.4 and parent[word] in parent:
            pairs.append((parent[parent[word]], word))
        elif kind < 0.9 and others:
            nearness = [ratio(lemmas[at], lemmas[word]) - 2 * len(lemmas[at]) for at in others]
            pairs.append((chance.choices(others, [1.1**near for near in nearness])[0], word))
        elif kind >= 0.9:
            pairs.append((word, parent[word]))
    return pairs
