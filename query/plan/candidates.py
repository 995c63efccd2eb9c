"""Which lexemes could satisfy a condition, as far as a resource's arrays tell.

The candidates always include every match. What the arrays know nothing of (features, the tests
of edges, negated branches) rules out no word, and is left to the engine.
"""

from collections.abc import Callable, Iterable
from functools import reduce

import numpy as np

from derigraph.model.graph import word_class
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import TextTest
from derigraph.query.plan.arrays import Mask, ResourceArrays
from derigraph.query.plan.conditions import (
    All,
    AnyOf,
    ClientFilter,
    Compare,
    Condition,
    Not,
    Occurs,
    Related,
    Tags,
    is_local,
    tests_only_lemma,
)

_COMPARISONS = {">=": np.greater_equal, "<=": np.less_equal, "=": np.equal}


class CandidateFinder:
    """Serves one query on one resource. ``check`` may raise to stop it."""

    def __init__(self, arrays: ResourceArrays, check: Callable[[], None]) -> None:
        self._arrays, self._check = arrays, check
        self._known: dict[Condition, Mask] = {}
        self._everything = np.ones(arrays.size, dtype=bool)

    def candidates(self, condition: Condition) -> Mask:
        """Every lexeme that satisfies the condition, and perhaps more."""
        if condition not in self._known:
            self._check()
            self._known[condition] = self._candidates(condition)
        return self._known[condition]

    def with_lemma(self, condition: Condition, within: Mask) -> Mask:
        """Exactly those of some lexemes that satisfy a condition which tests only the lemma."""
        match condition:
            case Occurs(_, literal):
                return self._arrays.having(literal, within)
            case ClientFilter(_, TextTest() as test):
                return self._arrays.passing(test, within, self._check)
            case Not(part):
                return within & ~self.with_lemma(part, within)
            case All(parts):
                return reduce(lambda left, part: self.with_lemma(part, left), parts, within)
            case AnyOf(parts):
                return reduce(np.logical_or, (self.with_lemma(part, within) for part in parts))
        raise ValueError(f"not a test of the lemma: {condition}")

    def _candidates(self, condition: Condition) -> Mask:
        arrays = self._arrays
        match condition:
            case False:
                return ~self._everything
            case Tags(chosen):
                return arrays.in_classes(frozenset(map(word_class, chosen)))
            case Compare():
                return self._compared(condition)
            case Occurs("lemma", literal) if literal.at_start or literal.at_end:
                return arrays.may_have(literal)
            case ClientFilter(_, TextTest(required=required)) if required and tests_only_lemma(
                condition
            ):
                return reduce(np.logical_and, map(arrays.may_have, required))
            case Occurs() | ClientFilter() if tests_only_lemma(condition):
                return self.with_lemma(condition, self._everything)
            case All(parts):
                return self._common(map(self.candidates, sorted(parts, key=is_local, reverse=True)))
            case AnyOf(parts):
                return reduce(np.logical_or, map(self.candidates, parts))
            case Related() if condition.follows_only_tree:
                return self._with_neighbours(condition)
        return self._everything

    def _common(self, masks: Iterable[Mask]) -> Mask:
        """What is in all the masks. Once that is nothing, the rest are not worked out."""
        left = self._everything
        for mask in masks:
            if not (left := left & mask).any():
                break
        return left

    def _compared(self, compare: Compare) -> Mask:
        columns, symbol, number = compare.columns, compare.symbol, compare.number
        if columns == ("height",) and symbol == ">=":
            columns = ("descendants",)
        numbers = [found for name in columns if (found := self._arrays.numbers(name)) is not None]
        if len(numbers) < len(columns):
            return self._everything
        passed: Mask = _COMPARISONS[symbol](reduce(np.add, numbers), number)
        return passed

    def _with_neighbours(self, related: Related) -> Mask:
        """The lexemes with enough candidates for each branch on its own, and for all together."""
        found = self._everything
        for quota in related.quotas:
            if len(quota.reaches) in (1, len(related.reaches)):
                targets = (self.candidates(related.reaches[at].target) for at in quota.reaches)
                fitting = reduce(np.logical_or, targets)
                if related.direction is Direction.DOWN and quota.least == 1:
                    found = found & self._arrays.neighbours(Direction.UP, fitting)
                else:
                    counts = self._arrays.neighbour_counts(related.direction, fitting)
                    found = found & (counts >= quota.least)
        return found
