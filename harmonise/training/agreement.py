"""Chosen trees against true ones, in the terms that people publish: edges by tag, and counts."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Final, NamedTuple

import numpy as np

from derigraph.harmonise.graph.arrays import Flags, Ints
from derigraph.model.network import SourceLexeme

_TAGS: Final = {"N": "NOUN", "A": "ADJ", "V": "VERB"}


class TagPairRecall(NamedTuple):
    """The tree edges from one part of speech to another."""

    base_pos: str
    derived_pos: str
    true: int
    chosen: int
    right: int
    recall: float | None
    """The right ones among the true ones, in per cent; None if no edge is true."""


class PatternCount(NamedTuple):
    """A pattern's count in the true trees, and in the chosen ones."""

    pattern: str
    true: int
    chosen: int
    ratio: float | None
    """``chosen`` over ``true``; None if that is 0."""


class TreeEdges:
    """The edges of a forest over some words."""

    def __init__(self, lexemes: Sequence[SourceLexeme], base: Ints, derived: Ints) -> None:
        self._lexemes, self._base, self._derived = lexemes, base, derived

    @cached_property
    def pairs(self) -> set[tuple[int, int]]:
        """Each edge as (base, derived)."""
        return set(zip(self._base.tolist(), self._derived.tolist(), strict=True))

    @cached_property
    def tags(self) -> list[str]:
        """The part of speech of each word."""
        return [lexeme.pos for lexeme in self._lexemes]

    def tagged(self, letter: str) -> Flags:
        """Which words are nouns (N), adjectives (A) or verbs (V)."""
        return np.array([tag == _TAGS[letter] for tag in self.tags], dtype=np.bool_)

    def above(self, letter: str, children: Flags, least: int = 1) -> Flags:
        """Which words have this tag, and at least so many of these words as children."""
        found = np.bincount(self._base[children[self._derived]], minlength=len(children))
        return self.tagged(letter) & (found >= least)


PATTERNS: Final[Mapping[str, Callable[[TreeEdges], Flags]]] = {
    "V N": lambda trees: trees.above("V", trees.tagged("N")),
    "N V": lambda trees: trees.above("N", trees.tagged("V")),
    "A V": lambda trees: trees.above("A", trees.tagged("V")),
    "N A": lambda trees: trees.above("N", trees.tagged("A")),
    "V(N,N,N)": lambda trees: trees.above("V", trees.tagged("N"), 3),
    "V(A,A)": lambda trees: trees.above("V", trees.tagged("A"), 2),
    "V N A": lambda trees: trees.above("V", trees.above("N", trees.tagged("A"))),
    "N(A,A)": lambda trees: trees.above("N", trees.tagged("A"), 2),
}
"""The words at which each pattern matches, as ``derigraph counts`` counts them. The last four
are Table 5 of the Universal Derivations paper."""


def recall_by_tags(true: TreeEdges, chosen: TreeEdges) -> list[TagPairRecall]:
    """A row for each pair of tags that either forest joins, the commonest first."""
    in_true, in_chosen, in_both = (
        Counter((true.tags[base], true.tags[derived]) for base, derived in pairs)
        for pairs in (true.pairs, chosen.pairs, true.pairs & chosen.pairs)
    )
    return [
        TagPairRecall(
            *tags,
            in_true[tags],
            in_chosen[tags],
            in_both[tags],
            100 * in_both[tags] / in_true[tags] if in_true[tags] else None,
        )
        for tags in sorted(in_true | in_chosen, key=lambda tags: (-in_true[tags], tags))
    ]


def pattern_counts(true: TreeEdges, chosen: TreeEdges) -> list[PatternCount]:
    """A row for each of PATTERNS."""
    counts = [(name, int(at(true).sum()), int(at(chosen).sum())) for name, at in PATTERNS.items()]
    return [PatternCount(name, t, count, count / t if t else None) for name, t, count in counts]
