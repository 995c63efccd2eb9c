"""Learning from labels only as far as they are shown to help on families that were held out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.graph.arrays import Floats
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.harmonise.training.sample import Sample
from derigraph.output.progress import progress

STATED_EPSILON: Final = 0.1

_LISTED_EPSILON: Final = 0.2
_EPSILON_WITHOUT_BASES: Final = 0.4
_EVEN_ODDS: Final = 0.5
"""The best ε for scores that labels have calibrated. A finer search only follows chance."""
_FAMILIES_TO_TUNE: Final = 100
_STRENGTHS: Final = (0.0, 0.25, 0.5, 1.0)
_FOLDS: Final = 5
_STANDARD_ERRORS: Final = 1.3
"""A gain must be this many standard errors: nine times in ten, chance alone gives less."""


def usual_epsilon(features: EdgeFeatures) -> float:
    """A relation that the source states is dropped only if very unlikely; a guess must earn it."""
    evidence = features.evidence
    support = evidence.support[features.candidates.contested]
    if 2 * np.sum(support == EdgeSupport.LISTED) <= len(support):
        return STATED_EPSILON
    return _EPSILON_WITHOUT_BASES if evidence.missing_bases > 0.5 else _LISTED_EPSILON


def adapt(prior: Blend, sample: Sample, validation: Sample | None = None) -> tuple[Blend, float]:
    """The scorer and ε to use with these labels: the prior's, unless others are clearly better.

    They are tried on ``validation``, or else by cross-validation within the sample.
    """
    tests = [validation] if validation else sample.split([1] * _FOLDS)
    scores: dict[float, list[Floats]] = {strength: [] for strength in _STRENGTHS}
    with progress("Training", len(tests)) as advance:
        for held in tests:
            taught = prior.adapt(sample.features, sample.without(held).labels)
            for strength, found in scores.items():
                found.append(replace(taught, strength=strength).scores(held.features, held.edges))
            advance(1)
    strength = _best_strength({s: _squared_errors(tests, found) for s, found in scores.items()})
    epsilon = usual_epsilon(sample.features)
    if not strength:
        return prior, epsilon
    if sample.families >= _FAMILIES_TO_TUNE:
        epsilon = min(
            epsilon, _EVEN_ODDS, key=lambda each: _mistakes(tests, scores[strength], each)
        )
    return replace(prior.adapt(sample.features, sample.labels), strength=strength), epsilon


def _best_strength(errors: Mapping[float, Floats]) -> float:
    """The best of those whose errors, family by family, are clearly below those of strength 0."""

    def helps(strength: float) -> bool:
        gains = errors[0.0] - errors[strength]
        return bool(gains.sum() > _STANDARD_ERRORS * gains.std() * np.sqrt(len(gains)))

    return min(filter(helps, errors), key=lambda each: errors[each].sum(), default=0.0)


def _squared_errors(tests: Sequence[Sample], scores: Sequence[Floats]) -> Floats:
    """For each family. They show a gain with far fewer families than a count of mistakes needs."""
    return np.concatenate(
        [
            np.bincount(held.family, (found - held.kept) ** 2)
            for held, found in zip(tests, scores, strict=True)
        ]
    )


def _mistakes(tests: Sequence[Sample], scores: Sequence[Floats], epsilon: float) -> int:
    """How many edges are wrongly kept or rejected."""
    pairs = zip(tests, scores, strict=True)
    return sum(int(np.sum(held.trees(found, epsilon) != held.kept)) for held, found in pairs)
