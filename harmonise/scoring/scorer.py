"""What every method of scoring edges is given, and what it must offer."""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

from derigraph.harmonise.features.evidence import Evidence, Facet
from derigraph.harmonise.features.lexical import find_facets
from derigraph.harmonise.features.numeric import NumericFeatures, numeric_features
from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.graph.labels import Labels


class EdgeFeatures:
    """All that is known of a resource's candidates without labels, worked out on first use."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates

    @cached_property
    def evidence(self) -> Evidence:
        """Spellings and structure."""
        return Evidence(self.candidates)

    @cached_property
    def numeric(self) -> NumericFeatures:
        """What counts in any language."""
        return numeric_features(self.evidence)

    @cached_property
    def facets(self) -> dict[str, Facet]:
        """What the traits of one language are made of."""
        return find_facets(self.evidence)


class Scorer(Protocol):
    """A way to score edges."""

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """A score from 0 to 1 for each of these edges, which compete only with each other."""


Learner = Callable[[EdgeFeatures, Labels], Scorer]
Observations = EdgeFeatures
