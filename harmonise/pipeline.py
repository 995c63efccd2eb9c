"""The steps of harmonisation, in order."""

from dataclasses import replace
from functools import cached_property
from importlib import import_module

import numpy as np

from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.graph.selection import EdgeSelection, undecided_edges
from derigraph.harmonise.output.rebuilding import as_network
from derigraph.harmonise.output.rows import build_forest
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.harmonise.training.fitting import DEFAULT, Model, check_method, train
from derigraph.harmonise.training.sample import Sample
from derigraph.model.annotations import Annotations
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.network import Network
from derigraph.model.progress import progress


def harmonise(
    network: Network | Forest,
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
    not say who chose each edge and how surely. Trees come back unchanged, unless annotations,
    ε, a method or a model ask for them to be chosen again.

        forest = harmonise(formats.read("edges.tsv").content, read_annotations("labels.json"))
    """
    if isinstance(network, Forest) and not chooses_again(annotations, epsilon, method, model):
        return network
    return Harmonisation(network, annotations, epsilon=epsilon, method=method, model=model).forest(
        scores=scores
    )


def chooses_again(
    annotations: Annotations | None = None,
    epsilon: float | None = None,
    method: str = DEFAULT,
    model: Model | None = None,
) -> bool:
    """Whether these settings ask for existing trees to be rebuilt and harmonised afresh."""
    return (annotations, epsilon, method, model) != (None, None, DEFAULT, None)


class Harmonisation:
    """One run of ``harmonise``, for those who want its model or its scores as well as its forest.

    It takes the same arguments, but always rebuilds trees and chooses their edges again.

        run = Harmonisation(network, read_annotations("labels.json"))
        save_model(run.model, "model.json")
        forest = run.forest()
    """

    def __init__(
        self,
        network: Network | Forest,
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
            self.candidates, self.labels = label_candidates(as_network(network), annotations)
        self.features = EdgeFeatures(self.candidates)
        self.seen = self.features

    @cached_property
    def model(self) -> Model:
        """What scores the edges that neither the source nor an annotation settles."""
        model = self._given or train(Sample(self.features, self.labels), self._method)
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
                scores[edges] = model.scorer.scores(self.features, edges)
        return EdgeSelection(self.candidates, self.labels, scores, model.epsilon)

    @property
    def description(self) -> str:
        """How the trees were chosen, for a methods section; empty if there was nothing to choose.

        For example: ``Derigraph 0.2.0, method default, ε = 0.4, 120 annotated families``.
        """
        parts = []
        if self.selection.undecided.any():
            parts.append("a saved model" if self._given else f"method {self._method}")
            parts.append(f"ε = {self.selection.epsilon:g}")
        if families := Sample(self.features, self.labels).families:
            parts.append(f"{families:,} annotated {'family' if families == 1 else 'families'}")
        # The package's root holds the version, and imports this module.
        version = import_module("derigraph").__version__
        return ", ".join([f"Derigraph {version}", *parts]) if parts else ""

    def forest(self, *, scores: bool = True) -> Forest:
        """The trees, with all that lost beside them."""
        selection = self.selection
        with bulk_allocation(), progress("Building trees"):
            return build_forest(selection, scores=scores)
