"""The trees that an estimate compares: as labelled, and as predicted without those labels."""

from dataclasses import replace
from typing import Final

import numpy as np

from derigraph.harmonise.estimation.design import SamplingDesign
from derigraph.harmonise.graph.arrays import Flags, Floats, Ints
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.selection import EdgeSelection, undecided_edges
from derigraph.harmonise.pipeline import Harmonisation
from derigraph.harmonise.training.fitting import train
from derigraph.harmonise.training.sample import Sample
from derigraph.output.progress import progress

FOLDS: Final = 5


def labelled_trees(run: Harmonisation, design: SamplingDesign) -> EdgeSelection:
    """The harmonised trees, except that a fully labelled family has its kept edges and no more."""
    finished = design.labelled[run.candidates.family] & run.selection.undecided
    return replace(run.selection, labels=Labels(run.labels.known | finished, run.labels.kept))


def held_out_trees(run: Harmonisation, design: SamplingDesign, method: str) -> EdgeSelection:
    """Each family of the population as a model would build it that has not seen its labels.

    Unlabelled families are dealt into the folds too, so the errors seen in the sample are those
    of the very models that predict the rest. Other families are as ``labelled_trees`` has them.
    """
    candidates, others = run.candidates, labelled_trees(run, design)
    predicted = design.population[candidates.family]
    fold_of_edge = _folds(design)[candidates.family]
    scores, chosen = others.scores.copy(), others.chosen.copy()
    with progress("Predicting held-out families", FOLDS) as advance:
        for fold in range(FOLDS):
            held = predicted & (fold_of_edge == fold)
            if held.any():
                model = train(Sample(run.features, run.labels.only(~held)), method)
                # With all other edges marked as rejected, only this fold is searched.
                hidden = Labels(~held, np.zeros_like(held))
                edges = np.flatnonzero(undecided_edges(candidates, hidden))
                scores[edges] = model.scorer.scores(run.features, edges)
                chosen[held] = EdgeSelection(candidates, hidden, scores, model.epsilon).chosen[held]
            advance(1)
    return _fixed(others, scores, chosen, predicted)


def _folds(design: SamplingDesign) -> Ints:
    """A fold for each family. The sampled ones are spread evenly, and so are the others."""
    shuffled = np.random.default_rng(0).permutation(len(design.words))
    order = shuffled[np.lexsort((design.population[shuffled], design.sampled[shuffled]))]
    return np.argsort(order) % FOLDS


def _fixed(others: EdgeSelection, scores: Floats, chosen: Flags, predicted: Flags) -> EdgeSelection:
    """The folds as one selection. They may differ in ε, so their losing edges are struck out."""
    labels = others.labels.only(~predicted)
    lost = undecided_edges(others.candidates, labels) & ~chosen
    return EdgeSelection(others.candidates, Labels(labels.known | lost, labels.kept), scores, 0.0)
