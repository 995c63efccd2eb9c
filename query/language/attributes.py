"""The attributes of words and edges that a pattern can test, each declared once."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Final

from derigraph.model.network import PREFIX, RULE, SEMANTIC_LABEL, SOURCES, SUFFIX, TYPE
from derigraph.query.language.vocabulary import suggestion


class ValueKind(StrEnum):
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
    kind: ValueKind = ValueKind.TEXT
    column: str = ""
    """The property that holds it; empty where it is the same for a whole resource."""
    key: str | None = None
    """The key within a list of facts; None for all of them."""


ATTRIBUTES: Final = (
    Attribute("lemma", "lemma", column="lemma"),
    Attribute("pos", "part of speech", column="pos"),
    Attribute("id", "id", column="id"),
    Attribute("lemid", "readable identifier", column="lemid"),
    Attribute("techlemma", "technical lemma", ValueKind.FACTS, "misc", "techlemma"),
    Attribute("lang", "language"),
    Attribute("resource", "resource"),
    Attribute("depth", "depth", ValueKind.NUMBER, "depth"),
    Attribute("children", "number of children", ValueKind.NUMBER, "children"),
    Attribute("size", "tree's size", ValueKind.NUMBER, "size"),
    Attribute("prefix", "added prefix", column="prefix"),
    Attribute("suffix", "added suffix", column="suffix"),
    Attribute("parent", "parent's id", column="parent"),
    Attribute("parent/lemma", "parent's lemma", column="parent_lemma"),
    Attribute("parent/pos", "parent's part of speech", column="parent_pos"),
    Attribute("morph", "morph", ValueKind.FACTS, "morphs"),
    Attribute("morph/", "morph of type", ValueKind.FACTS, "morphs"),
    Attribute("feats/", "feature", ValueKind.FACTS, "feats"),
    Attribute("misc/", "note", ValueKind.FACTS, "misc"),
    Attribute("rel/", "relation's", ValueKind.FACTS, "rel"),
)

EDGE: Final = Attribute("edge", "kind")
"""In a link, the kind of edge. Any other name there is a key of the relation."""

EDGE_KEYS: Final = (
    TYPE, RULE, SEMANTIC_LABEL, PREFIX, SUFFIX, SOURCES, "Origin", "Score", "Margin",
)  # fmt: skip
"""The keys of a relation that are known even where no loaded resource has them."""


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
    return EDGE if name == EDGE.name else Attribute(name, name, ValueKind.FACTS, "rel", name)


def unknown_attribute(name: str) -> str:
    """The message for a name that ``find_attribute`` does not know."""
    names = [each.name + "KEY" * each.name.endswith("/") for each in ATTRIBUTES]
    if "/" in name.strip("/"):
        names = [each.replace("KEY", name.partition("/")[2]) for each in names]
    advice = suggestion(name, names) or f" The attributes are {', '.join(names)}."
    return f"unknown attribute {name!r}.{advice}"
