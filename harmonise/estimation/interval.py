"""A difference estimator of a count, and its 95% interval.

The estimate is the labelled families' true count, plus the model's count in the others, plus the
model's error for each word in the sample times the others' words.

Errors are rare, skewed and largest in the families that a sample tends to miss, so the usual
mean ± 1.96 standard errors is far too sure. Three things differ here:

- the bounds are quantiles of a gamma distribution with the skew that the errors have;
- each bound imagines a further wrong family, so a sample with no error still has an interval;
- families larger than any in the sample get an allowance of their own.
"""

import math
from typing import Final, NamedTuple

import numpy as np
from scipy.special import gammaincinv, stdtrit

from derigraph.harmonise.estimation.design import SamplingDesign
from derigraph.harmonise.graph.arrays import Floats, Ints

_UPPER_QUANTILE: Final = 0.975
_NORMAL_QUANTILE: Final = 1.96
_IMAGINED_FAMILIES: Final = 0.7
"""With no error in the sample, this gives the rule of three: an error rate under 3 / n."""
_MOST_ALIKE: Final = 5
_LEAST_SKEW: Final = 0.001
_GREATEST_SKEW: Final = 3.0
"""Beyond this, the upper quantile of a gamma distribution starts to fall again."""


class Interval(NamedTuple):
    """An estimated count with its 95% bounds, from a sample of ``families``."""

    families: int
    estimate: int
    low: int
    high: int


def corrected_count(design: SamplingDesign, true: Ints, predicted: Ints) -> Interval:
    """Estimate the sum of ``true``, which is read only for the exact and the labelled families.

    ``predicted`` is each family's count by a model that did not learn from that family.
    """
    sample, words = design.sample, design.words
    known = design.exact | design.labelled
    least = int(true[known].sum())
    if known.all():
        return Interval(len(sample), least, least, least)
    # A match is a word, so a family has at most as many matches as words.
    most = least + int(words[~known].sum())

    rest = ~design.exact & ~design.sampled
    errors = (true - predicted)[sample].astype(np.float64)
    sizes = words.astype(np.float64) - 1  # a tree's edges, each of which may be wrong
    weight = float(sizes[rest].sum() / sizes[sample].sum())
    estimate = float(true[~rest].sum() + predicted[rest].sum() + weight * errors.sum())

    residuals = errors - errors.sum() * sizes[sample] / sizes[sample].sum()
    beyond = rest & (words > words[sample].max())
    allowance = _allowance(
        errors, sizes[sample], (true + predicted)[sample] / 2, sizes[beyond], predicted[beyond]
    )
    # The imagined family's error is the mean of those seen, weighted by their size.
    imagined = max(1.0, float(np.sum(errors**2) / max(1.0, np.abs(errors).sum())))
    low = estimate - _margin(-residuals, imagined, weight, allowance)
    high = estimate + _margin(residuals, imagined, weight, allowance)
    bounded = np.clip([round(estimate), math.floor(low), math.ceil(high)], least, most)
    return Interval(len(sample), *bounded.tolist())


def _margin(residuals: Floats, imagined: float, weight: float, allowance: float) -> float:
    """How far above the estimate the truth may be.

    Each sampled family stands for an unknown number of others like it. That number is taken as
    geometric with mean ``weight``, as in the Bayesian bootstrap of a finite population.
    """
    squares, cubes = (np.sum(residuals**k) + _IMAGINED_FAMILIES * imagined**k for k in (2, 3))
    variance = weight * (weight + 1) * squares + (allowance / _NORMAL_QUANTILE) ** 2
    third_moment = weight * (weight + 1) * (2 * weight + 1) * cubes
    # A skew the other way would shorten this side, on the word of a family or two.
    skew = min(max(third_moment / variance**1.5, _LEAST_SKEW), _GREATEST_SKEW)
    shape = 4 / skew**2
    deviations = (gammaincinv(shape, _UPPER_QUANTILE) - shape) / math.sqrt(shape)
    students_t = stdtrit(len(residuals), _UPPER_QUANTILE) / _NORMAL_QUANTILE
    return float(
        _IMAGINED_FAMILIES * weight * imagined + deviations * students_t * math.sqrt(variance)
    )


def _allowance(
    errors: Floats, sizes: Floats, counts: Floats, large_sizes: Floats, large_counts: Ints
) -> float:
    """The error in the families beyond the sample's range, if all of it falls the same way.

    It is scaled up by size from the worst of the largest sampled families, or by count from the
    whole sample, whichever gives more. The second is never zero for a family that has matches.
    """
    largest = np.argsort(sizes, kind="stable")[-_MOST_ALIKE:]
    per_edge = np.max(np.abs(errors[largest]) / sizes[largest])
    per_match = (np.abs(errors) @ sizes + sizes.max()) / (counts @ sizes + sizes.max())
    return float(max(per_edge * large_sizes.sum(), per_match * large_counts.sum()))
