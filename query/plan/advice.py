"""Holding a pattern against the data, so that a zero is never mistaken for a finding."""

import re
from collections.abc import Iterator, Sequence
from typing import Final

from derigraph.model.errors import QueryError
from derigraph.model.graph import EdgeKind, ResourceInfo
from derigraph.model.pos import SHORT_TAGS
from derigraph.query.language.attributes import EDGE, EDGE_KEYS
from derigraph.query.language.tree import Pattern, Test
from derigraph.query.language.values import TextTest, accepts
from derigraph.query.language.vocabulary import Syntax, suggestion

_TAGS: Final = ("pos", "parent/pos")


def check_links(pattern: Pattern, loaded: Sequence[ResourceInfo]) -> None:
    """Raise QueryError if a link names a kind of edge or a key that does not exist."""
    known = {EDGE.name, *EDGE_KEYS}.union(*(resource.edge_keys for resource in loaded))
    for test in pattern.link_tests:
        name = test.attribute.name
        if name not in known:
            advice = suggestion(name, known) or f" The keys are {', '.join(sorted(known))}."
            raise QueryError(
                f"no relation has the key {name!r}.{advice}", pattern.text, test.position
            )
        if name == EDGE.name and not any(accepts(test.accepts, kind) for kind in EdgeKind):
            cause = f"no kind of edge fits this; the kinds are {', '.join(EdgeKind)}"
            raise QueryError(cause, pattern.text, test.position)


def missing_attributes(pattern: Pattern, resource: ResourceInfo) -> list[str]:
    """The attributes in the pattern for which the resource has no value at all."""
    on_nodes = [test.attribute.name for test in pattern.node_tests]
    on_edges = [test.attribute.name for test in pattern.link_tests if test.attribute != EDGE]
    missing = [name for name in on_nodes if name not in resource.attributes]
    missing += [name for name in on_edges if name not in resource.edge_keys]
    return list(dict.fromkeys(missing))


def notes(
    pattern: Pattern, resources: Sequence[ResourceInfo], total: int, also_used: Sequence[str] = ()
) -> list[str]:
    """What a reader of this total should know."""
    lacking: dict[str, list[str]] = {}
    for resource in resources:
        unusable = [name for name in also_used if name not in resource.attributes]
        for name in dict.fromkeys([*missing_attributes(pattern, resource), *unusable]):
            lacking.setdefault(name, []).append(resource.name)
    present = {name for resource in resources for name in resource.attributes}
    found = [
        f"no word in {', '.join(names)} has a value for {name}."
        + (suggestion(name, present) if "/" in name and name not in present else "")
        for name, names in lacking.items()
    ]
    if pattern.syntax is Syntax.DERIGRAPH:
        found += _unknown_tags(pattern, resources)
        if total == 0 and any(map(_looks_like_derisearch1, pattern.node_tests)):
            found.append(
                "nothing was found, and this looks like a DeriSearch 1 query. Here = matches the "
                "whole value (~ searches within it), and tags are NOUN, ADJ, VERB and ADV; "
                "or run it unchanged with --syntax derisearch1."
            )
    return found


def _unknown_tags(pattern: Pattern, resources: Sequence[ResourceInfo]) -> Iterator[str]:
    tags = sorted({tag for resource in resources for tag in resource.tags if tag})
    tests = {test.value: test for test in pattern.node_tests if test.attribute.name in _TAGS}
    for value, test in tests.items():
        if tags and not any(accepts(test.accepts, tag) for tag in tags):
            yield f'no part of speech fits "{value}"; the data has {", ".join(tags)}.'


def _looks_like_derisearch1(test: Test) -> bool:
    if test.attribute.name in _TAGS:
        return bool(re.fullmatch(rf"[{''.join(SHORT_TAGS.values())}C^$|\[\]]+", test.value))
    is_regex = isinstance(test.accepts, TextTest) and test.operator.symbol in ("=", "!=")
    return is_regex and test.value.startswith("^") != test.value.endswith("$")
