"""Tree → plan, for one resource. What the resource's summary already answers is settled here."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Final

from derigraph.model.errors import QueryError
from derigraph.model.graph import ROOT_PARENT, EdgeKind, ResourceInfo, fact
from derigraph.model.pos import SHORT_TAGS
from derigraph.query.language.attributes import EDGE, Attribute, ValueKind
from derigraph.query.language.tree import (
    Both,
    Branch,
    Direction,
    Either,
    Formula,
    Negation,
    Node,
    Pattern,
    Test,
    tests_in,
)
from derigraph.query.language.values import NumberTest, TextTest, ValueTest, accepts
from derigraph.query.language.vocabulary import RIVALS, Syntax
from derigraph.query.plan import neighbours
from derigraph.query.plan.conditions import (
    Compare,
    Condition,
    HasFact,
    Occurs,
    Reach,
    Sifted,
    all_of,
    any_of,
    negate,
    tags,
)

_COMPOUND: Final = any_of(
    [HasFact("misc", fact("is_compound", "true")), HasFact("rel", fact("Type", "Compounding"))]
)
_MOST_LITERALS: Final = 20


@dataclass(frozen=True)
class PlannedBranch:
    """A planned branch."""

    branch: Branch
    reach: Reach
    plan: "Plan"


@dataclass(frozen=True)
class Plan:
    """A planned node. ``condition`` covers its branches too; ``arms`` serve to find witnesses."""

    name: str | None
    condition: Condition
    arms: tuple[PlannedBranch, ...]

    def names(self) -> Iterator[str]:
        """The names of this node and of those that hang from it."""
        if self.name:
            yield self.name
        for arm in self.arms:
            yield from arm.plan.names()


def plan(pattern: Pattern, resource: ResourceInfo) -> Plan:
    """Plan a pattern, or raise QueryError."""
    return _Planner(pattern, resource).node(pattern.root)


class _Planner:
    def __init__(self, pattern: Pattern, resource: ResourceInfo) -> None:
        self._pattern, self._resource = pattern, resource

    def node(self, node: Node) -> Plan:
        arms = tuple(map(self._arm, node.branches))
        parts = [_formula(node.formula, self._lexeme_test)]
        try:
            parts.append(neighbours.distinct_children([a.reach for a in arms if a.branch.plain]))
        except neighbours.TooManyRivalsError:
            raise QueryError(str(RIVALS), self._pattern.text, node.position) from None
        parts += [
            neighbours.counted(arm.branch.direction, arm.reach, *(arm.branch.bounds or (1, None)))
            for arm in arms
            if not arm.branch.plain
        ]
        return Plan(node.name, all_of(parts), arms)

    def _arm(self, branch: Branch) -> PlannedBranch:
        names_kind = any(test.attribute == EDGE for test in tests_in(branch.link))
        kinds = list(EdgeKind) if names_kind else [EdgeKind.TREE]
        edges = [(k, self._link(branch.link, k)) for k in kinds if self._resource.edges[k]]
        target = self.node(branch.node)
        reach = Reach(tuple(edge for edge in edges if edge[1] is not False), target.condition)
        return PlannedBranch(branch, reach, target)

    def _link(self, link: Formula, kind: EdgeKind) -> Condition:
        def edge_test(test: Test) -> Condition:
            if test.attribute == EDGE:
                return accepts(test.accepts, kind)
            if kind is EdgeKind.FAMILY or test.attribute.name not in self._resource.edge_keys:
                return False
            return _stored(test.attribute, test.accepts)

        return _formula(link, edge_test)

    def _lexeme_test(self, test: Test) -> Condition:
        resource, name = self._resource, test.attribute.name
        if name not in resource.attributes:
            return False
        if name == "pos":
            return self._pos_test(test.accepts)
        if name == "parent/pos" and self._pattern.syntax is Syntax.DERISEARCH1:
            parent = Reach(((EdgeKind.TREE, True),), self._pos_test(test.accepts))
            return neighbours.counted(Direction.UP, parent, 1, None)
        if not test.attribute.column:
            return accepts(test.accepts, resource.lang if name == "lang" else resource.name)
        return _stored(test.attribute, test.accepts)

    def _pos_test(self, test: ValueTest) -> Condition:
        if self._pattern.syntax is Syntax.DERIGRAPH or self._is_universal_tag(test):
            return self._tags(lambda tag: accepts(test, tag))
        # DeriNet 1 had four tags, with a C after the tag of a compound.
        short = SHORT_TAGS
        simple = self._tags(lambda tag: tag in short and accepts(test, short[tag]))
        compound = self._tags(lambda tag: tag in short and accepts(test, short[tag] + "C"))
        if simple == compound:
            return simple
        return any_of([all_of([simple, negate(_COMPOUND)]), all_of([compound, _COMPOUND])])

    def _is_universal_tag(self, test: ValueTest) -> bool:
        literals = test.literals if isinstance(test, TextTest) else ()
        return any(literal.text in self._resource.tags for literal in literals if literal.text[2:])

    def _tags(self, is_chosen: Callable[[str], bool]) -> Condition:
        chosen = frozenset(tag for tag in self._resource.tags if tag and is_chosen(tag))
        return tags(chosen, frozenset(self._resource.tags) - chosen)


def _formula(formula: Formula, positive: Callable[[Test], Condition]) -> Condition:
    match formula:
        case Negation(part):
            return negate(_formula(part, positive))
        case Both(parts):
            return all_of(_formula(part, positive) for part in parts)
        case Either(parts):
            return any_of(_formula(part, positive) for part in parts)
    return negate(positive(formula)) if formula.operator.negates else positive(formula)


def _stored(attribute: Attribute, test: ValueTest) -> Condition:
    if isinstance(test, NumberTest):
        if attribute.kind is ValueKind.NUMBER:
            return _whole_number(attribute.column, test)
    elif 0 < len(test.literals) <= _MOST_LITERALS:
        if attribute.name == "parent" and test.literals == ((ROOT_PARENT, True, True),):
            return Compare(("depth",), "=", 0)
        if attribute.kind is ValueKind.TEXT:
            return any_of(Occurs(attribute.column, literal) for literal in test.literals)
        if attribute.key and all(each.at_start and each.at_end for each in test.literals):
            entries = (fact(attribute.key, literal.text) for literal in test.literals)
            return any_of(HasFact(attribute.column, entry) for entry in entries)
    return Sifted(attribute, test)


def _whole_number(column: str, test: NumberTest) -> Condition:
    low, high = math.floor(test.number), math.ceil(test.number)
    if test.symbol == "=":
        return low == high and Compare((column,), "=", low)
    bound = {">=": high, ">": low + 1, "<=": low, "<": high - 1}[test.symbol]
    return Compare((column,), test.symbol[0] + "=", bound)
