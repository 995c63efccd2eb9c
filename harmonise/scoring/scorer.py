"""What every method of scoring edges is given, and what it must offer."""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

from derigraph.harmonise.features.evidence import Evidence, Facet
from derigraph.harmonise.features.lexical import find_facets
from derigraph.harmonise.features.numeric import Cues, find_cues
from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.graph.labels import Labels


class Observations:
    """All that is known of a resource's candidates without labels, worked out on first use."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates

    @cached_property
    def evidence(self) -> Evidence:
        """Spellings and structure."""
        return Evidence(self.candidates)

    @cached_property
    def cues(self) -> Cues:
        """What counts in any language."""
        return find_cues(self.evidence)

    @cached_property
    def facets(self) -> dict[str, Facet]:
        """What the traits of one language are made of."""
        return find_facets(self.evidence)


class Scorer(Protocol):
    """A way to score edges."""

    def scores(self, seen: Observations, edges: Ints) -> Floats:
        """A score from 0 to 1 for each of these edges, which compete only with each other."""


Learner = Callable[[Observations, Labels], Scorer]
