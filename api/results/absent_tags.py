"""Telling a zero that is a finding from one that the resource's tags made certain."""

from collections.abc import Collection, Iterator

from derigraph.model.schema import ResourceInfo
from derigraph.query.language.tree import Both, Either, Formula, Node, Pattern, Test
from derigraph.query.language.values import accepts
from derigraph.query.plan.advice import is_tag


def absent_tag(pattern: Pattern, resource: ResourceInfo) -> str | None:
    """A part of speech that every match needs and no word of the resource has, as it is written."""
    tags = set(resource.tags) - {""}
    return next(filter(None, (_absent(node.formula, tags) for node in _needed(pattern.root))), None)


def _needed(node: Node) -> Iterator[Node]:
    yield node
    for branch in node.branches:
        if branch.bounds is None or branch.bounds[0] > 0:
            yield from _needed(branch.node)


def _absent(formula: Formula, tags: Collection[str]) -> str | None:
    if isinstance(formula, Both):
        return next(filter(None, (_absent(part, tags) for part in formula.parts)), None)
    if isinstance(formula, Either):
        parts = [_absent(part, tags) or "" for part in formula.parts]
        return "|".join(parts) if all(parts) else None
    if isinstance(formula, Test) and is_tag(formula.attribute) and not formula.operator.negates:
        return None if any(accepts(formula.accepts, tag) for tag in tags) else formula.value
    return None
