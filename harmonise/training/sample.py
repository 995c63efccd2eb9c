"""The labelled families of a resource: splitting them, and scoring decisions against them."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, combine, components
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.spanning import spanning_forest
from derigraph.harmonise.scoring.scorer import EdgeFeatures


@dataclass(frozen=True)
class Sample:
    """Labelled edges, which are only ever divided by whole families."""

    features: EdgeFeatures
    labels: Labels

    @cached_property
    def edges(self) -> Ints:
        """The positions of the labelled edges among the candidates."""
        return np.flatnonzero(self.labels.known)

    @cached_property
    def kept(self) -> Flags:
        """The label of each of ``edges``."""
        return self.labels.kept[self.edges]

    @cached_property
    def family(self) -> Ints:
        """The family of each of ``edges``, from 0. A huge family may be labelled in pieces."""
        candidates = self.features.candidates
        base, derived = candidates.base[self.edges], candidates.derived[self.edges]
        return combine(components(len(candidates.family_of_word), base, derived)[derived])

    @property
    def families(self) -> int:
        """The number of labelled families."""
        return int(self.family.max(initial=-1)) + 1

    def only(self, families: Sequence[int]) -> "Sample":
        """These families, with the labels of all others forgotten."""
        wanted = np.zeros_like(self.labels.known)
        wanted[self.edges] = np.isin(self.family, families)
        return Sample(self.features, self.labels.only(wanted))

    def without(self, other: "Sample") -> "Sample":
        """The families that are not in ``other``."""
        return Sample(self.features, self.labels.only(~other.labels.known))

    def split(self, shares: Sequence[float], seed: int = 0) -> list["Sample"]:
        """Split the families at random into parts of these relative sizes."""
        order = random.Random(seed).sample(range(self.families), self.families)
        ends = np.rint(np.cumsum(shares) / sum(shares) * self.families).astype(np.int64)
        return [self.only(part.tolist()) for part in np.split(np.array(order), ends[:-1])]

    def trees(self, scores: Floats, epsilon: float) -> Flags:
        """Which of ``edges`` harmonisation would keep, given their scores and no labels."""
        candidates, edges = self.features.candidates, self.edges
        chosen = spanning_forest(candidates.base[edges], candidates.derived[edges], scores, epsilon)
        return chosen | ~candidates.contested[edges]

    def outcomes(self, chosen: Flags) -> Floats:
        """For each family: the edges rightly kept, rightly rejected, and wrongly decided."""
        kinds = (chosen & self.kept, ~chosen & ~self.kept, chosen != self.kept)
        return np.column_stack([np.bincount(self.family, kind, self.families) for kind in kinds])

    def describe(self) -> str:
        """The families by their first words, for messages."""
        candidates = self.features.candidates
        firsts = self.edges[np.unique(self.family, return_index=True)[1]]
        names = [repr(candidates.network.lexemes[at].lemma) for at in candidates.base[firsts[:5]]]
        more = f" and {self.families - 5:,} more" if self.families > 5 else ""
        return f"the {'family' if self.families == 1 else 'families'} of {', '.join(names)}{more}"


def macro_f1(outcomes: Floats) -> float:
    """The mean of the F1 of kept edges and that of rejected ones, in per cent."""
    *right, wrong = outcomes.sum(axis=0).tolist()
    return 100 * float(np.mean([2 * hits / (2 * hits + wrong) for hits in right if hits + wrong]))
