"""What the summaries of the resources say about a pattern, so that no zero passes for a finding.

Advice that has to run queries is in api/execution/offers.py.
"""

from collections.abc import Iterator, Sequence
from typing import Final

from derigraph.model.errors import QueryError, Repair
from derigraph.model.pos import UNIVERSAL_TAGS
from derigraph.model.schema import EdgeKind, ResourceInfo
from derigraph.query.language.attributes import EDGE, EDGE_KEYS, Attribute
from derigraph.query.language.names import has_values, listed_name, stored_as
from derigraph.query.language.repairs import unknown_name_error, with_repair
from derigraph.query.language.tree import Pattern, Test
from derigraph.query.language.values import accepts
from derigraph.query.language.vocabulary import Syntax, closest, suggestion

_UNTAGGED: Final = ("X", "")
_MANY_UNTAGGED: Final = 0.2
"""The share of untagged words from which a count by part of speech gets a warning."""
_FROM_AFFIXES: Final = ("prefix", "suffix", "formation", "stem_change")


def check_names(pattern: Pattern, loaded: Sequence[ResourceInfo]) -> None:
    """Raise QueryError if the pattern names an attribute, key or kind of edge that is unknown."""
    if error := unknown_name_error(pattern, loaded):
        raise with_repair(error, pattern.syntax, loaded)
    known = {EDGE.name, *EDGE_KEYS}.union(*(resource.edge_keys for resource in loaded))
    for test in pattern.link_tests:
        name = test.attribute.name
        if name not in known:
            raise _unknown_key(pattern, test, sorted(known))
        if name == EDGE.name and not any(accepts(test.accepts, kind) for kind in EdgeKind):
            cause = f"no kind of edge fits this; the kinds are {', '.join(EdgeKind)}"
            raise QueryError(cause, pattern.text, test.position)


def properties_used(pattern: Pattern) -> set[str]:
    """The properties of the graph that the pattern's tests read."""
    tested = [*pattern.attributes, *(test.attribute for test in pattern.link_tests)]
    return {attribute.column for attribute in tested if attribute.column}


def missing_attributes(pattern: Pattern, resource: ResourceInfo) -> list[str]:
    """The attributes in the pattern for which the resource has no value at all."""
    missing = [each.name for each in pattern.attributes if not has_values(each, resource)]
    on_edges = [test.attribute.name for test in pattern.link_tests if test.attribute != EDGE]
    return list(dict.fromkeys(missing + [n for n in on_edges if n not in resource.edge_keys]))


def typical_resource(pattern: Pattern) -> ResourceInfo:
    """A summary to plan with where nothing is loaded: it has all that the pattern names."""
    return ResourceInfo(
        name="a resource that has all that the pattern names",
        lexemes=1,
        trees=1,
        edges=dict.fromkeys(EdgeKind, 1),
        tags=dict.fromkeys(UNIVERSAL_TAGS, 1),
        attributes=tuple(map(listed_name, pattern.attributes)),
        edge_keys=tuple(test.attribute.name for test in pattern.link_tests),
    )


def is_tag(attribute: Attribute) -> bool:
    """Whether it is the part of speech of the word, of its parent or of its root."""
    return stored_as(attribute)[0].name in ("pos", "parent/pos", "root/pos")


def summary_notes(
    pattern: Pattern,
    resources: Sequence[ResourceInfo],
    shown: Sequence[Attribute] = (),
    *,
    grouped: bool = False,
) -> list[str]:
    """What a reader of the result should know. It lists, sorts or is grouped by ``shown``."""
    found = list(_missing_values(pattern, resources, shown))
    if pattern.syntax is Syntax.DERIGRAPH:
        found += _missing_tags(pattern, resources)
    counted_by = [*pattern.attributes, *shown] if grouped else pattern.attributes
    if any(map(is_tag, counted_by)):
        found += filter(None, map(_untagged_words, resources))
    names = {stored_as(attribute)[0].name for attribute in counted_by}
    by_affixes = any(stored_as(attribute)[0].name in _FROM_AFFIXES for attribute in shown)
    if grouped and by_affixes and "affix_origin" not in names:
        found += _inferred_affixes(resources)
    return found


def _unknown_key(pattern: Pattern, test: Test, known: Sequence[str]) -> QueryError:
    name, text, repair = test.attribute.name, pattern.text, None
    if (close := closest(name, known)) and text.startswith(name, test.position):
        mended = text[: test.position] + close + text[test.position + len(name) :]
        repair = Repair(f"Write {close}", mended, pattern.syntax.value)
    advice = suggestion(name, known) or f" The keys are {', '.join(known)}."
    return QueryError(f"no relation has the key {name!r}.{advice}", text, test.position, repair)


def _missing_values(
    pattern: Pattern, resources: Sequence[ResourceInfo], shown: Sequence[Attribute]
) -> Iterator[str]:
    lacking: dict[str, list[str]] = {}
    for resource in resources:
        not_shown = [each.name for each in shown if not has_values(each, resource)]
        for name in dict.fromkeys([*missing_attributes(pattern, resource), *not_shown]):
            lacking.setdefault(name, []).append(resource.name)
    present = {name for resource in resources for name in resource.attributes}
    for name, names in lacking.items():
        # Only the key after a slash, as in feats/Gendr, can be misspelt and get this far.
        own = name.removeprefix("parent/")
        hint = suggestion(own, present) if "/" in own and own not in present else ""
        yield f"no word in {', '.join(names)} has a value for {name}.{hint}"


def _missing_tags(pattern: Pattern, resources: Sequence[ResourceInfo]) -> Iterator[str]:
    tagged = {each.name: set(each.tags) - {""} for each in resources if any(each.tags)}
    tests = {test.value: test for test in pattern.node_tests if is_tag(test.attribute)}
    tags = sorted(set().union(*tagged.values()))
    for value, test in tests.items():
        fitting = {tag for tag in tags if accepts(test.accepts, tag)}
        lacking = [name for name, own in tagged.items() if own.isdisjoint(fitting)]
        if tags and not fitting:
            yield f'no part of speech fits "{value}"; the data has {", ".join(tags)}.'
        elif lacking and not test.operator.negates:
            yield f'no word in {", ".join(lacking)} has the part of speech "{value}".'


def _untagged_words(resource: ResourceInfo) -> str | None:
    untagged = sum(resource.tags.get(tag, 0) for tag in _UNTAGGED)
    # A resource with no tags at all gets the note on missing values.
    if "pos" not in resource.attributes or untagged < _MANY_UNTAGGED * resource.lexemes:
        return None
    how = "are tagged X, which means untagged" if "X" in resource.tags else "have no tag"
    return (
        f"{untagged / resource.lexemes:.0%} of the words in {resource.name} {how}, "
        "so a count by part of speech misses the nouns, verbs and others among them."
    )


def _inferred_affixes(resources: Sequence[ResourceInfo]) -> Iterator[str]:
    if inferring := [resource for resource in resources if resource.inferred_affixes]:
        inferred = sum(resource.inferred_affixes for resource in inferring)
        derived = sum(sum(resource.affix_origins.values()) for resource in inferring)
        yield (
            f"the affixes and formation of {inferred:,} of the {derived:,} derived words in "
            f"{', '.join(resource.name for resource in inferring)} are inferred from their "
            'spelling, and some will be wrong. Those words have affix_origin="inferred".'
        )
