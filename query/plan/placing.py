"""Putting the nodes of a pattern on lexemes, for matches that an engine has already found."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import product

from derigraph.query.plan.planner import Plan, PlannedBranch

Neighbours = Callable[[PlannedBranch, Sequence[int]], Mapping[int, Sequence[int]]]
"""For each of some lexemes, the neighbours that fit a branch, in order."""


class Placer:
    """Knows which lexemes each node of a plan can stand on, under some matches."""

    def __init__(
        self,
        plan: Plan,
        keys: Sequence[int],
        neighbours: Neighbours,
        names: Collection[str] | None = None,
    ) -> None:
        """With ``names``, only what ``bindings`` needs for those nodes is fetched."""
        self._plan, self._names = plan, names
        self._fitting: dict[int, Mapping[int, Sequence[int]]] = {}
        self._fetch(plan, keys, neighbours)

    def witness(self, key: int, check: Callable[[], None]) -> list[tuple[str | None, int]]:
        """One placement of the whole pattern: each node's name and lexeme, the first node first.

        A counted branch contributes every lexeme that it counts.
        """
        return list(self._witness(self._plan, key, check))

    def bindings(self, key: int, check: Callable[[], None]) -> list[dict[str, int]]:
        """Every different way that the named nodes can stand. ``check`` may raise to stop it."""
        return self._bindings(self._plan, key, check)

    def _fetch(self, plan: Plan, keys: Sequence[int], neighbours: Neighbours) -> None:
        contested = any(arm.branch.plain and self._is_wanted(arm) for arm in plan.arms)
        fetched = {}
        for arm in plan.arms:
            if not (self._is_wanted(arm) or (contested and arm.branch.plain)):
                continue
            way = arm.branch.direction, arm.reach
            if way not in fetched:
                fetched[way] = neighbours(arm, keys) if keys and arm.reach.edges else {}
            self._fitting[id(arm)] = fetched[way]
            if self._is_wanted(arm):
                reached = sorted({other for others in fetched[way].values() for other in others})
                self._fetch(arm.plan, reached, neighbours)

    def _is_wanted(self, arm: PlannedBranch) -> bool:
        if self._names is None:
            return not arm.branch.negated
        return any(name in self._names for name in arm.plan.names())

    def _options(self, arm: PlannedBranch, key: int) -> Sequence[int]:
        return self._fitting.get(id(arm), {}).get(key, ())

    def _witness(
        self, plan: Plan, key: int, check: Callable[[], None]
    ) -> Iterator[tuple[str | None, int]]:
        check()
        yield plan.name, key
        rivals = [self._options(arm, key) for arm in plan.arms if arm.branch.plain]
        assigned = iter(assign(rivals) or ())
        for arm in plan.arms:
            options = self._options(arm, key)
            if arm.branch.plain:
                options = [next(assigned)]
            elif arm.branch.bounds is None:
                options = options[:1]
            for other in options:
                yield from self._witness(arm.plan, other, check)

    def _bindings(self, plan: Plan, key: int, check: Callable[[], None]) -> list[dict[str, int]]:
        own = {plan.name: key} if plan.name and plan.name in (self._names or ()) else {}
        wanted = [arm for arm in plan.arms if self._is_wanted(arm) and self._options(arm, key)]
        found: dict[tuple[tuple[str, int], ...], None] = {}
        for chosen in product(*(self._options(arm, key) for arm in wanted)):
            check()
            taken = {id(arm): other for arm, other in zip(wanted, chosen, strict=True)}
            rivals = [
                [taken[id(arm)]] if id(arm) in taken else self._options(arm, key)
                for arm in plan.arms
                if arm.branch.plain
            ]
            if any(arm.branch.plain for arm in wanted) and assign(rivals) is None:
                continue
            below = (self._bindings(arm.plan, taken[id(arm)], check) for arm in wanted)
            for parts in product(*below):
                found[tuple(pair for part in (own, *parts) for pair in part.items())] = None
        return [dict(pairs) for pairs in found]


def assign(options: Sequence[Sequence[int]]) -> list[int] | None:
    """A different lexeme for each branch, from its options; None if there is no way.

    This runs for every match, on a handful of branches, where building a networkx graph would
    cost far more than the augmenting paths do.
    """
    holders: dict[int, int] = {}

    def place(branch: int, tried: set[int]) -> bool:
        free = next((option for option in options[branch] if option not in holders), None)
        for option in options[branch] if free is None else [free]:
            if option not in tried:
                tried.add(option)
                if option not in holders or place(holders[option], tried):
                    holders[option] = branch
                    return True
        return False

    if not all(place(branch, set()) for branch in range(len(options))):
        return None
    return sorted(holders, key=holders.__getitem__)
