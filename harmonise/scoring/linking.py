"""The neural scorer, with weights for words that no source puts in one family.

``tools/training/fit_linking.py`` makes the weights.
"""

import json
from functools import cache, cached_property
from importlib.resources import files
from typing import Final

import numpy as np

from derigraph.harmonise.features.chance import chance_features, isolation_features
from derigraph.harmonise.features.numeric import NumericFeatures, numeric_features
from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.marginals import Forests
from derigraph.harmonise.graph.recurring import RecurringCandidates
from derigraph.harmonise.scoring.encoding import decode_neural
from derigraph.harmonise.scoring.neural import NeuralScorer
from derigraph.harmonise.scoring.scorer import Columns, EdgeFeatures, compact

WORD_LIST: Final = "word_list.json"
"""The weights for a list of words with no edge."""
MISSING_LINKS: Final = "missing_links.json"
"""The weights for the roots of a resource, whose own edges show which changes it has."""


@cache
def shipped(name: str) -> NeuralScorer:
    """WORD_LIST or MISSING_LINKS."""
    return decode_neural(json.loads(files(__package__).joinpath(name).read_bytes()))


class RecurringFeatures(EdgeFeatures):
    """The usual features of an edge, and those that tell a relative from a chance likeness."""

    candidates: RecurringCandidates

    @cached_property
    def numeric(self) -> NumericFeatures:
        """Stated edges tell which changes recur better than the slowest features would."""
        return numeric_features(self.evidence, recurrence=bool(self.candidates.contested.all()))

    @property
    def first_guess(self) -> Floats:
        """The log-odds by which the candidates were shortlisted."""
        search = self.candidates.search
        return np.pad(
            search.logits[search.shortlist], (0, len(self.candidates) - len(search.shortlist))
        )

    def forests(self, edges: Ints) -> Forests:
        """Cycles are ruled out within each group: a base outside it counts as one extra word."""
        c = self.candidates
        base = np.where(c.family_of_word[c.base] == c.family, c.base, len(c.family_of_word))
        return Forests(base[edges], c.derived[edges])

    def weighted(self, weights: Floats) -> Columns:
        """Also those that tell how usual it is here for a word to have no relative."""
        alone = compact(isolation_features(self.evidence, weights))
        return {**super().weighted(weights), **self._chance, **alone}

    @cached_property
    def _chance(self) -> Columns:
        return compact(chance_features(self.evidence, self.candidates.search))
