"""Fitting the neural scorer, pass by pass, so that the true forests become likeliest."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, combine, members, total
from derigraph.harmonise.graph.marginals import Forests
from derigraph.harmonise.scoring.encoding import WEIGHT_UNITS
from derigraph.harmonise.scoring.neural import LARGEST_LOGIT, NeuralScorer, Perceptron, table
from derigraph.harmonise.scoring.scorer import feature_names
from derigraph.harmonise.training.sample import Sample

_HIDDEN: Final = (48, 24)
_BATCH_EDGES: Final = 1500
_RATE: Final = 0.004
_WARM_UP_STEPS: Final = 50
_WEIGHT_DECAY: Final = 0.05
_NOISE: Final = 0.5
"""The range of the noise added to each standardised input, so that none is trusted too finely."""
_LEAST_SPREAD: Final = 0.2

_Singles = NDArray[np.float32]


class WeightedSample(NamedTuple):
    """Labelled families, and how much each of their edges counts."""

    sample: Sample
    importance: float = 1.0


class _FamilyBatch(NamedTuple):
    """Whole families, as rows of the table of all the training edges."""

    rows: Ints
    forests: Forests
    derived: Ints
    kept: Flags
    """A word may have several kept edges, of which any one is right."""
    importance: Floats


def fit_neural(
    samples: Sequence[WeightedSample],
    epochs: int = 4,
    seed: int = 0,
    *,
    inputs: tuple[str, ...] = (),
    passes: int = 2,
) -> NeuralScorer:
    """Each pass is fitted on what the passes before it make of the samples."""
    chance, names = np.random.default_rng(seed), inputs or feature_names()[1]
    batches = _batches(samples, chance)
    fitted: tuple[Perceptron, ...] = ()
    with threadpool_limits(1):
        for _ in range(passes):
            rows = np.vstack([_rows(sample, NeuralScorer(names, fitted)) for sample, _ in samples])
            fitted += (_fit_pass(rows, batches, epochs, chance),)
    return NeuralScorer(names, fitted)


def _rows(sample: Sample, earlier: NeuralScorer) -> _Singles:
    features = sample.features
    columns = features.columns(earlier.logits(features))
    return table(columns, earlier.inputs, sample.edges).astype(np.float32)


def _batches(samples: Sequence[WeightedSample], chance: np.random.Generator) -> list[_FamilyBatch]:
    parts, offset = [], 0
    for sample, _ in samples:
        c = sample.features.candidates
        parts.append(np.array([c.base, c.derived, c.family])[:, sample.edges] + offset)
        offset += len(c.family_of_word)
    base, derived, family = np.hstack(parts)
    kept = np.concatenate([sample.kept for sample, _ in samples])
    importance = np.concatenate([np.full(len(sample.edges), weight) for sample, weight in samples])
    batch_of_family = chance.integers(len(base) // _BATCH_EDGES + 1, size=offset)
    return [
        _FamilyBatch(
            rows,
            Forests(base[rows], derived[rows]),
            combine(derived[rows]),
            kept[rows],
            importance[rows],
        )
        for rows in members(batch_of_family[family]).values()
    ]


def _fit_pass(
    rows: _Singles, batches: Sequence[_FamilyBatch], epochs: int, chance: np.random.Generator
) -> Perceptron:
    """By Adam with weight decay, at a rate that falls to 0. ``rows`` is standardised in place."""
    mean = rows.mean(axis=0, dtype=np.float64)
    rows -= mean
    spread = np.maximum(np.sqrt(np.einsum("ij,ij->j", rows, rows) / len(rows)), _LEAST_SPREAD)
    rows /= spread
    layers = [
        np.vstack([chance.normal(0, inputs**-0.5, (inputs, outputs)), np.zeros(outputs)]).astype(
            "f"
        )
        for inputs, outputs in pairwise([rows.shape[1], *_HIDDEN, 1])
    ]
    moments = [np.zeros((2, *layer.shape), dtype=np.float32) for layer in layers]
    order = np.concatenate([chance.permutation(len(batches)) for _ in range(epochs)])
    for step, batch in enumerate((batches[at] for at in order), start=1):
        inputs = rows[batch.rows]
        inputs += (chance.random(inputs.shape, dtype=np.float32) - 0.5) * _NOISE
        rate = _RATE * min(step / _WARM_UP_STEPS, 1) * (1 - step / len(order))
        gradients = _gradients(layers, inputs, batch)
        for layer, gradient, (first, second) in zip(layers, gradients, moments, strict=True):
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient**2 - second)
            layer -= rate * first / (np.sqrt(second / (1 - 0.99**step)) + 1e-6)
            layer[:-1] *= 1 - rate * _WEIGHT_DECAY
    return _for_raw_inputs(layers, mean, spread)


def _gradients(layers: Sequence[_Singles], inputs: _Singles, batch: _FamilyBatch) -> list[_Singles]:
    """Of the negative log-likelihood. Its slope in the log-odds is probability less label."""
    activations = [inputs]
    for layer in layers[:-1]:
        activations.append(np.maximum(activations[-1] @ layer[:-1] + layer[-1], 0))
    squashed = np.tanh((activations[-1] @ layers[-1][:-1] + layers[-1][-1])[:, 0] / LARGEST_LOGIT)
    logits = LARGEST_LOGIT * squashed.astype(np.float64)
    odds = np.exp(logits) * batch.kept
    labels = np.divide(odds, total(batch.derived, odds), out=np.zeros_like(odds), where=batch.kept)
    error = batch.forests.weigh(logits)[0] - labels
    slope = (error * batch.importance * (1 - squashed**2)).astype("f")[:, None]
    gradients = []
    for layer, below in zip(reversed(layers), reversed(activations), strict=True):
        gradients.append(np.vstack([below.T @ slope, slope.sum(axis=0)]))
        if below is not inputs:
            slope = (slope @ layer[:-1].T) * (below > 0)
    return gradients[::-1]


def _for_raw_inputs(layers: Sequence[_Singles], mean: Floats, spread: _Singles) -> Perceptron:
    """Fold the standardisation into the first layer, and round as a saved file does."""
    weights = np.rint(layers[0][:-1] / spread[:, None] * WEIGHT_UNITS) / WEIGHT_UNITS
    arrays = [np.vstack([weights, layers[0][-1] - mean @ weights]), *layers[1:]]
    rounded = (np.rint(each.astype(np.float64) * WEIGHT_UNITS) / WEIGHT_UNITS for each in arrays)
    return Perceptron(tuple(tuple(map(tuple, each.tolist())) for each in rounded))
