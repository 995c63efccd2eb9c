"""How well each method agrees with manual annotations: Table 3 of the paper."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from derigraph.harmonise.graph.arrays import Floats
from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.output.rebuilding import as_network
from derigraph.harmonise.scoring.label_free import held_out_scorer
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.paper import Classifier
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.harmonise.training import fitting
from derigraph.harmonise.training.fitting import Model, train
from derigraph.harmonise.training.sample import Sample, macro_f1
from derigraph.model.annotations import Annotations
from derigraph.model.forest import Forest
from derigraph.model.network import Network

FOLDS: Final = 5
REFERENCES: Final = (fitting.POS_BASELINE, fitting.LENGTH_BASELINE, fitting.LABEL_FREE)
"""The methods that every evaluation includes."""

_FEWEST_FAMILIES: Final = 15
_RESAMPLES: Final = 1000


class MethodScore(NamedTuple):
    """One method on one part of the labels. Scores are macro F1 over edges, in per cent."""

    method: str
    part: str
    families: int
    edges: int
    epsilon: float
    """In cross-validation, the one that most folds chose; the same goes for a classifier."""
    scoring: float
    """Of the edges one by one, kept where they score over 0.5."""
    trees: float
    low: float
    high: float
    """The 95% interval of ``trees``, by resampling families."""


@dataclass(frozen=True)
class Evaluation:
    """The results, and the resource that the label-free weights were fitted without, if any."""

    results: Sequence[MethodScore]
    left_out: str | None


def evaluate(
    network: Network | Forest,
    annotations: Annotations,
    methods: Sequence[str] = (fitting.DEFAULT,),
    *,
    holdout: bool = False,
    seed: int = 0,
) -> Evaluation:
    """Cross-validate by family, or with ``holdout`` use the paper's 65/15/20 split."""
    for method in methods:
        fitting.check_method(method)
    candidates, labels = label_candidates(as_network(network), annotations)
    sample = Sample(EdgeFeatures(candidates), labels)
    fitting.require_labels(sample, "an evaluation", _FEWEST_FAMILIES)
    prior, left_out = held_out_scorer(candidates)
    protocol = _hold_out if holdout else cross_validate
    chosen = dict.fromkeys([*REFERENCES, *methods])
    return Evaluation([r for m in chosen for r in protocol(sample, m, prior, seed)], left_out)


def cross_validate(sample: Sample, method: str, prior: LogLinear, seed: int) -> list[MethodScore]:
    """Each family is scored by a model whose fit and settings never saw it."""
    folds = sample.split([1] * FOLDS, seed)
    tests = [(train(sample.without(fold), method, prior=prior), fold) for fold in folds]
    return [_result(method, "all", tests)]


def _hold_out(sample: Sample, method: str, prior: LogLinear, seed: int) -> list[MethodScore]:
    shares = (fitting.TRAIN, fitting.VALIDATE, fitting.HOLD_OUT)
    fitted, validation, holdout = sample.split(shares, seed)
    model = train(fitted, method, prior=prior, validation=validation)
    parts = {"validation": validation, "holdout": holdout}
    return [_result(method, name, [(model, part)]) for name, part in parts.items()]


def _result(method: str, part: str, tests: Sequence[tuple[Model, Sample]]) -> MethodScore:
    singly, as_trees = [], []
    for model, held in tests:
        scores = model.scorer.scores(held.features, held.edges)
        singly.append(held.outcomes(scores > 0.5))
        as_trees.append(held.outcomes(held.trees(scores, model.epsilon)))
    outcomes = np.vstack(as_trees)
    winners = Counter(m.scorer.name for m, _ in tests if isinstance(m.scorer, Classifier))
    return MethodScore(
        f"{method} ({winners.most_common(1)[0][0]})" if method == fitting.PAPER else method,
        part,
        len(outcomes),
        int(outcomes.sum()),
        Counter(model.epsilon for model, _ in tests).most_common(1)[0][0],
        macro_f1(np.vstack(singly)),
        macro_f1(outcomes),
        *_interval(outcomes),
    )


def _interval(outcomes: Floats) -> tuple[float, float]:
    chance, size = np.random.default_rng(0), len(outcomes)
    scores = [macro_f1(outcomes[chance.integers(size, size=size)]) for _ in range(_RESAMPLES)]
    low, high = np.percentile(scores, (2.5, 97.5)).tolist()
    return low, high
