"""Choosing the tree edges: manual decisions first, then the source, then the scores."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, best_other, total
from derigraph.harmonise.graph.candidates import IMPLIED, Candidates
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.spanning import spanning_forest
from derigraph.model.network import ORIGIN
from derigraph.model.origins import choices


class Origin(StrEnum):
    """Who decided on an edge."""

    SOURCE = "source"
    MANUAL = "manual"
    MODEL = "model"
    RULE = "rule"
    """The relation was induced or inferred, whether or not the model then chose it."""


@dataclass(frozen=True)
class EdgeSelection:
    """Which candidate edges are in the forest, and who decided."""

    candidates: Candidates
    labels: Labels
    scores: Floats
    """From 0 to 1. They mean nothing outside ``undecided``."""
    epsilon: float

    @cached_property
    def undecided(self) -> Flags:
        """The edges that are left to the model."""
        return undecided_edges(self.candidates, self.labels)

    @cached_property
    def chosen(self) -> Flags:
        """The edges of the forest."""
        candidates, labels = self.candidates, self.labels
        chosen = ~candidates.contested & ~labels.known | labels.kept
        edges = np.flatnonzero(self.undecided | labels.kept)
        # No set of other edges outweighs a kept one, so a cycle is always broken elsewhere.
        scores = np.where(labels.kept[edges], len(edges) + 2.0, self.scores[edges])
        base, derived = candidates.base[edges], candidates.derived[edges]
        chosen[edges] = spanning_forest(base, derived, scores, self.epsilon)
        return chosen

    @cached_property
    def margins(self) -> Floats:
        """Each score less that of the word's best alternative: another base, or none."""
        rivals = np.where(self.undecided, self.scores, 0.0)
        return self.scores - best_other(self.candidates.derived, rivals, self.epsilon)

    @cached_property
    def parents(self) -> Ints:
        """For each word, its base, or -1."""
        parents = np.full(len(self.candidates.family_of_word), -1)
        parents[self.candidates.derived[self.chosen]] = self.candidates.base[self.chosen]
        return parents

    @cached_property
    def choices(self) -> NDArray[np.str_]:
        """What the model chose each edge from; empty where the edge had no rival."""
        candidates = self.candidates
        edges = np.flatnonzero(self.undecided | self.labels.kept)
        found = np.full(len(candidates), "", dtype="<U10")
        size = len(candidates.family_of_word)
        found[edges] = choices(size, candidates.base[edges], candidates.derived[edges])
        found[candidates.relation == IMPLIED] = "list"
        return found

    def origin(self, edge: int) -> Origin:
        """Who kept or rejected this edge."""
        undecided = self.undecided[edge]
        if not undecided and (self.labels.known[edge] or self.candidates.contested[edge]):
            return Origin.MANUAL
        if (claimed := self.candidates.attributes(edge).get(ORIGIN)) == (Origin.RULE,):
            return Origin.RULE
        # An edge with no rival is the source's, unless the model drops it for scoring below ε.
        is_choice = undecided and (self.choices[edge] or not self.chosen[edge])
        return Origin.MODEL if is_choice or claimed == (Origin.MODEL,) else Origin.SOURCE


def undecided_edges(candidates: Candidates, labels: Labels) -> Flags:
    """The edges of non-tree families that no manual decision keeps, rejects or displaces."""
    has_base = total(candidates.derived, labels.kept) > 0
    return candidates.contested & ~labels.known & ~has_base
