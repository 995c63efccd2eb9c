"""What is known of how one word is formed from its base."""

from collections.abc import Collection
from typing import Final, Literal, NamedTuple, get_args

Formation = Literal[
    "suffixation", "prefixation", "both", "conversion", "compounding", "shortening", "other"
]
AffixOrigin = Literal["source", "inventory", "inferred"]

FORMATIONS: Final[tuple[Formation, ...]] = get_args(Formation)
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


class DerivedWord(NamedTuple):
    """A word and its base, both as ``letters.spelling`` gives them. An unknown tag is empty."""

    base: str
    word: str
    base_tag: str = ""
    tag: str = ""
    other_bases: Collection[str] = ()
    """Those that the resource gives as well, outside the trees."""
    own_prefixes: Collection[str] = ()
    own_suffixes: Collection[str] = ()
    """The affixes that the word's own segmentation allows; empty if it has none."""


def affixation(prefix: str, suffix: str) -> Formation:
    """The kind of formation that adds these affixes."""
    if prefix:
        return "both" if suffix else "prefixation"
    return "suffixation" if suffix else "other"
