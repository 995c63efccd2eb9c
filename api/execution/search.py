"""One pattern on one resource."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Final

from derigraph.execution import fetching
from derigraph.execution.arrays.cache import kept_narrower, narrower_for
from derigraph.execution.named_nodes import GroupValues as GroupValues
from derigraph.execution.named_nodes import NodeReader
from derigraph.execution.runner import Runner
from derigraph.loader.budget import Budget
from derigraph.query.language.columns import Column
from derigraph.query.language.tree import Pattern
from derigraph.query.plan.conditions import Compare, all_of, is_costly
from derigraph.query.plan.guesses import sure_condition
from derigraph.query.plan.planner import Plan

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MOST_ON_PAGES: Final = 400
"""Whoever reads more matches than this is likely to read them all, so all keys are fetched."""
_MARGIN: Final = 4


class Search(NodeReader):
    """Finds the matches of one plan in one resource."""

    def __init__(self, runner: Runner, plan: Plan) -> None:
        super().__init__(runner, plan)
        self._keys: list[NDArray[np.int64]] = []
        """The keys of all the matches once they are known, shared with the renewed searches."""

    def renewed(self, budget: Budget) -> "Search":
        """The same search under another time limit."""
        search = Search(self.runner.renewed(budget), self.plan)
        search._keys = self._keys
        return search

    def count(self) -> int:
        """How many lexemes match."""
        self._narrow()
        if self._keys:
            return len(self._keys[0])
        return fetching.count(self.runner, self.plan.condition)

    def count_for_paging(self) -> int:
        """The same, but a costly search keeps its keys, so that no page has to run it again."""
        return len(self.matches()) if is_costly(self.plan.condition) else self.count()

    def matches(self) -> "NDArray[np.int64]":
        """The keys of the lexemes that match, in order."""
        self._narrow()
        if not self._keys:
            self._keys.append(fetching.keys(self.runner, self.plan.condition))
        return self._keys[0]

    def first_matches(self, size: int, count: int) -> "NDArray[np.int64]":
        """The first of those keys, of which there are ``count``."""
        if self._keys or size > _MOST_ON_PAGES:
            return self.matches()[:size]
        if narrower := kept_narrower(self.runner):
            early = narrower.early_matches(self.plan.condition, _MARGIN * size)
            if len(early) >= size:
                return early[:size]
        # Many matches take longer to sort than it takes to find a few among the first words.
        first_words = _MARGIN * size * self.runner.graph.info.lexemes // count
        while first_words < count:
            among_first = all_of([self.plan.condition, Compare(("key",), "<=", first_words)])
            if len(found := fetching.keys(self.runner, among_first, size)) == size:
                return found
            first_words *= _MARGIN
        return fetching.keys(self.runner, self.plan.condition, size)

    def _narrow(self) -> None:
        """Find all the matches by way of the resource's arrays, if it has them and they help."""
        if not self._keys and (narrower := narrower_for(self.runner, self.plan.condition)):
            self._keys.append(narrower.matches(self.plan.condition))


class SureSearch(Search):
    """Finds the matches that rest on no guess, in a resource that has some guesses."""

    def __init__(self, runner: Runner, pattern: Pattern, by: Sequence[Column]) -> None:
        super().__init__(runner, Plan(None, sure_condition(pattern, runner.graph.info, by), ()))

    def _narrow(self) -> None:
        # It is part of a query and not a second one, so it is no reason to read the arrays.
        condition = self.plan.condition
        is_slow = is_costly(condition) or self.runner.graph.dialect.is_slow_scan(condition)
        if is_slow and (narrower := kept_narrower(self.runner)):
            self._keys[:] = [narrower.sure_matches(condition)]
