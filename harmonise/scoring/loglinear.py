"""A log-linear model of whole forests: an edge's log-odds are a weighted sum of its features."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack
from threadpoolctl import threadpool_limits

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.features.lexical import describe_feature, lexical_features
from derigraph.harmonise.graph.arrays import Flags, Floats, Ints
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.marginals import Forests
from derigraph.harmonise.scoring.scorer import EdgeFeatures

_PENALTY: Final = 1.5
_DECIMALS: Final = 4


@dataclass(frozen=True)
class LogLinear:
    """The weights of the numeric features, and those of the lexical ones."""

    numeric: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """A weight for each EdgeSupport."""
    lexical: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """By template, then by the template's values."""

    @classmethod
    def learn(cls, features: EdgeFeatures, labels: Labels, offsets: Floats) -> "LogLinear":
        """What must be added to ``offsets``, the labelled edges' log-odds, to fit the labels."""
        edges = np.flatnonzero(labels.known)
        lexical = list(lexical_features(features.facets, edges))
        rows, ones = np.arange(len(edges)), np.ones(len(edges))
        blocks = [csr_array(np.column_stack([v[edges] * 1.0 for v in features.numeric.values()]))]
        blocks += [csr_array((ones, (rows, values.codes))) for _, values in lexical]
        design = hstack(blocks, format="csr")
        examples = TrainingExamples(design, offsets, features.forests(edges), labels.kept[edges])
        fitted = fit_weights([examples], np.full(design.shape[1], _PENALTY)).round(_DECIMALS)
        ends = np.cumsum([block.shape[1] for block in blocks])
        numeric, *by_template = (part.tolist() for part in np.split(fitted, ends[:-1]))
        return cls(
            {
                name: (weight,) * len(EdgeSupport)
                for name, weight in zip(features.numeric, numeric, strict=True)
            },
            {
                template: dict(zip(values.names, weights, strict=True))
                for (template, values), weights in zip(lexical, by_template, strict=True)
            },
        )

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The probability that each edge is in the forest."""
        with threadpool_limits(1):
            return features.forests(edges).weigh(self.logits(features, edges))[0].round(6)

    def logits(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The log-odds of each edge against its word having no base."""
        return sum(self._terms(features, edges), np.zeros(len(edges)))

    def reasons(self, features: EdgeFeatures, edge: int, rival: int | None) -> dict[str, float]:
        """What each feature adds to an edge's log-odds, less what it adds to the rival's."""
        balance = self._named_terms(features, edge)
        if rival is not None:
            for name, weight in self._named_terms(features, rival).items():
                key = name if name in balance else f"for the runner-up, {name}"
                balance[key] = balance.get(key, 0.0) - weight
        return balance

    def _named_terms(self, features: EdgeFeatures, edge: int) -> dict[str, float]:
        edges = np.array([edge])
        names = list(self.numeric)
        if self.lexical:
            lexical = lexical_features(features.facets, edges)
            names += [describe_feature(template, values.names[0]) for template, values in lexical]
        terms = self._terms(features, edges)
        return {name: float(term[0]) for name, term in zip(names, terms, strict=True)}

    def _terms(self, features: EdgeFeatures, edges: Ints) -> Iterator[Floats]:
        support = features.evidence.support[edges]
        for name, weights in self.numeric.items():
            yield np.array(weights)[support] * features.numeric[name][edges]
        if self.lexical:
            for template, values in lexical_features(features.facets, edges):
                known = self.lexical.get(template, {})
                yield np.array([known.get(name, 0.0) for name in values.names])[values.codes]


class TrainingExamples(NamedTuple):
    """Labelled edges to learn from: a row of ``design`` and an offset to the log-odds for each."""

    design: csr_array
    offsets: Floats
    forests: Forests
    kept: Flags
    importance: float = 1.0


def fit_weights(examples: Sequence[TrainingExamples], penalties: Floats) -> Floats:
    """The weights that make the kept forests likeliest, under a ridge penalty on each."""
    from scipy.optimize import minimize

    def loss(weights: Floats) -> tuple[float, Floats]:
        value, gradient = (penalties * weights**2).sum() / 2, penalties * weights
        for design, offsets, forests, kept, importance in examples:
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
