"""Scorers as JSON values: numbers and names only, each of which is checked on reading."""

import math
from typing import Any, Final

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.features.lexical import TEMPLATES
from derigraph.harmonise.scoring.baselines import LongestShorterBase, PosBaseline
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.neural import NeuralScorer, Perceptron
from derigraph.harmonise.scoring.paper import GRID, Classifier
from derigraph.harmonise.scoring.scorer import Scorer, feature_names

Document = dict[str, Any]

WEIGHT_UNITS: Final = 1000
"""A perceptron's weights are stored as whole thousandths, which halves the size of a file."""
_LARGEST: Final = 1e6


def encode(scorer: Scorer) -> Document:
    """The scorer's kind under ``scorer``, and its contents under other keys."""
    match scorer:
        case Blend(neural, linear, correction, strength, sibling_penalty):
            return {
                "scorer": "blend",
                "strength": strength,
                "sibling_penalty": sibling_penalty,
                "correction": _encode_linear(correction),
                "linear": _encode_linear(linear),
                **encode_neural(neural),
            }
        case LogLinear():
            return {"scorer": "log-linear", **_encode_linear(scorer)}
        case Classifier():
            fields = ("name", "setting", "examples", "kept")
            return {"scorer": "classifier", **{field: getattr(scorer, field) for field in fields}}
        case PosBaseline(rates):
            return {"scorer": "pos-baseline", "rates": rates}
        case LongestShorterBase():
            return {"scorer": "longest-shorter-base"}
    raise TypeError(f"{type(scorer).__name__} is not one of Derigraph's scorers")


def decode(document: Document) -> Scorer:
    """The scorer that ``encode`` wrote. A damaged one raises ValueError, KeyError or the like."""
    match document["scorer"]:
        case "blend":
            return decode_blend(document)
        case "log-linear":
            return _linear(document)
        case "classifier":
            return _classifier(document)
        case "pos-baseline":
            return PosBaseline({pair: fraction(rate) for pair, rate in document["rates"].items()})
        case "longest-shorter-base":
            return LongestShorterBase()
    raise ValueError(f"there is no scorer {document['scorer']!r}")


def decode_blend(document: Document) -> Blend:
    """``decode``, for a document that is known to hold the default scorer."""
    if unknown := sorted({*document["inputs"]} - {*feature_names()[1]}):
        raise ValueError(f"there is no feature {unknown[0]!r}")
    linear, correction = _linear(document["linear"]), _linear(document["correction"])
    strength, penalty = fraction(document["strength"]), _number(document.get("sibling_penalty", 0))
    return Blend(decode_neural(document), linear, correction, strength, penalty)


def encode_neural(scorer: NeuralScorer) -> Document:
    """The names of the inputs, and the weights of each pass."""
    return {"inputs": scorer.inputs, "passes": list(map(_encode_perceptron, scorer.passes))}


def decode_neural(document: Document) -> NeuralScorer:
    """The scorer that ``encode_neural`` wrote."""
    inputs = tuple(document["inputs"])
    passes = tuple(_perceptron(layers, len(inputs)) for layers in document["passes"])
    if not passes or not inputs:
        raise ValueError("it needs inputs, and at least one pass")
    return NeuralScorer(inputs, passes)


def fraction(value: object) -> float:
    """The value, or ValueError unless it is a number from 0 to 1."""
    if not 0 <= (number := _number(value)) <= 1:
        raise ValueError(f"{value!r} is not from 0 to 1")
    return number


def _encode_linear(scorer: LogLinear) -> Document:
    return {"cues": scorer.numeric, "traits": scorer.lexical}


def _encode_perceptron(perceptron: Perceptron) -> list[list[str]]:
    """A row is one string, so that an indented file does not take a line for each weight."""
    return [
        [" ".join(str(round(weight * WEIGHT_UNITS)) for weight in row) for row in layer]
        for layer in perceptron.layers
    ]


def _perceptron(encoded: list[list[str]], inputs: int) -> Perceptron:
    layers, width = [], inputs
    for rows in encoded:
        layer = tuple(tuple(_number(int(w)) / WEIGHT_UNITS for w in row.split()) for row in rows)
        if len(layer) != width + 1 or len(set(map(len, layer))) != 1:
            raise ValueError(f"a layer needs {width + 1} rows of one length")
        layers.append(layer)
        width = len(layer[0])
    if not layers or width != 1:
        raise ValueError("each pass must end in one output")
    return Perceptron(tuple(layers))


def _linear(document: Document) -> LogLinear:
    numeric, lexical = document["cues"], document["traits"]
    if unknown := sorted({*numeric} - {*feature_names()[0]} | {*lexical} - {*TEMPLATES}):
        raise ValueError(f"there is no feature or template {unknown[0]!r}")
    if any(len(weights) != len(EdgeSupport) for weights in numeric.values()):
        raise ValueError(f"each feature needs {len(EdgeSupport)} weights")
    return LogLinear(
        {name: tuple(map(_number, weights)) for name, weights in numeric.items()},
        {template: _numbers(weights) for template, weights in lexical.items()},
    )


def _classifier(document: Document) -> Classifier:
    name, setting, kept = document["name"], document["setting"], document["kept"]
    examples = list(map(_numbers, document["examples"]))
    if setting not in GRID.get(name, ()):
        raise ValueError(f"there is no classifier {name!r} with the setting {setting!r}")
    if len(kept) != len(examples) or set(kept) != {True, False} or not all(examples):
        raise ValueError("it needs examples with a label each, and both labels")
    return Classifier(name, setting, examples, kept)


def _numbers(values: Document) -> dict[str, float]:
    return {name: _number(value) for name, value in values.items()}


def _number(value: object) -> float:
    if not isinstance(value, int | float) or math.isnan(value) or abs(value) > _LARGEST:
        raise ValueError(f"{value!r} is not a usable number")
    return float(value)
