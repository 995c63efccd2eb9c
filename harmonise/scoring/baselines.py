"""The two simple scorers that a model has to beat."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.scoring.scorer import EdgeFeatures


@dataclass(frozen=True)
class PosBaseline:
    """The paper's: how often an edge between these two parts of speech was kept."""

    rates: Mapping[str, float]

    @classmethod
    def learn(cls, features: EdgeFeatures, labels: Labels) -> "PosBaseline":
        """The maximum-likelihood estimate."""
        known = Counter(_tag_pairs(features, np.flatnonzero(labels.known)))
        kept = Counter(_tag_pairs(features, np.flatnonzero(labels.kept)))
        return cls({pair: kept[pair] / count for pair, count in known.items()})

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """A pair of tags that was never seen scores 0."""
        return np.array([self.rates.get(pair, 0.0) for pair in _tag_pairs(features, edges)])


@dataclass(frozen=True)
class LongestShorterBase:
    """Each word hangs under its longest candidate that is shorter than itself."""

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """From 0.5 up for a shorter base, and 0 for any other."""
        candidates = features.candidates
        lengths = np.array([len(word.lemma) for word in candidates.network.lexemes])
        base, derived = lengths[candidates.base[edges]], lengths[candidates.derived[edges]]
        return np.where(base < derived, (1 + base / np.maximum(derived, 1)) / 2, 0.0)


def _tag_pairs(features: EdgeFeatures, edges: Ints) -> list[str]:
    candidates, words = features.candidates, features.candidates.network.lexemes
    pairs = zip(candidates.base[edges].tolist(), candidates.derived[edges].tolist(), strict=True)
    return [f"{words[base].pos}\t{words[derived].pos}" for base, derived in pairs]
