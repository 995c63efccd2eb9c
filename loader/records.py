"""What a store records of a resource besides its words, as JSON.

The record has two parts. ``info`` has exactly the keys of the first release, which calls a store
with any other key damaged. Everything else is in ``details``, where that release does not look.
"""

from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from typing import Any, Final, NamedTuple

from derigraph.loader import derivation
from derigraph.loader.derivation import Derivation
from derigraph.model.metadata import Metadata
from derigraph.model.schema import ResourceInfo
from derigraph.query.language.attributes import ATTRIBUTES, Attribute, ValueKind

Json = Mapping[str, Any]

_INFO_KEYS: Final = (
    "name", "lang", "licence", "authors", "citation",
    "lexemes", "trees", "edges", "tags", "attributes", "edge_keys",
)  # fmt: skip
_METADATA_KEYS: Final = tuple(f.name for f in fields(Metadata) if f.name not in _INFO_KEYS)
_SUMMARY_KEYS: Final = tuple(
    f.name for f in fields(ResourceInfo) if f.name not in (*_INFO_KEYS, *_METADATA_KEYS, "stale")
)


class ResourceRecord(NamedTuple):
    """A resource's summary, and the code that derived it and the graph."""

    info: ResourceInfo
    derivation: Derivation


def info_json(info: ResourceInfo) -> Json:
    """The part that every release reads."""
    return _only(asdict(info), _INFO_KEYS)


def metadata_json(info: ResourceInfo) -> Json:
    """The part of ``details`` that cannot be derived again."""
    return _only(asdict(info), _METADATA_KEYS)


def details_json(info: ResourceInfo) -> Json:
    """The rest of a summary that this code has just derived."""
    return {
        "derivation": derivation.CURRENT._asdict(),
        "metadata": metadata_json(info),
        "summary": _only(asdict(info), _SUMMARY_KEYS),
    }


def read_record(info: Json, details: Json) -> ResourceRecord:
    """Join the two parts, leaving out what other code derived. Raises KeyError, TypeError or
    ValueError if they are damaged. ``details`` is empty for a resource of the first release."""
    made_by = derivation.FIRST
    if "derivation" in details:
        recorded = details["derivation"]
        made_by = Derivation(int(recorded["version"]), str(recorded["digest"]))
    values = {key: info[key] for key in _INFO_KEYS}
    values |= {key: tuple(info[key]) for key in ("attributes", "edge_keys")}
    if "metadata" in details:
        values |= _only(details["metadata"], _METADATA_KEYS)
    if made_by == derivation.CURRENT:
        values |= _only(details["summary"], _SUMMARY_KEYS)
        return ResourceRecord(ResourceInfo(**values), made_by)
    found = ResourceInfo(**values, stale=derivation.CHANGEABLE_PROPERTIES)
    added = tuple(each.name for each in ATTRIBUTES if _is_unlisted(each, found))
    return ResourceRecord(replace(found, attributes=found.attributes + added), made_by)


def _is_unlisted(attribute: Attribute, info: ResourceInfo) -> bool:
    """Whether the graph has values for an attribute that the code which derived it did not know.

    The first release stored ``height`` but did not list it, and the planner takes that for none.
    """
    if attribute.name in info.attributes or attribute.column in info.stale:
        return False
    if attribute.of_resource:
        return bool(attribute.of_resource(info))
    if attribute.key:
        return f"{attribute.column}/{attribute.key}" in info.attributes
    return attribute.kind is ValueKind.NUMBER


def _only(values: Json, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: values[key] for key in keys if key in values}
