"""Running a condition in small steps, each on the words that the earlier ones have left.

For ``[pos="VERB"]([lemma=".*er"] [feats/Gender="Fem"], ![lemma="un.*"])``:

1. The arrays give the candidates: verbs with a child in *-er* that has a child.
2. The engine looks up those grandchildren, tests their gender, and counts them by parent.
3. It counts the children that passed, and then those in *un-* under the verbs that are left.

The branch with the fewest candidates goes first, and no statement is run once nothing is left.
The arrays settle what they hold: lemmas, word classes, numbers of children and descendants, and
which word is whose parent. Every other test, and the count of each branch, is Cypher.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Final

import numpy as np

from derigraph.execution.arrays.candidates import CandidateFinder
from derigraph.execution.arrays.resource import KeyArray, Mask, ResourceArrays
from derigraph.execution.runner import Runner
from derigraph.model.schema import GUESSED
from derigraph.query.cypher.statement import Statement
from derigraph.query.language.tree import Direction
from derigraph.query.plan.conditions import (
    AnyOf,
    Compare,
    Condition,
    Not,
    Related,
    all_of,
    conjuncts,
    is_local,
)

_SHARE_TO_LOOK_UP: Final = 0.2
"""Past this share of a resource, following every edge is quicker than looking the words up."""


class Narrower:
    """Serves one query on one resource."""

    def __init__(self, runner: Runner, arrays: ResourceArrays) -> None:
        self._runner, self._arrays, self._dialect = runner, arrays, runner.graph.dialect
        self._finder = CandidateFinder(arrays, runner.budget.check)

    def matches(self, condition: Condition) -> KeyArray:
        """The keys of the lexemes that satisfy a condition, in order."""
        return np.flatnonzero(self._satisfying(condition, self._finder.candidates(True)))

    def sure_matches(self, condition: Condition) -> KeyArray:
        """The same for a condition on the trees with no guesses. Those are fetched once."""
        if not self._arrays.knows_guesses:
            flags = (Compare((GUESSED + name,), "=", 1) for name in ("edge", "pos"))
            self._arrays.add_guesses(*(self._run(self._dialect().keys(flag)) for flag in flags))
        return self.matches(condition)

    def early_matches(self, condition: Condition, most: int) -> KeyArray:
        """The same, among only the first ``most`` candidates."""
        tried = np.flatnonzero(self._finder.candidates(condition))[:most]
        return np.flatnonzero(self._satisfying(condition, self._arrays.mask(tried)))

    def pairs(
        self, direction: Direction, target: Condition, of: Sequence[int]
    ) -> Iterator[tuple[int, int]]:
        """Each of some lexemes with each of its neighbours that satisfies ``target``."""
        origins = self._arrays.mask(np.array(of, dtype=np.int64))
        fitting = self._satisfying(target, self._arrays.neighbours(direction, origins))
        keys, others = self._arrays.pairs(direction, origins, fitting)
        return zip(keys.tolist(), others.tolist(), strict=True)

    def _satisfying(self, condition: Condition, within: Mask) -> Mask:
        left, own_tests = self._narrowed(condition, within)
        if own_tests is True or not left.any():
            return left
        keys = np.flatnonzero(left)
        scanned = np.count_nonzero(self._finder.candidates(own_tests))
        if len(keys) * self._dialect.LOOK_UP_COST > scanned:
            return left & self._run(self._dialect().keys(own_tests))
        return self._run(self._dialect().keys_among(own_tests, keys.tolist()))

    def _narrowed(self, condition: Condition, within: Mask) -> tuple[Mask, Condition]:
        """Those that pass all but the engine's tests on the word itself, and these tests."""
        left = within & self._finder.candidates(condition)
        on_neighbours, own_tests = [], []
        for part in conjuncts(condition):
            if not left.any():
                break
            if self._finder.can_settle(part):
                left = self._finder.settled(part, left)
            elif is_local(part):
                own_tests.append(part)
            else:
                on_neighbours.append(part)
        for part in sorted(on_neighbours, key=self._number_of_candidates):
            if left.any():
                left = self._with_neighbours(part, left)
        return left, all_of(own_tests)

    def _number_of_candidates(self, condition: Condition) -> int:
        return int(np.count_nonzero(self._finder.candidates(condition)))

    def _with_neighbours(self, condition: Condition, within: Mask) -> Mask:
        match condition:
            case Not(part):
                return within & ~self._satisfying(part, within)
            case AnyOf(parts):
                return reduce(np.logical_or, (self._satisfying(part, within) for part in parts))
            case Related() if condition.follows_any_tree_edge:
                return self._related(condition, within)
            case Related(direction, (reach,), (quota,)) if direction.at_any_depth:
                # The only test that a path can have is that none of its edges is guessed.
                ends = self._satisfying(reach.target, self._arrays.neighbours(direction, within))
                counts = self._arrays.sure_counts(direction, within, ends)
                return (counts >= quota.least) & (counts <= (quota.most or self._arrays.size))
        return within & self._run(self._dialect().keys(condition))

    def _related(self, related: Related, within: Mask) -> Mask:
        direction, dialect = related.direction, self._dialect
        neighbours = self._arrays.neighbours(direction, within)
        if direction is Direction.DOWN:
            return self._with_children(related, within, neighbours)
        (reach,), (quota,) = related.reaches, related.quotas
        fitting = self._satisfying(reach.target, neighbours)
        if direction is Direction.UP or not fitting.any():
            # A word has one parent, and ``within`` holds only words with enough candidates.
            return within & self._arrays.neighbours(Direction.DOWN, fitting)
        keys, others = (np.flatnonzero(each).tolist() for each in (within, fitting))
        return within & self._run(dialect().keys_counting(direction, quota, keys, others))

    def _with_children(self, related: Related, within: Mask, children: Mask) -> Mask:
        targets = [reach.target for reach in related.reaches]
        possible = children & reduce(np.logical_or, map(self._finder.candidates, targets))
        if np.count_nonzero(possible) > max(_SHARE_TO_LOOK_UP * self._arrays.size, 10_000):
            return within & self._run(self._dialect().keys(related))
        masks, tests = [], []
        for target in targets:
            left, own_tests = self._narrowed(target, children)
            if not left.any():
                return left
            masks.append(left)
            tests.append(own_tests)
        keys = np.flatnonzero(reduce(np.logical_or, masks))
        branches = sum(mask[keys].astype(np.int64) << at for at, mask in enumerate(masks))
        codes = (keys << len(masks) | branches).tolist()
        return self._run(self._dialect().parents_counting(related.quotas, tests, codes))

    def _run(self, statement: Statement) -> Mask:
        (keys,) = self._runner.columns(statement)
        return self._arrays.mask(keys.cast("int64").to_numpy())
