"""Tree → plan, for one resource. What the resource's summary already answers is settled here.

Each test becomes the cheapest condition that says the same::

    [lang="cs"]                   true or false, for the whole resource
    [pos="NOUN|ADJ"]              n.word_class = 1 OR n.word_class = 2
    [depth>2.5]                   n.depth >= 3
    [lemma="(un|re).*"]           n.lemma STARTS WITH $p1 OR n.lemma STARTS WITH $p2
    [feats/Gender="Fem"]          $p1 IN n.feats
    [lemma="[aeiou].+"]           n.key IN $set1, where RE2 has picked the keys
    [parent/depth=0]              as for [] <- [depth=0]
    [lemma==parent/lemma]         n.lemma = n.parent_lemma

Branches are planned in neighbours.py.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Final

from derigraph.model.columns import listed_values
from derigraph.model.errors import QueryError
from derigraph.model.pos import UNIVERSAL_TAGS
from derigraph.model.schema import ROOT_PARENT, EdgeKind, ResourceInfo, fact
from derigraph.query.language.attributes import EDGE, Attribute, ValueKind
from derigraph.query.language.names import has_values, listed_name, stored_as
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
    TwoAttributeTest,
    tests_in,
)
from derigraph.query.language.values import NumberTest, Sign, ValueTest, accepts
from derigraph.query.language.vocabulary import OVERLAPPING_SIBLINGS, Syntax
from derigraph.query.plan import derisearch1, neighbours
from derigraph.query.plan.conditions import (
    ANY_TREE_EDGE,
    ClientFilter,
    Compare,
    ComparePair,
    CompareReal,
    Condition,
    HasFact,
    Occurs,
    Reach,
    all_of,
    any_of,
    negate,
    tags_where,
)

_MOST_LITERALS: Final = 20

Demands = Mapping[str | None, Condition]
"""What some nodes must satisfy besides their tests, by name; under None, the first node."""


@dataclass(frozen=True)
class PlannedBranch:
    """A branch as it was written, the neighbours that fit it, and the plan of its node."""

    branch: Branch
    reach: Reach
    plan: "Plan"


@dataclass(frozen=True)
class Plan:
    """A planned node. ``condition`` decides what matches; ``branches`` serve to show why."""

    name: str | None
    condition: Condition
    branches: tuple[PlannedBranch, ...]

    def names(self) -> Iterator[str]:
        """The names of this node and of those that hang from it."""
        if self.name:
            yield self.name
        for each in self.branches:
            yield from each.plan.names()


def plan(pattern: Pattern, resource: ResourceInfo, demands: Demands | None = None) -> Plan:
    """Plan a pattern, or raise QueryError."""
    return _Planner(pattern, resource, demands or {}).node(pattern.root)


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


class _Planner:
    def __init__(self, pattern: Pattern, resource: ResourceInfo, demands: Demands) -> None:
        self._pattern, self._resource, self._demands = pattern, resource, demands

    def node(self, node: Node) -> Plan:
        branches = tuple(map(self._branch, node.branches))
        parts = [_formula(node.formula, self._lexeme_test)]
        if node is self._pattern.root:
            parts.append(self._demands.get(None, True))
        if node.name:
            parts.append(self._demands.get(node.name, True))
        plain = [each.reach for each in branches if each.branch.plain]
        try:
            parts.append(neighbours.distinct_children(plain))
        except neighbours.TooManySiblingsError:
            raise QueryError(str(OVERLAPPING_SIBLINGS), self._pattern.text, node.position) from None
        for each in branches:
            if not each.branch.plain:
                least, most = each.branch.bounds or (1, None)
                parts.append(neighbours.counted(each.branch.direction, each.reach, least, most))
        return Plan(node.name, all_of(parts), branches)

    def _branch(self, branch: Branch) -> PlannedBranch:
        names_kind = any(test.attribute == EDGE for test in tests_in(branch.link))
        kinds = list(EdgeKind) if names_kind else [EdgeKind.TREE]
        edges = [(k, self._link(branch.link, k)) for k in kinds if self._resource.edges[k]]
        target = self.node(branch.node)
        reach = Reach(tuple(edge for edge in edges if edge[1] is not False), target.condition)
        return PlannedBranch(branch, reach, target)

    def _link(self, link: Formula, kind: EdgeKind) -> Condition:
        def edge_test(test: Test | TwoAttributeTest) -> Condition:
            assert isinstance(test, Test)
            if test.attribute == EDGE:
                return accepts(test.accepts, kind)
            if kind is EdgeKind.FAMILY or test.attribute.name not in self._resource.edge_keys:
                return False
            return _stored(test.attribute, test.accepts)

        return _formula(link, edge_test)

    def _lexeme_test(self, test: Test | TwoAttributeTest) -> Condition:
        if not has_values(test.attribute, self._resource):
            return False
        if isinstance(test, TwoAttributeTest):
            pair = ComparePair(test.attribute, test.other, test.accepts)
            return has_values(test.other, self._resource) and pair
        attribute, levels = stored_as(test.attribute)
        condition = self._own_test(attribute, test.accepts)
        for _ in range(levels):
            condition = _parent(condition)
        return condition

    def _own_test(self, attribute: Attribute, test: ValueTest) -> Condition:
        is_derisearch1 = self._pattern.syntax is Syntax.DERISEARCH1
        if is_derisearch1 and (old := self._derisearch1_test(attribute.name, test)) is not None:
            return old
        if attribute.name == "pos":
            return tags_where(lambda tag: accepts(test, tag), self._resource)
        if attribute.of_resource:
            return accepts(test, attribute.of_resource(self._resource))
        return _stored(attribute, test)

    def _derisearch1_test(self, name: str, test: ValueTest) -> Condition | None:
        """The test as DeriSearch 1 meant it; None where it means the same as in our syntax."""
        if name in ("pos", "parent/pos"):
            has_tag = derisearch1.pos_condition(test, self._resource)
            return has_tag if name == "pos" else _parent(has_tag)
        old_id = derisearch1.ORIGINAL_ID
        if name not in ("id", "parent") or not (old_id and has_values(old_id, self._resource)):
            return None
        if name == "id":
            return _stored(old_id, test)
        at_root = accepts(test, ROOT_PARENT) and Compare(("depth",), "=", 0)
        return any_of([at_root, _parent(_stored(old_id, test))])


def _parent(condition: Condition) -> Condition:
    """The word has a parent in its tree, which satisfies the condition."""
    return neighbours.counted(Direction.UP, Reach(ANY_TREE_EDGE, condition), 1, None)


def _formula(
    formula: Formula, positive: Callable[[Test | TwoAttributeTest], Condition]
) -> Condition:
    """``positive`` plans one test, taking ``!=`` and its like as the operators that they negate."""
    match formula:
        case Negation(part):
            return negate(_formula(part, positive))
        case Both(parts):
            return all_of(_formula(part, positive) for part in parts)
        case Either(parts):
            return any_of(_formula(part, positive) for part in parts)
    return negate(positive(formula)) if formula.operator.negates else positive(formula)


def _stored(attribute: Attribute, test: ValueTest) -> Condition:
    """A test on a property of the graph: in the engine if it can be, and else in Derigraph."""
    if isinstance(test, NumberTest):
        if attribute.kind is ValueKind.REAL:
            return CompareReal(attribute.column, test)
        if attribute.kind is ValueKind.NUMBER:
            return _whole_number(attribute.column, test)
    elif 0 < len(test.literals) <= _MOST_LITERALS:
        if attribute.name == "parent" and test.literals == ((ROOT_PARENT, True, True),):
            return Compare(("depth",), "=", 0)
        if attribute.kind is ValueKind.TEXT:
            return any_of(Occurs(attribute.column, literal) for literal in test.literals)
        if attribute.key and all(each.is_whole for each in test.literals):
            return any_of(
                _has_fact(attribute.column, attribute.key, each.text) for each in test.literals
            )
    return ClientFilter(attribute, test)


def _has_fact(column: str, key: str, value: str) -> Condition:
    # A relation's "Process=PFX,SFX" is stored as two values, and is found as it was written too.
    entries = listed_values({key: (value,)}) if column == "rel" else [(key, value)]
    return all_of(HasFact(column, fact(*entry)) for entry in entries)


def _whole_number(column: str, test: NumberTest) -> Condition:
    low, high = math.floor(test.number), math.ceil(test.number)
    if test.symbol is Sign.EQUAL:
        return low == high and Compare((column,), "=", low)
    bound = {">=": high, ">": low + 1, "<=": low, "<": high - 1}[test.symbol]
    return Compare((column,), test.symbol[0] + "=", bound)
