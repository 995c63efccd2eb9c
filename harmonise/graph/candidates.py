"""The edges that a forest may be built from, as arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Final

import numpy as np

from derigraph.harmonise.graph.arrays import Flags, Ints, columns, components
from derigraph.harmonise.graph.shortlist import family_pairs
from derigraph.model.network import (
    DIRECTION,
    NOTHING,
    UNKNOWN_DIRECTION,
    Attributes,
    Network,
    Relation,
)

IMPLIED: Final = -1
"""In place of a relation: the source says only that the two words are in one family."""


@dataclass(frozen=True)
class Candidates:
    """One entry in ``base``, ``derived`` and ``relation`` for each edge."""

    network: Network
    base: Ints
    derived: Ints
    relation: Ints
    """The position in the network's relations, or IMPLIED."""
    family_of_word: Ints

    def __len__(self) -> int:
        return len(self.base)

    @cached_property
    def family(self) -> Ints:
        """The family of each edge."""
        return self.family_of_word[self.derived]

    @cached_property
    def contested(self) -> Flags:
        """Whether each edge is in a family that is not a rooted tree already."""
        words = np.bincount(self.family_of_word)
        # A family held together by a list, not by edges, may be a forest of several trees.
        pieces = components(len(self.family_of_word), self.base, self.derived)
        firsts = np.unique(pieces, return_index=True)[1]
        trees = np.bincount(self.family_of_word[firsts], minlength=len(words))
        not_trees = np.bincount(self.family, minlength=len(words)) != words - trees
        not_trees[self.family_of_word[np.flatnonzero(np.bincount(self.derived) > 1)]] = True
        not_trees[self.family[self.relation == IMPLIED]] = True
        return np.asarray(not_trees[self.family])

    def attributes(self, edge: int) -> Attributes:
        """What the source says of an edge."""
        relation = self.relation[edge]
        return NOTHING if relation == IMPLIED else self.network.relations[relation].attributes

    def only(self, edges: Ints) -> Network:
        """All the words, with these edges as their only relations."""
        ends = self.base[edges].tolist(), self.derived[edges].tolist()
        return Network(self.network.lexemes, list(map(Relation, *ends)))

    def find(self, base: Ints, derived: Ints) -> Ints:
        """The position of the edge between each pair of words, or -1."""
        keys, order = self._index
        wanted = base * len(self.family_of_word) + derived
        at = np.searchsorted(keys[:-1], wanted)
        return np.where(keys[at] == wanted, order[at], -1)

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
        keys = self.base * len(self.family_of_word) + self.derived
        order = np.argsort(keys)
        return np.append(keys[order], -1), np.append(order, -1)


def find_candidates(network: Network, wanted: Iterable[tuple[int, int]] = ()) -> Candidates:
    """The network's relations, undirected ones both ways, and the pairs that its families imply.

    A ``wanted`` pair within a listed family is included even if no shortlist has it.
    """
    edges = {(each.base, each.derived): at for at, each in enumerate(network.relations)}
    for at, relation in enumerate(network.relations):
        if relation.attributes.get(DIRECTION) == UNKNOWN_DIRECTION:
            edges.setdefault((relation.derived, relation.base), at)
    if network.families:
        for pair in _implied_pairs(network, wanted):
            edges.setdefault(pair, IMPLIED)
    base, derived = columns(list(edges))
    listed = columns([pair for family in network.families for pair in pairwise(family)])
    family_of_word = components(
        len(network.lexemes), np.append(base, listed[0]), np.append(derived, listed[1])
    )
    relations = np.array(list(edges.values()), dtype=np.int64)
    return Candidates(network, base, derived, relations, family_of_word)


def _implied_pairs(network: Network, wanted: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    # Where the source relates a word to others, it has said what it knows: guess no base for it.
    related = {word for relation in network.relations for word in relation[:2]}
    pairs = [
        (family[base], family[derived])
        for family in network.families
        if not related.issuperset(family)
        for base, derived in family_pairs([network.lexemes[word].lemma for word in family])
        if family[derived] not in related
    ]
    listed_in = {word: at for at, family in enumerate(network.families) for word in family}
    return pairs + [
        (base, derived)
        for base, derived in wanted
        if base != derived and listed_in.get(base, -1) == listed_in.get(derived)
    ]
