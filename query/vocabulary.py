"""The attributes, operators and limits of the query language, each declared once.

The parser, its errors, the English reading, completion in the page and the docs all read these.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import StrEnum
from typing import Final, NamedTuple

from derigraph.model.network import PREFIX, RULE, SEMANTIC_LABEL, SOURCES, SUFFIX, TYPE


class Syntax(StrEnum):
    """The spellings of the language."""

    DERIGRAPH = "derigraph"
    DERISEARCH1 = "derisearch1"


class Kind(StrEnum):
    """What an attribute holds."""

    TEXT = "text"
    NUMBER = "number"
    FACTS = "facts"
    """Any number of values, each text that may also be read as a number."""


@dataclass(frozen=True)
class Attribute:
    """Something that a pattern can test. A name that ends in ``/`` is completed by a key."""

    name: str
    meaning: str
    kind: Kind = Kind.TEXT
    column: str = ""
    """The property that holds it; empty where it is the same for a whole resource."""
    key: str | None = None
    """The key within a list of facts; None for all of them."""


ATTRIBUTES: Final = (
    Attribute("lemma", "lemma", column="lemma"),
    Attribute("pos", "part of speech", column="pos"),
    Attribute("id", "id", column="id"),
    Attribute("lemid", "readable identifier", column="lemid"),
    Attribute("techlemma", "technical lemma", Kind.FACTS, "misc", "techlemma"),
    Attribute("lang", "language"),
    Attribute("resource", "resource"),
    Attribute("depth", "depth", Kind.NUMBER, "depth"),
    Attribute("children", "number of children", Kind.NUMBER, "children"),
    Attribute("size", "tree's size", Kind.NUMBER, "size"),
    Attribute("prefix", "added prefix", column="prefix"),
    Attribute("suffix", "added suffix", column="suffix"),
    Attribute("parent", "parent's id", column="parent"),
    Attribute("parent/lemma", "parent's lemma", column="parent_lemma"),
    Attribute("parent/pos", "parent's part of speech", column="parent_pos"),
    Attribute("morph", "morph", Kind.FACTS, "morphs"),
    Attribute("morph/", "morph of type", Kind.FACTS, "morphs"),
    Attribute("feats/", "feature", Kind.FACTS, "feats"),
    Attribute("misc/", "note", Kind.FACTS, "misc"),
    Attribute("rel/", "relation's", Kind.FACTS, "rel"),
)

EDGE: Final = Attribute("edge", "kind")
"""In a link, the kind of edge. Any other name there is a key of the relation."""

EDGE_KEYS: Final = (
    TYPE, RULE, SEMANTIC_LABEL, PREFIX, SUFFIX, SOURCES, "Origin", "Score", "Margin",
)  # fmt: skip
"""The keys of a relation that are known even where no loaded resource has them."""


class Operator(NamedTuple):
    """A comparison. ``!=`` and its like are the negations of the operators that they name."""

    symbol: str
    reading: str
    """Its meaning with quoted text; empty if it takes none."""
    numeric_reading: str = ""
    negates: str = ""


OPERATORS: Final = (
    Operator("=", "matches", "is"),
    Operator("!=", "does not match", "is not", negates="="),
    Operator("==", "is", "is"),
    Operator("!==", "is not", "is not", negates="=="),
    Operator("~", "contains a match for"),
    Operator("!~", "contains no match for", negates="~"),
    Operator("<", "", "is less than"),
    Operator("<=", "", "is at most"),
    Operator(">", "", "is more than"),
    Operator(">=", "", "is at least"),
)


class Limit(NamedTuple):
    """The most of something that a pattern may have."""

    most: int
    of: str

    def __str__(self) -> str:
        return f"a pattern may have at most {self.most:,} {self.of}"


LENGTH: Final = Limit(20_000, "characters")
NODES: Final = Limit(100, "nodes")
TESTS: Final = Limit(200, "tests")
DEPTH: Final = Limit(20, "levels of nesting")
RIVALS: Final = Limit(8, "different sibling branches that could match the same word")
LIMITS: Final = (LENGTH, NODES, TESTS, DEPTH, RIVALS)


def find_attribute(name: str) -> Attribute | None:
    """The attribute of a lexeme with this name."""
    for attribute in ATTRIBUTES:
        if not attribute.name.endswith("/"):
            if name == attribute.name:
                return attribute
        elif name.startswith(attribute.name) and (key := name.removeprefix(attribute.name)):
            if attribute.column == "morphs":
                key = key.lower()
            meaning = f"{attribute.meaning} {key}"
            return replace(attribute, name=attribute.name + key, meaning=meaning, key=key)
    return None


def edge_attribute(name: str) -> Attribute:
    """The attribute of an edge with this name."""
    return EDGE if name == EDGE.name else Attribute(name, name, Kind.FACTS, "rel", name)


def unknown_attribute(name: str) -> str:
    """The message for a name that ``find_attribute`` does not know."""
    names = [each.name + "KEY" * each.name.endswith("/") for each in ATTRIBUTES]
    if "/" in name.strip("/"):
        names = [each.replace("KEY", name.partition("/")[2]) for each in names]
    advice = suggestion(name, names) or f" The attributes are {', '.join(names)}."
    return f"unknown attribute {name!r}.{advice}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """`` Did you mean ...?``, or nothing if no known name is close."""
    spellings = {each.casefold(): each for each in known}
    close = get_close_matches(name.casefold(), spellings, n=1)
    return f" Did you mean {spellings[close[0]]!r}?" if close else ""
