"""The default scorer: neural and log-linear log-odds, blended, plus what labels have taught.

The neural scorer has learnt from large resources how to find a word's base among its relatives.
The log-linear one has learnt from annotators which of a source's relations they reject. So the
first has most of the say in lists, and the second where the source states its relations.

A saved model relies on the constants of this file: to change one, add a new kind of scorer.
"""

from dataclasses import dataclass, field, replace
from typing import Final

import numpy as np
from threadpoolctl import threadpool_limits

from derigraph.harmonise.features.evidence import Evidence
from derigraph.harmonise.graph.arrays import Floats, Ints, Numbers, total
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.neural import NeuralScorer
from derigraph.harmonise.scoring.scorer import EdgeFeatures

_LINEAR_IF_DIRECTED: Final = 0.65
_LINEAR_IF_UNDIRECTED: Final = 0.45
_LINEAR_IF_LISTED: Final = 0.1
_LINEAR_IF_BASES_ARE_MISSING: Final = 1.0
_FEW_WORDS: Final = 60
_TRUST_IN_A_GUESSED_DIRECTION: Final = 0.2


@dataclass(frozen=True)
class Blend:
    """The two shipped scorers, and ``strength`` times a ``correction`` learnt from labels."""

    neural: NeuralScorer
    linear: LogLinear
    correction: LogLinear = field(default_factory=LogLinear)
    strength: float = 0.0
    sibling_penalty: float = 2.5
    """The log-odds that an edge loses if it joins two words that look like siblings."""

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The probability that each edge is in the forest."""
        with threadpool_limits(1):
            return features.forests(edges).weigh(self.logits(features, edges))[0].round(6)

    def logits(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The log-odds of each edge against its word having no base."""
        e = features.evidence
        with threadpool_limits(1):
            neural = self.neural.logits(features)
        share = _linear_share(e, edges)
        blended = (1 - share) * _temper_conversions(e, neural, edges)
        blended += share * self.linear.logits(features, edges)
        blended += sum(self._rules_of_thumb(e, edges).values())
        return np.asarray(blended + self.strength * self.correction.logits(features, edges))

    def reasons(self, features: EdgeFeatures, edge: int, rival: int | None) -> dict[str, float]:
        """About what each feature adds to an edge's log-odds, against a rival or a typical edge."""
        share = float(_linear_share(features.evidence, np.array([edge]))[0])
        compared = np.array([edge] if rival is None else [edge, rival])
        rules = self._rules_of_thumb(features.evidence, compared)
        balance = {name: float(values[0] - values[1:].sum()) for name, values in rules.items()}
        for scorer, weight in (
            (self.neural, 1 - share),
            (self.linear, share),
            (self.correction, self.strength),
        ):
            for name, value in scorer.reasons(features, edge, rival).items():
                balance[name] = balance.get(name, 0.0) + weight * value
        return balance

    def adapt(self, features: EdgeFeatures, labels: Labels) -> "Blend":
        """The same with a correction, at full strength, that fits these labels."""
        offsets = replace(self, strength=0.0).logits(features, np.flatnonzero(labels.known))
        return replace(self, correction=LogLinear.learn(features, labels, offsets), strength=1.0)

    def _rules_of_thumb(self, e: Evidence, edges: Ints) -> dict[str, Numbers]:
        """Log-odds for what is usual. The first two fade as a resource shows its own habits."""
        shorter = e.base_length < e.length
        too_long = ~shorter & ~e.same_spelling & (total(e.derived, shorter) > 0)
        return {
            "skips a word in between": -4.0 * _smallness(e) * e.skips_a_step[edges],
            "only a rival is shorter than the word": -2.0 * _smallness(e) * too_long[edges],
            "base and word look like siblings": -self.sibling_penalty * e.siblings[edges],
        }


def _smallness(e: Evidence) -> float:
    """From 1 for a single family, in which no change can recur, to 0 for a whole resource."""
    return _FEW_WORDS / (_FEW_WORDS + int(e.linked.sum()))


def _temper_conversions(e: Evidence, logits: Floats, edges: Ints) -> Floats:
    """Bring a conversion's two directions nearer to a tie, unless there is evidence to trust.

    That takes a resource to compare spellings in, and a noun and a verb: the training data has
    hardly any other conversions.
    """
    preference = (logits[edges] - logits[e.reverse[edges]]) / 2 * e.two_way_conversion[edges]
    distrust = np.where(e.noun_and_verb[edges], _smallness(e), 1.0)
    return np.asarray(logits[edges] - distrust * (1 - _TRUST_IN_A_GUESSED_DIRECTION) * preference)


def _linear_share(e: Evidence, edges: Ints) -> Floats:
    """The log-linear scorer's share of each edge's log-odds, by what the source says of it.

    Where lists lack their bases, the neural scorer would take siblings for parent and child.
    The log-linear one has no say on a conversion, which it would always start from the verb.
    """
    listed = np.interp(e.missing_bases, (0, 1), (_LINEAR_IF_LISTED, _LINEAR_IF_BASES_ARE_MISSING))
    share = np.array([_LINEAR_IF_DIRECTED, _LINEAR_IF_UNDIRECTED, listed])[e.support[edges]]
    return np.where(e.two_way_conversion[edges], 0.0, share)
