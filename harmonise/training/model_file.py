"""A trained model as JSON: numbers and names only, so that loading one runs no code."""

import json
import math
from pathlib import Path
from typing import Any, Final

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.features.lexical import TEMPLATES
from derigraph.harmonise.scoring.baselines import LongestShorterBase, PosBaseline
from derigraph.harmonise.scoring.label_free import label_free
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.paper import GRID, Classifier
from derigraph.harmonise.scoring.scorer import Scorer
from derigraph.harmonise.training.fitting import Model
from derigraph.model.errors import InputError
from derigraph.model.output import atomic_output

FORMAT: Final = "derigraph-model"
VERSION: Final = 1
"""Raise it when a cue, a template or a feature changes its meaning."""

_SCORERS: Final[dict[type, tuple[str, tuple[str, ...]]]] = {
    LogLinear: ("log-linear", ("cues", "traits")),
    Classifier: ("classifier", ("name", "setting", "examples", "kept")),
    PosBaseline: ("pos-baseline", ("rates",)),
    LongestShorterBase: ("longest-shorter-base", ()),
}
_LARGEST: Final = 1e6
_REMEDY: Final = "Make one with `derigraph harmonise --annotations FILE --save-model MODEL.json`."


def save_model(model: Model, path: Path) -> None:
    """Write a model, whole or not at all."""
    kind, fields = _SCORERS[type(model.scorer)]
    document = {"format": FORMAT, "version": VERSION, "epsilon": model.epsilon, "scorer": kind}
    document |= {field: getattr(model.scorer, field) for field in fields}
    with atomic_output(Path(path)) as temporary:
        text = json.dumps(document, ensure_ascii=False, indent=1)
        temporary.write_text(text + "\n", encoding="utf-8", newline="\n")


def load_model(path: Path) -> Model:
    """Read a model, and check every value in it."""
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read this file: {error.strerror}", path=path) from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a Derigraph model", path=path, hint=_REMEDY)
    if document.get("version") != VERSION:
        cause = f"this model has format version {document.get('version')!r}, not {VERSION}"
        raise InputError(cause, path=path, hint="Upgrade Derigraph, or train the model again.")
    try:
        return Model(_scorer(document), _fraction(document["epsilon"]))
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"this model is damaged: {cause}", path=path, hint=_REMEDY) from None


def _scorer(document: dict[str, Any]) -> Scorer:
    match document["scorer"]:
        case "log-linear":
            return _log_linear(document["cues"], document["traits"])
        case "classifier":
            return _classifier(document)
        case "pos-baseline":
            return PosBaseline({pair: _fraction(rate) for pair, rate in document["rates"].items()})
        case "longest-shorter-base":
            return LongestShorterBase()
    raise ValueError(f"there is no scorer {document['scorer']!r}")


def _log_linear(cues: dict[str, Any], traits: dict[str, Any]) -> LogLinear:
    if unknown := sorted({*cues} - {*label_free().cues} | {*traits} - {*TEMPLATES}):
        raise ValueError(f"there is no cue or template {unknown[0]!r}")
    if any(len(weights) != len(EdgeSupport) for weights in cues.values()):
        raise ValueError(f"each cue needs {len(EdgeSupport)} weights")
    return LogLinear(
        {cue: tuple(map(_number, weights)) for cue, weights in cues.items()},
        {template: _numbers(weights) for template, weights in traits.items()},
    )


def _classifier(document: dict[str, Any]) -> Classifier:
    name, setting, kept = document["name"], document["setting"], document["kept"]
    examples = list(map(_numbers, document["examples"]))
    if setting not in GRID.get(name, ()):
        raise ValueError(f"there is no classifier {name!r} with the setting {setting!r}")
    if len(kept) != len(examples) or set(kept) != {True, False} or not all(examples):
        raise ValueError("it needs examples with a label each, and both labels")
    return Classifier(name, setting, examples, kept)


def _numbers(values: dict[str, Any]) -> dict[str, float]:
    return {name: _number(value) for name, value in values.items()}


def _number(value: object) -> float:
    if not isinstance(value, int | float) or math.isnan(value) or abs(value) > _LARGEST:
        raise ValueError(f"{value!r} is not a usable number")
    return float(value)


def _fraction(value: object) -> float:
    if not 0 <= (number := _number(value)) <= 1:
        raise ValueError(f"{value!r} is not from 0 to 1")
    return number
