"""The steps of harmonisation, in order."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.graph.selection import EdgeSelection, undecided_edges
from derigraph.harmonise.output.rows import build_forest
from derigraph.harmonise.scoring.scorer import Observations
from derigraph.harmonise.training.fitting import DEFAULT, Model, check_method, train
from derigraph.harmonise.training.sample import Sample
from derigraph.model.annotations import Annotations
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.network import Network
from derigraph.model.progress import progress


def harmonise(
    network: Network,
    annotations: Annotations | None = None,
    *,
    epsilon: float | None = None,
    scores: bool = True,
    method: str = DEFAULT,
    model: Model | None = None,
) -> Forest:
    """Turn a resource into rooted trees, losing none of its lexemes or relations.

    Annotations are always followed, and ``method`` learns from them unless a ``model`` is given.
    ``epsilon`` overrides the model's score for having no base. Without ``scores``, the rows do
    not say who chose each edge and how surely.
    """
    return Harmonisation(network, annotations, epsilon=epsilon, method=method, model=model).forest(
        scores=scores
    )


class Harmonisation:
    """One run, for those who want its model or its reasons as well as its forest."""

    def __init__(
        self,
        network: Network,
        annotations: Annotations | None = None,
        *,
        epsilon: float | None = None,
        method: str = DEFAULT,
        model: Model | None = None,
    ) -> None:
        if epsilon is not None and not 0 <= epsilon <= 1:
            raise DerigraphError(f"epsilon must be from 0 to 1, not {epsilon}")
        check_method(method)
        if model and method != DEFAULT:
            raise DerigraphError("a saved model has its own method\nGive a model or a method.")
        self._epsilon, self._method, self._given = epsilon, method, model
        with bulk_allocation(), progress("Finding candidates"):
            self.candidates, self.labels = label_candidates(network, annotations)
        self.seen = Observations(self.candidates)

    @cached_property
    def model(self) -> Model:
        """What scores the edges that neither the source nor an annotation settles."""
        model = self._given or train(Sample(self.seen, self.labels), self._method)
        return model if self._epsilon is None else replace(model, epsilon=self._epsilon)

    @cached_property
    def selection(self) -> EdgeSelection:
        """The verdict on every candidate. Nothing is trained if nothing is left to decide."""
        scores = np.zeros(len(self.candidates))
        edges = np.flatnonzero(undecided_edges(self.candidates, self.labels))
        if not len(edges):
            return EdgeSelection(self.candidates, self.labels, scores, 0.0)
        with bulk_allocation():
            model = self.model
            with progress("Scoring"):
                scores[edges] = model.scorer.scores(self.seen, edges)
        return EdgeSelection(self.candidates, self.labels, scores, model.epsilon)

    def forest(self, *, scores: bool = True) -> Forest:
        """The trees, with all that lost beside them."""
        selection = self.selection
        with bulk_allocation(), progress("Building trees"):
            return build_forest(selection, scores=scores)
