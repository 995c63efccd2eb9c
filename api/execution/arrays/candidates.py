"""Which lexemes could satisfy a condition, as far as a resource's arrays tell.

The candidates always include every match. What the arrays know nothing of (features, the tests
of edges, negated branches) rules out no word, and is left to the engine.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Final

import numpy as np
from numpy.typing import NDArray

from derigraph.execution.arrays.resource import Mask, ResourceArrays
from derigraph.model.schema import SURE, word_class
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import TextTest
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
    leaves,
    tests_only_lemma,
)

_ZERO_OR_NOT: Final = ((">=", 1), ("<=", 0), ("=", 0))
_ZERO_TOGETHER: Final = {
    "height": "descendants",
    "depth": "parents",
    f"{SURE}height": f"{SURE}children",
    f"{SURE}descendants": f"{SURE}children",
    f"{SURE}depth": f"{SURE}parents",
}
"""For a property that the arrays lack, one that is zero for the same words."""
_COMPARISONS: Final = {">=": np.greater_equal, "<=": np.less_equal, "=": np.equal}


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

    def can_settle(self, condition: Condition) -> bool:
        """Whether the arrays hold all that the condition tests."""
        return all(
            tests_only_lemma(leaf)
            or (isinstance(leaf, Tags) and leaf.classes is not None)
            or (isinstance(leaf, Compare) and self._numbers(leaf) is not None)
            for leaf in leaves(condition)
        )

    def settled(self, condition: Condition, within: Mask) -> Mask:
        """Exactly those of some lexemes that satisfy a condition which the arrays can settle."""
        match condition:
            case Tags() | Compare():
                return within & self.candidates(condition)
            case Occurs(_, literal):
                return self._arrays.having(literal, within)
            case ClientFilter(_, TextTest() as test):
                return self._arrays.passing(test, within, self._check)
            case Not(part):
                return within & ~self.settled(part, within)
            case All(parts):
                return reduce(lambda left, part: self.settled(part, left), parts, within)
            case AnyOf(parts):
                return reduce(np.logical_or, (self.settled(part, within) for part in parts))
        raise ValueError(f"the arrays cannot settle {condition}")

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
                return self.settled(condition, self._everything)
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
        if (numbers := self._numbers(compare)) is None:
            return self._everything
        passed: Mask = _COMPARISONS[compare.symbol](reduce(np.add, numbers), compare.number)
        return passed

    def _numbers(self, compare: Compare) -> list[NDArray[np.int32]] | None:
        """The numbers whose sum is compared; None if the arrays lack any."""
        columns = compare.columns
        if (compare.symbol, compare.number) in _ZERO_OR_NOT:
            columns = tuple(_ZERO_TOGETHER.get(name, name) for name in columns)
        numbers = [found for name in columns if (found := self._arrays.numbers(name)) is not None]
        return numbers if len(numbers) == len(columns) else None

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
