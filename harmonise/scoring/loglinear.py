"""The default scorer: a log-linear model of whole forests."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack
from threadpoolctl import threadpool_limits

from derigraph.harmonise.features.lexical import describe_feature, lexical_features
from derigraph.harmonise.graph.arrays import Flags, Floats, Ints
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.marginals import Forests
from derigraph.harmonise.scoring.scorer import EdgeFeatures

_CUE_PENALTY: Final = 3.0
_TRAIT_PENALTY: Final = 3.0
_DECIMALS: Final = 4


@dataclass(frozen=True)
class LogLinear:
    """An edge's logit is the weighted sum of its cues plus the weights of its traits."""

    cues: Mapping[str, tuple[float, ...]]
    """A weight for each Kind of edge."""
    traits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """By template, then by trait."""

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The probability that each edge is in the forest."""
        with threadpool_limits(1):
            return _forests(features, edges).weigh(self._logits(features, edges))[0].round(6)

    def reasons(self, features: EdgeFeatures, edge: int) -> dict[str, float]:
        """What each cue and trait adds to an edge's logit."""
        edges = np.array([edge])
        names = list(self.cues)
        if self.traits:
            traits = lexical_features(features.facets, edges)
            names += [describe_feature(template, trait.names[0]) for template, trait in traits]
        terms = self._terms(features, edges)
        return {name: float(term[0]) for name, term in zip(names, terms, strict=True)}

    def adapt(self, features: EdgeFeatures, labels: Labels) -> "LogLinear":
        """Learn from labels, moving away from these cue weights only as far as they demand."""
        edges = np.flatnonzero(labels.known)
        traits = list(lexical_features(features.facets, edges))
        blocks = [
            csr_array(np.column_stack([features.numeric[name][edges] * 1.0 for name in self.cues]))
        ]
        rows = np.arange(len(edges))
        blocks += [csr_array((np.ones(len(edges)), (rows, trait.codes))) for _, trait in traits]
        design = hstack(blocks, format="csr")
        is_cue = np.arange(design.shape[1]) < len(self.cues)
        start = LogLinear(self.cues)._logits(features, edges)
        lesson = TrainingExamples(design, start, _forests(features, edges), labels.kept[edges])
        fitted = fit_weights([lesson], np.where(is_cue, _CUE_PENALTY, _TRAIT_PENALTY))
        ends = np.cumsum([block.shape[1] for block in blocks])
        shifts, *weights = (part.tolist() for part in np.split(fitted.round(_DECIMALS), ends[:-1]))
        return LogLinear(
            {
                name: tuple(round(weight + shift, _DECIMALS) for weight in by_kind)
                for (name, by_kind), shift in zip(self.cues.items(), shifts, strict=True)
            },
            {
                template: dict(zip(trait.names, values, strict=True))
                for (template, trait), values in zip(traits, weights, strict=True)
            },
        )

    def _logits(self, features: EdgeFeatures, edges: Ints) -> Floats:
        return sum(self._terms(features, edges), np.zeros(len(edges)))

    def _terms(self, features: EdgeFeatures, edges: Ints) -> Iterator[Floats]:
        kinds = features.evidence.kind[edges]
        for name, by_kind in self.cues.items():
            yield np.array(by_kind)[kinds] * features.numeric[name][edges]
        if self.traits:
            for template, trait in lexical_features(features.facets, edges):
                known = self.traits.get(template, {})
                yield np.array([known.get(name, 0.0) for name in trait.names])[trait.codes]


class TrainingExamples(NamedTuple):
    """Labelled edges to learn from: a row of ``design`` and an offset to the logit for each."""

    design: csr_array
    offsets: Floats
    forests: Forests
    kept: Flags
    importance: float = 1.0


def fit_weights(lessons: Sequence[TrainingExamples], penalties: Floats) -> Floats:
    """The weights that make the kept forests likeliest, under a ridge penalty on each."""
    from scipy.optimize import minimize

    def loss(weights: Floats) -> tuple[float, Floats]:
        value, gradient = (penalties * weights**2).sum() / 2, penalties * weights
        for design, offsets, forests, kept, importance in lessons:
            logits = design @ weights + offsets
            probabilities, log_total = forests.weigh(logits)
            value += importance * (log_total - logits[kept].sum())
            gradient += importance * (design.T @ (probabilities - kept))
        return value, gradient

    with threadpool_limits(1):
        result = minimize(
            loss, np.zeros(len(penalties)), jac=True, method="L-BFGS-B", options={"ftol": 1e-6}
        )
    return np.asarray(result.x)


def _forests(features: EdgeFeatures, edges: Ints) -> Forests:
    return Forests(features.candidates.base[edges], features.candidates.derived[edges])
