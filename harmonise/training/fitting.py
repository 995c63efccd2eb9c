"""From labels to a model: fitting a scorer, and choosing its settings and ε on other families."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.scoring.baselines import LongestShorterBase, PosBaseline
from derigraph.harmonise.scoring.label_free import label_free
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.paper import GRID, Classifier
from derigraph.harmonise.scoring.scorer import EdgeFeatures, Learner, Scorer
from derigraph.harmonise.training.sample import Sample, macro_f1
from derigraph.model.errors import DerigraphError, warn
from derigraph.model.progress import progress

DEFAULT: Final = "default"
LABEL_FREE: Final = "label-free"
PAPER: Final = "paper"
POS_BASELINE: Final = "pos-baseline"
LENGTH_BASELINE: Final = "longest-shorter-base"
METHODS: Final = (DEFAULT, LABEL_FREE, PAPER, *GRID, POS_BASELINE, LENGTH_BASELINE)

TRAIN, VALIDATE, HOLD_OUT = 65, 15, 20
FEWEST_FAMILIES: Final = 10
"""With fewer, the labels cannot be split into parts that each say something."""

_EPSILONS: Final = tuple(tenth / 10 for tenth in range(10))
_STATED_EPSILON: Final = 0.1
_LISTED_EPSILON: Final = 0.4
_TAUGHT_EPSILON: Final = 0.4
_FAMILIES_TO_TUNE: Final = 100
"""With fewer, a search for ε follows chance."""
_INNER_FOLDS: Final = 5


@dataclass(frozen=True)
class Model:
    """A scorer, and the score that a word gets for having no base."""

    scorer: Scorer
    epsilon: float


def check_method(method: str) -> None:
    """Raise unless there is such a method."""
    if method not in METHODS:
        raise DerigraphError(f"there is no method {method!r}\nChoose from {', '.join(METHODS)}.")


def train(
    sample: Sample,
    method: str = DEFAULT,
    *,
    prior: LogLinear | None = None,
    validation: Sample | None = None,
) -> Model:
    """Fit on ``sample``. Settings are chosen on ``validation``, or else within the sample."""
    check_method(method)
    prior = prior or label_free()
    if method == LENGTH_BASELINE:
        return Model(LongestShorterBase(), _STATED_EPSILON)
    if method == LABEL_FREE or (method == DEFAULT and not _teaches(sample)):
        return Model(prior, _usual_epsilon(sample.features))
    learners = _learners(method, prior)
    if validation:
        trials = [(sample, validation)]
    elif method != DEFAULT:
        require_labels(sample, f"the method {method}")
        fitted, held = sample.split((TRAIN, VALIDATE))
        trials = [(fitted, held)]
    elif sample.families >= _FAMILIES_TO_TUNE:
        trials = [(sample.without(fold), fold) for fold in sample.split([1] * _INNER_FOLDS)]
    else:
        taught = sample.families >= FEWEST_FAMILIES
        epsilon = _TAUGHT_EPSILON if taught else _usual_epsilon(sample.features)
        return Model(prior.adapt(sample.features, sample.labels), epsilon)
    if method in (PAPER, *GRID):
        _require_both_classes(trials[0][0], f"the training part of the method {method}")
    learner, epsilon = _grid_search(learners, trials)
    return Model(learner(sample.features, sample.labels), epsilon)


def require_labels(sample: Sample, purpose: str, fewest: int = FEWEST_FAMILIES) -> None:
    """Raise, naming the families, unless there are enough and they hold both decisions."""
    if sample.families < fewest:
        found = f"only {sample.families}: {sample.describe()}" if sample.families else "none"
        raise DerigraphError(
            f"{purpose} needs at least {fewest} annotated families, and has {found}\n"
            "Annotate more with `derigraph annotate`, and pass the file as --annotations. "
            "Harmonising by the default method needs none."
        )
    _require_both_classes(sample, purpose)


def _require_both_classes(sample: Sample, purpose: str) -> None:
    if problem := _one_class(sample):
        raise DerigraphError(
            f"{purpose} needs both kept and rejected relations, but {problem}\n"
            "Annotate some more families that are not trees."
        )


def _one_class(sample: Sample) -> str | None:
    if sample.kept.any() and not sample.kept.all():
        return None
    return f"every relation is {'kept' if sample.kept.all() else 'rejected'} in {sample.describe()}"


def _teaches(sample: Sample) -> bool:
    if sample.families and (problem := _one_class(sample)):
        warn(f"{problem}: that is followed, but other families are scored as if without labels")
        return False
    return sample.families > 0


def _usual_epsilon(features: EdgeFeatures) -> float:
    """A relation that the source states is dropped only if very unlikely; a guess must earn it."""
    kinds = features.evidence.kind[features.candidates.contested]
    return (
        _LISTED_EPSILON if 2 * np.sum(kinds == EdgeSupport.LISTED) > len(kinds) else _STATED_EPSILON
    )


def _learners(method: str, prior: LogLinear) -> list[Learner]:
    if method == DEFAULT:
        return [prior.adapt]
    if method == POS_BASELINE:
        return [PosBaseline.learn]
    names = GRID if method == PAPER else [method]
    return [partial(Classifier.learn, name, setting) for name in names for setting in GRID[name]]


def _grid_search(
    learners: Sequence[Learner], trials: Sequence[tuple[Sample, Sample]]
) -> tuple[Learner, float]:
    """The learner and ε whose trees are best, over all (training, validation) trials."""
    outcomes = np.zeros((len(learners), len(_EPSILONS), len(trials), 3))
    with progress("Training", len(learners) * len(trials)) as advance:
        for row, learner in enumerate(learners):
            for trial, (fitted, held) in enumerate(trials):
                scores = learner(fitted.features, fitted.labels).scores(held.features, held.edges)
                for column, epsilon in enumerate(_EPSILONS):
                    outcomes[row, column, trial] = held.outcomes(held.trees(scores, epsilon)).sum(0)
                advance(1)
    f1 = np.array([[macro_f1(cell) for cell in cells] for cells in outcomes])
    row, column = divmod(int(f1.argmax()), len(_EPSILONS))
    return learners[row], _EPSILONS[column]
