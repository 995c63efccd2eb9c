"""Ranking the possible suffixes of every word, with a small neural network over their features."""

import json
from collections import Counter
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from derigraph.induce.affixes.cuts import Cuts, Floats, Junction
from derigraph.induce.affixes.features import cut_features
from derigraph.induce.affixes.letters import is_vowel

MODEL_FILE: Final = "suffix_model.json"
_BLOCK: Final = 1 << 14
_LINK_RATIO: Final = 4
"""A suffix loses a first letter that may be a link if it is this much commoner without."""


class SuffixModel(NamedTuple):
    """A linear model plus one hidden layer. ``bench/affix_model.py`` fits it."""

    linear: Floats
    hidden: Floats
    """A row for each hidden unit, and a column for each feature."""
    bias: Floats
    output: Floats

    def scores(self, features: NDArray[np.float16]) -> Floats:
        """The log odds of each cut, up to a constant for each junction."""
        starts = range(0, features.shape[1], _BLOCK)
        blocks = (features[:, at : at + _BLOCK].astype(np.float32) for at in starts)
        return np.concatenate(
            [
                self.linear @ block
                + self.output @ np.tanh(self.hidden @ block + self.bias[:, None])
                for block in blocks
            ]
        )


@cache
def shipped_model() -> SuffixModel:
    """The model that comes with Derigraph."""
    text = resources.files("derigraph.induce.affixes").joinpath(MODEL_FILE).read_text("utf-8")
    weights = json.loads(text)
    return SuffixModel(*(np.array(weights[name], np.float32) for name in SuffixModel._fields))


class SuffixRanking:
    """The possible suffixes of each junction of a resource, with their scores."""

    def __init__(self, junctions: Mapping[Junction, int], model: SuffixModel | None = None) -> None:
        """``junctions`` gives the number of words that have each."""
        self.best: dict[Junction, str] = {}
        """The likeliest suffix of each junction."""
        if junctions:
            # Sorted, so that sums are rounded alike in whatever order a resource lists its words.
            ordered = {junction: junctions[junction] for junction in sorted(junctions)}
            cuts = Cuts(ordered)
            self._scores = (model or shipped_model()).scores(cut_features(cuts))
            self._starts = dict(zip(ordered, cuts.starts.tolist(), strict=True))
            best = (cuts.suffixes[at] for at in cuts.suffix[cuts.best(self._scores)].tolist())
            self.best = _without_links(dict(zip(ordered, best, strict=True)), ordered)

    def scores(self, junction: Junction) -> dict[str, float]:
        """The log odds of each possible suffix."""
        suffixes, start = junction.suffixes(), self._starts[junction]
        return dict(
            zip(suffixes, self._scores[start : start + len(suffixes)].tolist(), strict=True)
        )


def _without_links(
    best: dict[Junction, str], junctions: Mapping[Junction, int]
) -> dict[Junction, str]:
    """Join *iness* to a much commoner *ness*, and *ping* to *ing*.

    The network ranks each junction alone, and a frequent change of stem can pass for a suffix.
    """
    words: Counter[str] = Counter()
    for junction, suffix in best.items():
        words[suffix] += junctions[junction]

    def shortened(junction: Junction, suffix: str) -> str:
        context, dropped, added = junction
        if suffix != added or words[suffix[1:]] < _LINK_RATIO * words[suffix]:
            return suffix
        is_doubled = not dropped and added[0] == context[-1] and not is_vowel(added[0])
        is_changed_vowel = len(dropped) == 1 and is_vowel(dropped) and is_vowel(added[0])
        return suffix[1:] if is_doubled or (is_changed_vowel and len(suffix) > 3) else suffix

    return {junction: shortened(junction, suffix) for junction, suffix in best.items()}
