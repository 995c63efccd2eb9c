"""Small neural networks that turn an edge's features into its log-odds, in passes.

Each pass counts the resource's changes of spelling again, weighted by the probabilities of the pass
before. No feature names a letter or an affix, so nothing ties the weights to a language.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Final

import numpy as np

from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.scoring.scorer import Columns, EdgeFeatures

LARGEST_LOGIT: Final = 16.0
"""Beyond this, the determinant that rules out cycles loses its precision."""

_ROWS_AT_ONCE: Final = 2048
_STEPS: Final = 64

Layer = tuple[tuple[float, ...], ...]
"""A row of weights for each input, and then a row of biases."""


@dataclass(frozen=True)
class Perceptron:
    """Layers with rectifiers between them, and one output that levels off at LARGEST_LOGIT."""

    layers: tuple[Layer, ...]

    @cached_property
    def _arrays(self) -> list[Floats]:
        return [np.array(layer, dtype=np.float64) for layer in self.layers]

    def output(self, rows: Floats) -> Floats:
        """The log-odds for each row of features."""
        *hidden, last = self._arrays
        for layer in hidden:
            rows = np.maximum(rows @ layer[:-1] + layer[-1], 0)
        raw = (rows @ last[:-1] + last[-1])[:, 0]
        return np.asarray(LARGEST_LOGIT * np.tanh(raw / LARGEST_LOGIT))

    def logits(self, columns: Columns, names: tuple[str, ...], edges: Ints) -> Floats:
        """The log-odds of these edges, rounded so that equal edges tie exactly."""
        parts = np.array_split(edges, len(edges) // _ROWS_AT_ONCE + 1)
        return np.concatenate([self.output(table(columns, names, part)) for part in parts]).round(6)

    def shares(self, row: Floats, other: Floats) -> Floats:
        """Each feature's share of the difference in log-odds (integrated gradients)."""
        step = (row - other) / _STEPS
        points = other + step * (np.arange(_STEPS)[:, None] + 0.5)
        return np.array(
            [
                (self.output(points + nudge) - self.output(points - nudge)).sum()
                for nudge in np.diag(step / 2)
            ]
        )


@dataclass(frozen=True)
class NeuralScorer:
    """A perceptron for each pass. All read the features that ``inputs`` names, in that order."""

    inputs: tuple[str, ...]
    passes: tuple[Perceptron, ...]

    def logits(self, features: EdgeFeatures) -> Floats:
        """The log-odds of every candidate in a family that is not a tree, and 0 for the others."""
        if not self.passes:
            return features.first_guess
        if self not in features.logits:
            edges = np.flatnonzero(features.candidates.contested)
            logits = np.zeros(len(features.candidates))
            logits[edges] = self.passes[-1].logits(self._columns(features), self.inputs, edges)
            features.logits[self] = logits
        return features.logits[self]

    def reasons(self, features: EdgeFeatures, edge: int, rival: int | None) -> dict[str, float]:
        """What each topic adds to the log-odds, against the rival or else an average candidate."""
        columns, contested = self._columns(features), features.candidates.contested
        row = table(columns, self.inputs, np.array([edge]))[0]
        if rival is None:
            other = np.array([columns[name][contested].mean(dtype=float) for name in self.inputs])
        else:
            other = table(columns, self.inputs, np.array([rival]))[0]
        topics: dict[str, float] = {}
        for name, share in zip(self.inputs, self.passes[-1].shares(row, other), strict=True):
            topic = name.partition(":")[0]
            topics[topic] = topics.get(topic, 0.0) + float(share)
        return topics

    def _columns(self, features: EdgeFeatures) -> Columns:
        """The inputs of the last pass."""
        return features.columns(NeuralScorer(self.inputs, self.passes[:-1]).logits(features))


def table(columns: Columns, names: tuple[str, ...], edges: Ints) -> Floats:
    """A row for each edge, and a column for each name."""
    return np.array([columns[name][edges] for name in names], dtype=np.float64).T
