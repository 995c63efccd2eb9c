"""What is known of how one word is formed from its base."""

from collections.abc import Sequence
from typing import Final, Literal, NamedTuple, Self, get_args

import pyarrow as pa

from derigraph.model.arrow.categorical import Categorical, Ints
from derigraph.model.scope import Formation

AffixOrigin = Literal["source", "inventory", "inferred"]

AFFIX_ORIGINS: Final[tuple[AffixOrigin, ...]] = get_args(AffixOrigin)


class AffixAnalysis(NamedTuple):
    """How a word is formed: *Haus* → *Häuschen* is suffixation with ``chen``, and ``a>ä``."""

    formation: Formation
    prefix: str = ""
    suffix: str = ""
    stem_change: str = ""
    """A change inside the stem, as ``old>new``; empty where there is none."""
    affix_origin: AffixOrigin = "inferred"
    """Whether the resource states this, the user's inventory gave it, or it was inferred."""


class OwnAffixes(NamedTuple):
    """Where a word's own segmentation allows a prefix to end and a suffix to start."""

    prefix_ends: tuple[int, ...] = ()
    suffix_starts: tuple[int, ...] = ()


class DerivedWords(NamedTuple):
    """Words and their bases, both as ``letters.spelling`` gives them. An unknown tag is empty."""

    bases: pa.Array
    words: pa.Array
    base_tags: Categorical[str]
    tags: Categorical[str]
    other_bases: Categorical[tuple[str, ...]]
    """Those that the resource gives as well, outside the trees."""
    own: Categorical[OwnAffixes]

    @classmethod
    def of(cls, pairs: Sequence[tuple[str, str]]) -> Self:
        """Bases and words of which nothing else is known."""
        bases, words = (pa.array([pair[at] for pair in pairs], pa.string()) for at in (0, 1))
        untagged, size = Categorical.repeat("", len(pairs)), len(pairs)
        others, own = Categorical.repeat((), size), Categorical.repeat(OwnAffixes(), size)
        return cls(bases, words, untagged, untagged, others, own)

    def take(self, rows: Ints) -> "DerivedWords":
        """Some of the words."""
        return DerivedWords._make(column.take(rows) for column in self)


class Vocabulary(NamedTuple):
    """All the words of a resource, spelt and tagged in the same way."""

    lemmas: pa.Array
    tags: Categorical[str]


def affixation(prefix: str, suffix: str) -> Formation:
    """The kind of formation that adds these affixes."""
    if prefix:
        return "both" if suffix else "prefixation"
    return "suffixation" if suffix else "other"
