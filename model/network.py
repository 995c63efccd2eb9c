"""A resource as its authors published it: lexemes, and relations in a graph of any shape."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Final, NamedTuple

Attributes = Mapping[str, tuple[str, ...]]
"""What is known of a relation. A key may have several values: one pair can come from two rules."""

NOTHING: Final[Mapping[str, Any]] = MappingProxyType({})

# The keys of Attributes that Derigraph itself acts on. A resource may add any other.
TYPE: Final = "Type"
RULE: Final = "Rule"
SEMANTIC_LABEL: Final = "SemanticLabel"
PREFIX: Final = "Prefix"
SUFFIX: Final = "Suffix"
SOURCES: Final = "Sources"
ORIGIN: Final = "Origin"
"""Who chose a tree edge: ``source``, ``manual``, ``model`` or ``rule``."""
GUESSED_ORIGINS: Final = ("model", "rule")
CHOICE: Final = "Choice"
"""What the model chose between: ``bases``, ``directions``, or the words of a ``list``. It is
``earlier`` where the input already had the edge as a model's."""
RESOURCE: Final = "Resource"
"""In a resource that was merged from several inputs, those that state the relation."""
DIRECTION: Final = "Direction"
UNKNOWN_DIRECTION: Final = ("unknown",)
"""The value of DIRECTION where the source joins two words without saying which is the base."""


class Morph(NamedTuple):
    """A piece of a lemma. ``start`` and ``end`` are None where it is no substring of the lemma."""

    text: str
    type: str = ""
    """Root, Prefix, Suffix, Interfix..., or empty."""
    start: int | None = None
    end: int | None = None


class SourceLexeme(NamedTuple):
    """A word. Its identity is its position in a network, never its lemma: homonyms stay apart."""

    lemma: str
    pos: str = ""
    """A Universal POS tag, or empty."""
    feats: Mapping[str, str] = NOTHING
    """Universal Features, such as ``Gender: Masc``."""
    morphs: tuple[Morph, ...] = ()
    misc: Mapping[str, Any] = NOTHING
    """Whatever else the source says, as JSON values: its own tag and id, for a start."""
    lemid: str = ""
    """The source's readable identifier, where it has one."""


class Relation(NamedTuple):
    """``derived`` comes from ``base``; both are positions in a list of lexemes."""

    base: int
    derived: int
    attributes: Attributes = NOTHING


class Compound(NamedTuple):
    """``derived`` is put together from ``sources``."""

    sources: tuple[int, ...]
    derived: int
    attributes: Attributes = NOTHING


@dataclass
class Network:
    """The candidate graph that harmonisation starts from.

    A pair of lexemes has at most one relation in each direction, and there are no loops.
    """

    lexemes: list[SourceLexeme] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    compounds: list[Compound] = field(default_factory=list)
    families: list[tuple[int, ...]] = field(default_factory=list)
    """Disjoint groups that the source calls related, without saying which word comes from which."""
