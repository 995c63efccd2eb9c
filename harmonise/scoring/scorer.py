"""What every method of scoring edges is given, and what it must offer."""

from collections.abc import Callable, Hashable, Mapping
from functools import cache, cached_property
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from derigraph.harmonise.features.changes import Changes
from derigraph.harmonise.features.evidence import Evidence, Facet, NamedValues
from derigraph.harmonise.features.lexical import find_facets
from derigraph.harmonise.features.numeric import NumericFeatures, numeric_features
from derigraph.harmonise.features.words import WordGroups
from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.candidates import Candidates, find_candidates
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.marginals import Forests
from derigraph.model.network import Network, SourceLexeme

Columns = Mapping[str, NDArray[Any]]
"""Features by name, each with a value for every candidate edge."""


class EdgeFeatures:
    """All that is known of a resource's candidates without labels, worked out on first use."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.logits: dict[Hashable, Floats] = {}
        """What each neural scorer made of the edges, kept so that retraining is quick."""

    @cached_property
    def evidence(self) -> Evidence:
        """Spellings and structure."""
        return Evidence(self.candidates)

    @cached_property
    def numeric(self) -> NumericFeatures:
        """The features that a log-linear model weighs in any language."""
        return numeric_features(self.evidence)

    @cached_property
    def facets(self) -> dict[str, Facet]:
        """What the lexical features of one language are made of."""
        return find_facets(self.evidence)

    @property
    def first_guess(self) -> Floats:
        """Rough log-odds for the first pass to start from: a base is similar, and shorter."""
        e = self.evidence
        lost, gained = (e.base_length - e.shared).clip(max=8), (e.length - e.shared).clip(max=12)
        growth = (e.length - e.base_length).clip(-3, 1)
        return np.asarray(4 * e.similarity - 1 + 0.7 * (growth - lost) - 0.2 * gained)

    def columns(self, earlier_logits: Floats) -> Columns:
        """The inputs of a neural pass."""
        return {**self.numeric, **self._unweighted, **self.weighted(self.weights(earlier_logits))}

    def weights(self, logits: Floats) -> Floats:
        """Each edge's probability. An edge of a family that is a tree already is certain."""
        edges = np.flatnonzero(self.candidates.contested)
        weights = np.ones(len(self.candidates))
        weights[edges] = self.forests(edges).weigh(logits[edges])[0].round(6)
        return weights

    def weighted(self, weights: Floats) -> Columns:
        """The features that rest on each edge's probability in the pass before."""
        return compact(chain(self._changes.weighted(weights), self._words.weighted(weights)))

    def forests(self, edges: Ints) -> Forests:
        """All the forests that these edges can form."""
        return Forests(self.candidates.base[edges], self.candidates.derived[edges])

    @cached_property
    def _changes(self) -> Changes:
        return Changes(self.evidence)

    @cached_property
    def _words(self) -> WordGroups:
        return WordGroups(self.evidence)

    @cached_property
    def _unweighted(self) -> Columns:
        return compact(chain(self._changes.unweighted(), self._words.unweighted()))


def compact(features: NamedValues) -> Columns:
    """The features in half precision."""
    return {
        name: values if values.dtype == np.bool_ else values.astype(np.float16)
        for name, values in features
    }


@cache
def feature_names() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The names of the numeric features, and those of all the inputs of a neural pass."""
    pair = Network([SourceLexeme("a"), SourceLexeme("ab")], families=[(0, 1)])
    features = EdgeFeatures(find_candidates(pair))
    return tuple(features.numeric), tuple(features.columns(features.first_guess))


class Scorer(Protocol):
    """A way to score edges."""

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """A score from 0 to 1 for each of these edges, which compete only with each other."""


Learner = Callable[[EdgeFeatures, Labels], Scorer]
