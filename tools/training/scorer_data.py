"""The neural scorer's training data: known trees, forgotten in many ways, and annotations."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from backpropagation import WeightedSample
from invented_languages import with_bare_roots, with_longer_endings
from known_trees import (
    DERINET,
    DIRECTED,
    ENGLISH,
    LISTS,
    UNDIRECTED,
    KnownTree,
    english_trees,
    forget,
    is_for_fitting,
    known_trees,
)
from real_data import labelled

from derigraph.harmonise.graph.arrays import Flags, Ints, columns, members
from derigraph.harmonise.graph.candidates import Candidates, find_candidates
from derigraph.harmonise.graph.labels import Labels, label_candidates
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.harmonise.training.sample import Sample

_LARGEST_FAMILY = 40
_LABELLED_FAMILIES = 1200
"""A larger sample only lends its other families to the counts."""


class Recipe:
    """A resource to make of some known trees. ``losses`` are the keywords of ``forget``."""

    def __init__(
        self,
        families: int,
        into: str = LISTS,
        respell: Callable[[Sequence[KnownTree], random.Random], list[KnownTree]] | None = None,
        importance: float = 1.0,
        **losses: float,
    ) -> None:
        self.families, self.into, self.losses = families, into, losses
        self.respell, self.importance = respell, importance


def _bare(trees: Sequence[KnownTree], _chance: random.Random) -> list[KnownTree]:
    return with_bare_roots(trees)


_SMALL = [
    each
    for families, times in ((150, 1), (30, 2), (6, 4), (1, 10))
    for each in times
    * [
        Recipe(families),
        Recipe(families, respell=_bare),
        Recipe(families, untagged=1, dropped=0.1),
        Recipe(families, UNDIRECTED, untagged=0.2),
        Recipe(families, DIRECTED, false_pairs=0.6, untagged=0.5),
    ]
]
RECIPES = [
    Recipe(4000),
    Recipe(600),
    Recipe(2000, respell=_bare),
    *3 * [Recipe(500, respell=with_longer_endings, importance=0.8)],
    Recipe(600, dropped=0.1),
    Recipe(600, dropped=0.3),
    Recipe(400, respell=with_longer_endings, dropped=0.2),
    Recipe(500, bases_dropped=0.4, importance=0.6),
    Recipe(700, bases_dropped=0.75, importance=0.6),
    Recipe(400, untagged=1),
    Recipe(300, respell=with_longer_endings, untagged=1),
    Recipe(300, untagged=0.4, dropped=0.1),
    Recipe(3000, UNDIRECTED),
    *2 * [Recipe(500, UNDIRECTED, with_longer_endings)],
    Recipe(1000, UNDIRECTED, _bare),
    Recipe(500, UNDIRECTED, untagged=1),
    Recipe(600, UNDIRECTED, false_pairs=0.5),
    Recipe(400, UNDIRECTED, with_longer_endings, false_pairs=0.8, dropped=0.1),
    Recipe(800, DIRECTED, false_pairs=0.6),
    Recipe(600, DIRECTED, false_pairs=0.4, untagged=1),
    Recipe(500, DIRECTED, with_longer_endings, false_pairs=0.6, dropped=0.1),
    *_SMALL,
]
_DERINET_RECIPES = [Recipe(3000), Recipe(3000), Recipe(1500, UNDIRECTED)]


def trees_to_fit(name: str) -> list[KnownTree]:
    """Of a MorphyNet language, DeriNet.RU or the English verbs and nouns."""
    trees = filter(is_for_fitting, english_trees()) if name == ENGLISH else known_trees(name)
    return [tree for tree in trees if len(tree.words) <= _LARGEST_FAMILY]


def from_trees(name: str) -> Iterator[WeightedSample]:
    """A sample for each recipe."""
    chance, trees = random.Random(name), trees_to_fit(name)
    # Nearly all the English bases are verbs, and a model made the Russian trees.
    share = 0.5 if name in (ENGLISH, DERINET) else 1.0
    for recipe in _DERINET_RECIPES if name == DERINET else RECIPES:
        chosen = chance.sample(trees, min(recipe.families, len(trees)))
        chosen = recipe.respell(chosen, chance) if recipe.respell else chosen
        network, truth = forget(chosen, recipe.into, seed=chance.random(), **recipe.losses)
        candidates = find_candidates(network)
        if candidates.contested.any():
            first = np.unique(candidates.family[candidates.contested])[:_LABELLED_FAMILIES]
            known = np.isin(candidates.family, first)
            sample = _sample(candidates, known, *columns(list(truth)))
            yield WeightedSample(sample, share * recipe.importance)


def from_annotations(name: str) -> Iterator[WeightedSample]:
    """An annotation file as it stands, without its tags, and as lists.

    They count for little: they are mostly about deverbal nouns, and make roots of all verbs.
    """
    network, annotations = labelled(name)
    candidates, labels = label_candidates(network, annotations)
    truth = candidates.base[labels.kept], candidates.derived[labels.kept]
    annotated = np.union1d(candidates.base[labels.known], candidates.derived[labels.known])
    lists = [tuple(words.tolist()) for words in members(candidates.family_of_word).values()]
    untagged = replace(network, lexemes=[word._replace(pos="") for word in network.lexemes])
    listed = replace(network, relations=[], families=[each for each in lists if len(each) <= 30])
    for resource, importance in ((network, 0.75), (untagged, 0.25), (listed, 0.25)):
        offered = find_candidates(resource)
        known = np.isin(offered.base, annotated) & np.isin(offered.derived, annotated)
        yield WeightedSample(_sample(offered, known & offered.contested, *truth), importance)


def _sample(candidates: Candidates, known: Flags, base: Ints, derived: Ints) -> Sample:
    kept = np.isin(np.arange(len(candidates)), candidates.find(base, derived))
    return Sample(EdgeFeatures(candidates), Labels(known, kept & known))
