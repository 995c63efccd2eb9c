"""Fitting the log-linear half of the shipped scorer on several labelled resources at once."""

import random
from collections.abc import Sequence
from itertools import permutations
from typing import Final

import numpy as np
from scipy.sparse import csr_array

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.features.numeric import BIAS
from derigraph.harmonise.graph.arrays import members
from derigraph.harmonise.graph.candidates import Candidates, find_candidates
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.scoring.loglinear import LogLinear, TrainingExamples, fit_weights
from derigraph.harmonise.scoring.scorer import EdgeFeatures, feature_names
from derigraph.model.network import Network, Relation

# Each EdgeSupport has the shared weight plus its own departure, penalised more except in the bias.
_SHARED_PENALTY: Final = 5.0
_SUPPORT_PENALTY: Final = 20.0
_BIAS_PENALTY: Final = 0.5
_TYPICAL_WORDS: Final = 300
_LEVELLING: Final = 0.85
"""From 0, where every word counts alike, to 1, where every resource does."""

_LISTED_UP_TO: Final = 15
_DROPPED: Final = 0.35


class TrainingSet:
    """The examples from one labelled resource: as it stands, and as if it only listed families."""

    def __init__(self, candidates: Candidates, labels: Labels) -> None:
        features = EdgeFeatures(candidates)
        self.examples = [_examples(features, labels, 1.0)]
        if EdgeSupport.LISTED not in features.evidence.support:
            listed, labels = _as_lists(candidates, labels)
            self.examples.append(_examples(EdgeFeatures(listed), labels, 0.25))


def pretrain(training_sets: Sequence[TrainingSet]) -> LogLinear:
    """The weights of the numeric features that suit all of these resources."""
    names = feature_names()[0]
    by_support = [_BIAS_PENALTY if name == BIAS else _SUPPORT_PENALTY for name in names]
    penalties = np.array([_SHARED_PENALTY] * len(names) + by_support * len(EdgeSupport))
    examples = [each for training_set in training_sets for each in training_set.examples]
    shared, *departures = fit_weights(examples, penalties).reshape(-1, len(names))
    weights = (shared + np.array(departures)).T.round(2).tolist()
    return LogLinear(dict(zip(names, map(tuple, weights), strict=True)))


def _examples(features: EdgeFeatures, labels: Labels, importance: float) -> TrainingExamples:
    edges = np.flatnonzero(labels.known)
    values = np.column_stack([column[edges] * 1.0 for column in features.numeric.values()])
    support = features.evidence.support[edges, None]
    design = csr_array(np.hstack([values, *(values * (support == each) for each in EdgeSupport)]))
    words = len(np.unique(features.candidates.derived[edges]))
    importance *= (_TYPICAL_WORDS / max(words, 1)) ** _LEVELLING
    offsets, kept = np.zeros(len(edges)), labels.kept[edges]
    return TrainingExamples(design, offsets, features.forests(edges), kept, importance)


def _as_lists(candidates: Candidates, labels: Labels) -> tuple[Candidates, Labels]:
    """Offer every pair of each small family, less some words: a list often lacks a word's base."""
    chance = random.Random(0)
    pairs = [
        pair
        for family in members(candidates.family_of_word).values()
        if len(family) <= _LISTED_UP_TO
        for pair in permutations([w for w in family.tolist() if chance.random() >= _DROPPED], 2)
    ]
    listed = find_candidates(Network(candidates.network.lexemes, [Relation(*p) for p in pairs]))
    known = np.isin(candidates.family_of_word[listed.derived], candidates.family[labels.known])
    original = candidates.find(listed.base, listed.derived)
    return listed, Labels(known, (original >= 0) & labels.kept[original])
