"""Fit the model that ranks suffixes, and write enrich/affixes/suffix_model.json.

python tools/training/fit_suffix_model.py
"""

import json
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

import numpy as np
from real_data import ROOT
from scipy.optimize import minimize
from suffix_data import DESIGN, HELD_OUT, Derivation, english, morphynet

from derigraph.enrich.affixes.analysis import DerivedWords
from derigraph.enrich.affixes.cuts import Cuts, Floats, Ints, Junction
from derigraph.enrich.affixes.features import cut_features
from derigraph.enrich.affixes.ranking import MODEL_FILE, SuffixModel
from derigraph.enrich.affixes.stems import find_stems

CREDIT: Final = (
    "Fitted to MorphyNet (Batsuren, Bella and Giunchiglia; CC BY-SA 3.0) "
    "and the English data of the SIGMORPHON 2022 task on segmentation (CC BY-SA 3.0)."
)
_SAMPLES: Final = ((4000, 1), (600, 2), (60, 8), (6, 50))
"""Sizes of smaller resources that are drawn from each language, and how many of each."""
_JUNCTIONS: Final = 2000
"""About this many junctions are kept for each language and size."""
_HIDDEN_UNITS: Final = 12
_NETWORKS: Final = 4
_PENALTY: Final = 3e-4
_DAMPING: Final = 0.35
"""A word weighs its suffix's frequency to the minus this, so that a few do not decide all."""


class Examples(NamedTuple):
    """The cuts of some junctions, with the weight of the words for which each cut is right."""

    features: Floats
    right: Floats
    sizes: Ints


def training_examples(derivations: Sequence[Derivation]) -> Examples:
    """The whole of a language, and samples of it with other frequencies of its affixes."""
    chance = random.Random(0)
    parts = [_examples(derivations, _JUNCTIONS, chance)]
    for size, repeats in _SAMPLES:
        for _ in range(repeats):
            part = _examples(_sample(derivations, size, chance), _JUNCTIONS // repeats, chance)
            parts.append(part._replace(right=np.divide(part.right, 2 * repeats)))
    return _joined(part for part in parts if len(part.sizes))


def fit(languages: Iterable[Examples]) -> SuffixModel:
    """The mean of several networks, which is one network with all their hidden units."""
    examples = _joined(languages)
    linear, hidden, bias, output = zip(
        *(_fit_one(examples, seed) for seed in range(_NETWORKS)), strict=True
    )
    return SuffixModel(
        np.mean(linear, 0), np.vstack(hidden), np.hstack(bias), np.hstack(output) / _NETWORKS
    )


def _sample(
    derivations: Sequence[Derivation], size: int, chance: random.Random
) -> list[Derivation]:
    kept_share: dict[str, float] = defaultdict(lambda: chance.random() ** 3)
    drawn = chance.sample(derivations, min(len(derivations), 4 * size))
    return [each for each in drawn if chance.random() < kept_share[each.affix]]


def _examples(derivations: Sequence[Derivation], most: int, chance: random.Random) -> Examples:
    words = DerivedWords.of([each[:2] for each in derivations])
    related, stems = find_stems(words.bases, words.words)
    frequency = Counter(each.affix for each in derivations)
    junctions: Counter[Junction] = Counter()
    weights: dict[tuple[Junction, str], float] = defaultdict(float)
    for at, junction in zip(related, stems.junctions.tolist(), strict=True):
        if junction.added:
            junctions[junction] += 1
            each = derivations[at]
            if each.side == "suffix" and each.is_scored:
                weights[junction, each.affix] += frequency[each.affix] ** -_DAMPING
    right = np.array([weights[one, suffix] for one in junctions for suffix in one.suffixes()])
    if not right.any():
        return Examples(np.zeros(0, np.float32), np.zeros(0, np.float32), np.zeros(0, np.intp))
    cuts = Cuts(junctions)
    # A junction is kept with a probability that follows its weight, and then weighs that much more.
    share = np.minimum(1, np.add.reduceat(right, cuts.starts) / right.sum() * most)
    is_kept = np.array([chance.random() for _ in share]) < share
    kept = is_kept[cuts.junction]
    right = right[kept] / share[cuts.junction][kept]
    return Examples(
        cut_features(cuts)[:, kept].astype(np.float32),
        (right / right.sum()).astype(np.float32),
        np.bincount(cuts.junction)[is_kept],
    )


def _joined(parts: Iterable[Examples]) -> Examples:
    return Examples(*map(np.hstack, zip(*parts, strict=True)))


def _fit_one(examples: Examples, seed: int) -> SuffixModel:
    """Minimise the cross-entropy of a softmax over the cuts of each junction."""
    features, right, sizes = examples.features, examples.right, examples.sizes
    right = right / right.sum()
    starts = np.cumsum(sizes) - sizes
    weight = np.add.reduceat(right, starts).repeat(sizes)
    ends = np.cumsum([len(features), len(features) * _HIDDEN_UNITS, _HIDDEN_UNITS, _HIDDEN_UNITS])

    def unpack(flat: Floats) -> SuffixModel:
        linear, hidden, bias, output = np.split(flat.astype(np.float32), ends[:-1])
        return SuffixModel(linear, hidden.reshape(_HIDDEN_UNITS, -1), bias, output)

    def loss_and_gradient(flat: Floats) -> tuple[float, Floats]:
        model = unpack(flat)
        units = np.tanh(model.hidden @ features + model.bias[:, None])
        scores = model.linear @ features + model.output @ units
        scores -= np.maximum.reduceat(scores, starts).repeat(sizes)
        scores -= np.log(np.add.reduceat(np.exp(scores), starts)).repeat(sizes)
        error = np.exp(scores) * weight - right
        inner = model.output[:, None] * error * (1 - units**2)
        gradient = [features @ error, (inner @ features.T).ravel(), inner.sum(1), units @ error]
        loss = _PENALTY * (flat @ flat) / 2 - right @ scores
        return float(loss), np.concatenate(gradient) + _PENALTY * flat

    start = np.random.default_rng(seed).normal(0, 0.1, ends[-1])
    found = minimize(
        loss_and_gradient, start, jac=True, method="L-BFGS-B", options={"maxiter": 120}
    )
    return unpack(found.x)


def main() -> None:
    languages = [english(), *map(morphynet, DESIGN + HELD_OUT)]
    model = fit(map(training_examples, languages))
    weights = {name: each.astype(float).round(3).tolist() for name, each in model._asdict().items()}
    path = ROOT / "enrich" / "affixes" / MODEL_FILE
    path.write_text(json.dumps({"credit": CREDIT, **weights}) + "\n", "utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
