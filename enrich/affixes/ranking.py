"""Ranking the possible suffixes of every word, with a small neural network over their features."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from functools import cache
from importlib import resources
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from derigraph.enrich.affixes.cuts import OFFSETS, Cuts, Floats, Junction
from derigraph.enrich.affixes.features import cut_features
from derigraph.enrich.affixes.letters import is_vowel
from derigraph.model.arrow.categorical import Categorical, Flags, Ints

MODEL_FILE: Final = "suffix_model.json"
_BLOCK: Final = 1 << 14
_STATED_BONUS: Final = 6.0
"""Added to the log odds of a suffix that the resource states for other words."""
_LINK_RATIO: Final = 4
"""A suffix loses a first letter that may be a link if it is this much commoner without."""


class SuffixModel(NamedTuple):
    """A linear model plus one hidden layer. ``tools/training/fit_suffix_model.py`` fits it."""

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
    text = resources.files("derigraph.enrich.affixes").joinpath(MODEL_FILE).read_text("utf-8")
    weights = json.loads(text)
    return SuffixModel(*(np.array(weights[name], np.float32) for name in SuffixModel._fields))


class SuffixRanking:
    """The possible suffixes of each junction of a resource, with their scores."""

    def __init__(
        self,
        junctions: Mapping[Junction, int],
        stated: Collection[str] = (),
        model: SuffixModel | None = None,
    ) -> None:
        """``junctions`` gives the number of words that have each, and is not empty.

        ``stated`` are the suffixes that the resource gives for other words.
        """
        # Sorted, so that sums are rounded alike in whatever order a resource lists its words.
        ordered = sorted(junctions)
        cuts = Cuts({junction: junctions[junction] for junction in ordered})
        scores = (model or shipped_model()).scores(cut_features(cuts))
        bonus = _STATED_BONUS * np.array([suffix in stated for suffix in cuts.suffixes])
        # A row for each junction and a column for each offset. Suffix 0 is the empty one.
        self._rows = {junction: at for at, junction in enumerate(ordered)}
        self._names = ["", *cuts.suffixes]
        self._suffixes = np.zeros((len(ordered), len(OFFSETS)), np.int64)
        self._scores = np.full(self._suffixes.shape, -np.inf)
        cells = cuts.junction, cuts.offset - OFFSETS.start
        self._suffixes[cells], self._scores[cells] = cuts.suffix + 1, scores + bonus[cuts.suffix]
        best = self._best(np.arange(len(ordered)), np.True_).tolist()
        self.best = dict(zip(ordered, best, strict=True))
        """The likeliest suffix of each junction."""
        if not stated:
            self.best = _without_links(self.best, junctions)

    def best_of(self, junction: Junction, allowed: Collection[str]) -> str:
        """The likeliest of some suffixes; empty if the word can have none of them."""
        row = self._rows[junction]
        names = (self._names[at] for at in self._suffixes[row].tolist())
        scored = zip(self._scores[row].tolist(), names, strict=True)
        return max((pair for pair in scored if pair[1] in allowed), default=(0, ""))[1]

    def best_at(self, junctions: Categorical[Junction], is_allowed: Flags) -> Categorical[str]:
        """The same for many words. ``is_allowed`` has a row for each, and a column an offset."""
        rows = np.array([self._rows[junction] for junction in junctions.values], np.int64)
        return self._best(rows[junctions.codes], is_allowed)

    def _best(self, rows: Ints, is_allowed: Flags | np.bool_) -> Categorical[str]:
        scores = np.where(is_allowed, self._scores[rows], -np.inf)
        columns = scores.argmax(axis=1)
        is_possible = np.isfinite(scores[np.arange(len(rows)), columns])
        return Categorical(self._names, self._suffixes[rows, columns] * is_possible)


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
