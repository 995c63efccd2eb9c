"""From a name in a pattern to an attribute: built in, attached by the user, or of the parent."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

from derigraph.model.schema import EdgeKind, ResourceInfo
from derigraph.query.language.attributes import ATTRIBUTES, Attribute, ValueKind, find_attribute
from derigraph.query.language.vocabulary import DEPTH, closest

_PARENT: Final = "parent/"
_ATTACHED: Final = "misc/attached/"


@dataclass(frozen=True, kw_only=True)
class ParentAttribute(Attribute):
    """``parent/frequency``: an attribute that is read from the parent, where it is stored."""

    own: Attribute
    """The attribute as the parent has it."""
    levels: int
    """How many edges lead up to the word that has it: 2 for ``parent/parent/frequency``."""


@dataclass(frozen=True)
class AttachedAttribute(Attribute):
    """A column that a user attached, under its bare name. Only a store can say if it exists."""


def resolve(name: str) -> Attribute | None:
    """The attribute of a lexeme with this name. Any unknown bare name is taken for an attached one.

    ``is_known`` tells an attached name from a misspelt one.
    """
    name = unicodedata.normalize("NFC", name)
    rest, levels = name, 0
    while not find_attribute(rest) and rest.startswith(_PARENT) and levels < DEPTH.most:
        rest, levels = rest.removeprefix(_PARENT), levels + 1
    own = find_attribute(rest) or _attached(rest)
    if own is None or not levels:
        return own
    meaning = "parent's " * levels + own.meaning
    return ParentAttribute(name, meaning, own.kind, own.column, own.key, own=own, levels=levels)


def stored_as(attribute: Attribute) -> tuple[Attribute, int]:
    """The attribute that holds the values, and how many levels above the word it is read."""
    if isinstance(attribute, ParentAttribute):
        return attribute.own, attribute.levels
    return attribute, 0


def listed_name(attribute: Attribute) -> str:
    """The name under which the summary of a resource lists the attribute."""
    own, _ = stored_as(attribute)
    return _ATTACHED + own.name if isinstance(own, AttachedAttribute) else own.name


def has_values(attribute: Attribute, resource: ResourceInfo) -> bool:
    """False if the resource's summary shows that no word has a value for the attribute."""
    if isinstance(attribute, ParentAttribute) and not resource.edges[EdgeKind.TREE]:
        return False
    return listed_name(attribute) in resource.attributes


def is_known(attribute: Attribute, loaded: Iterable[ResourceInfo]) -> bool:
    """Whether the attribute is built in, or is attached to one of these resources."""
    own, _ = stored_as(attribute)
    return not isinstance(own, AttachedAttribute) or any(has_values(own, each) for each in loaded)


def intended_name(name: str, loaded: Iterable[ResourceInfo] = ()) -> str | None:
    """The known name that an unknown one is probably a misspelling of."""
    if name.startswith(_PARENT) and (own := intended_name(name.removeprefix(_PARENT), loaded)):
        return _PARENT + own
    key = name.partition("/")[2]
    names = [each.replace("KEY", key) for each in _known_names(loaded) if key or "KEY" not in each]
    return closest(name, names)


def unknown_attribute(name: str, loaded: Iterable[ResourceInfo] = ()) -> str:
    """The message for a name that is neither built in nor attached to one of these resources."""
    loaded = list(loaded)
    if intended := intended_name(name[: DEPTH.most * len(_PARENT)], loaded):
        return f"unknown attribute {name!r}. Did you mean {intended!r}?"
    return f"unknown attribute {name!r}. The attributes are {', '.join(_known_names(loaded))}."


def _attached(name: str) -> Attribute | None:
    if not name or "/" in name or not (stored := find_attribute(_ATTACHED + name)):
        return None
    return AttachedAttribute(name, name, ValueKind.FACTS, stored.column, stored.key)


def _known_names(loaded: Iterable[ResourceInfo]) -> list[str]:
    built_in = [each.name + "KEY" if each.name.endswith("/") else each.name for each in ATTRIBUTES]
    listed = {name for resource in loaded for name in resource.attributes}
    attached = [name.removeprefix(_ATTACHED) for name in listed if name.startswith(_ATTACHED)]
    return list(dict.fromkeys(built_in + sorted(attached)))
