"""From labels to a model: fitting a scorer, and choosing its settings and ε on other families."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Final

import numpy as np

from derigraph.harmonise.scoring.baselines import LongestShorterBase, PosBaseline
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.label_free import label_free
from derigraph.harmonise.scoring.paper import GRID, Classifier
from derigraph.harmonise.scoring.scorer import Learner, Scorer
from derigraph.harmonise.training.adaptation import STATED_EPSILON, adapt, usual_epsilon
from derigraph.harmonise.training.sample import Sample, macro_f1
from derigraph.model.errors import DerigraphError, warn
from derigraph.output.progress import progress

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


@dataclass(frozen=True)
class Model:
    """A scorer, and the score that a word gets for having no base.

    Get one from ``Harmonisation.model`` or ``load_model``, and pass it to ``harmonise``.
    """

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
    prior: Blend | None = None,
    validation: Sample | None = None,
) -> Model:
    """Fit on ``sample``. Settings are chosen on ``validation``, or else within the sample.

    The default method starts from ``prior``, or else from the shipped scorer.
    """
    check_method(method)
    if method == LENGTH_BASELINE:
        return Model(LongestShorterBase(), STATED_EPSILON)
    if method in (DEFAULT, LABEL_FREE):
        prior = prior or label_free()
        if method == DEFAULT and _has_both_classes(sample) and sample.families >= FEWEST_FAMILIES:
            return Model(*adapt(prior, sample, validation))
        return Model(prior, usual_epsilon(sample.features))
    if validation:
        fitted, held = sample, validation
    else:
        require_labels(sample, f"the method {method}")
        fitted, held = sample.split((TRAIN, VALIDATE))
    if method in (PAPER, *GRID):
        _require_both_classes(fitted, f"the training part of the method {method}")
    learner, epsilon = _grid_search(_learners(method), fitted, held)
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


def _has_both_classes(sample: Sample) -> bool:
    if sample.families and (problem := _one_class(sample)):
        warn(f"{problem}: that is followed, but other families are scored as if without labels")
        return False
    return sample.families > 0


def _learners(method: str) -> list[Learner]:
    if method == POS_BASELINE:
        return [PosBaseline.learn]
    names = GRID if method == PAPER else [method]
    return [partial(Classifier.learn, name, setting) for name in names for setting in GRID[name]]


def _grid_search(
    learners: Sequence[Learner], fitted: Sample, held: Sample
) -> tuple[Learner, float]:
    """The learner and ε whose trees are best on ``held``."""
    f1 = np.zeros((len(learners), len(_EPSILONS)))
    with progress("Training", len(learners)) as advance:
        for row, learner in enumerate(learners):
            scores = learner(fitted.features, fitted.labels).scores(held.features, held.edges)
            f1[row] = [macro_f1(held.outcomes(held.trees(scores, each))) for each in _EPSILONS]
            advance(1)
    row, column = divmod(int(f1.argmax()), len(_EPSILONS))
    return learners[row], _EPSILONS[column]
