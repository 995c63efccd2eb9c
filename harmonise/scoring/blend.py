"""The default scorer: neural and log-linear log-odds, blended, plus what labels have taught.

The neural scorer has learnt from large resources how to find a word's base among its relatives.
The log-linear one has learnt from annotators which of a source's relations they reject. So the
first has most of the say in lists, and the second where the source states its relations.
"""

from dataclasses import dataclass, field, replace
from typing import Final

import numpy as np
from threadpoolctl import threadpool_limits

from derigraph.harmonise.features.evidence import EdgeSupport, Evidence
from derigraph.harmonise.graph.arrays import Floats, Ints
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.harmonise.scoring.neural import NeuralScorer
from derigraph.harmonise.scoring.scorer import EdgeFeatures

_LINEAR_IF_STATED: Final = 0.65
_LINEAR_IF_LISTED: Final = 0.1
_LINEAR_IF_BASES_ARE_MISSING: Final = 0.9
_SKIP: Final = "skips a word in between"
_SKIP_PENALTY: Final = -4.0
_FEW_WORDS: Final = 60
_UNTAUGHT_CONVERSION: Final = 0.2
"""Only conversions between noun and verb are in the training data. In any other, the scorer's
preference for a direction is cut to this share."""


@dataclass(frozen=True)
class Blend:
    """The two shipped scorers, and ``strength`` times a ``correction`` learnt from labels."""

    neural: NeuralScorer
    linear: LogLinear
    correction: LogLinear = field(default_factory=LogLinear)
    strength: float = 0.0

    def scores(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The probability that each edge is in the forest."""
        with threadpool_limits(1):
            return features.forests(edges).weigh(self.logits(features, edges))[0].round(6)

    def logits(self, features: EdgeFeatures, edges: Ints) -> Floats:
        """The log-odds of each edge against its word having no base."""
        e = features.evidence
        with threadpool_limits(1):
            neural = self.neural.logits(features)
        preference = (neural[edges] - neural[e.reverse[edges]]) / 2
        untaught = e.two_way_conversion[edges] & ~e.noun_and_verb[edges]
        tempered = neural[edges] - untaught * (1 - _UNTAUGHT_CONVERSION) * preference
        share = _linear_share(e, edges)
        blended = (1 - share) * tempered + share * self.linear.logits(features, edges)
        blended += _skip_penalty(e)[edges]
        return np.asarray(blended + self.strength * self.correction.logits(features, edges))

    def reasons(self, features: EdgeFeatures, edge: int, rival: int | None) -> dict[str, float]:
        """About what each feature adds to an edge's log-odds, against a rival or a typical edge."""
        share = float(_linear_share(features.evidence, np.array([edge]))[0])
        penalty = _skip_penalty(features.evidence)
        balance = {_SKIP: float(penalty[edge] - (0 if rival is None else penalty[rival]))}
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


def _skip_penalty(e: Evidence) -> Floats:
    """A resource too small for anything to recur cannot show that its language skips steps."""
    return np.asarray(e.skips_a_step * _SKIP_PENALTY / (1 + e.linked.sum() / _FEW_WORDS))


def _linear_share(e: Evidence, edges: Ints) -> Floats:
    """Where lists lack their bases, the neural scorer takes siblings for parent and child.

    The log-linear one is too shy to. But it takes every conversion to start from the verb.
    """
    listed = np.interp(e.missing_bases, (0, 1), (_LINEAR_IF_LISTED, _LINEAR_IF_BASES_ARE_MISSING))
    share = np.where(e.support[edges] == EdgeSupport.LISTED, listed, _LINEAR_IF_STATED)
    return np.where(e.two_way_conversion[edges], 0.0, share)
