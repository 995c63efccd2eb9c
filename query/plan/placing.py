"""Putting the nodes of a pattern on lexemes, for matches that an engine has already found.

For ``[pos="VERB"] n:[pos="NOUN"]`` and the matches 3 and 17, each branch is fetched once::

    MATCH (n:Lexeme)-[e:DERIVES]->(m:Lexeme)
    WHERE n.key IN [3, 17] AND m.word_class = 1
    RETURN n.key, m.key

The rest is done here. A caller says what it wants to know of each named node (its key, or only
its suffix), and children that look alike to it are interchangeable. So grouping a word's 863
children by their tags tries a few combinations of tags, and not every combination of children.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from itertools import product
from typing import Generic, TypeVar

from derigraph.query.language.tree import Direction
from derigraph.query.plan.planner import Plan, PlannedBranch

Label = TypeVar("Label", bound=Hashable)

Neighbours = Callable[[PlannedBranch, Sequence[int]], Mapping[int, Sequence[int]]]
"""For each of some lexemes, the neighbours that fit a branch, in order."""

Demands = Mapping[str, Callable[[int, int], bool]]
"""For some names, whether the node may stand on a lexeme, given where its branch starts."""

Placement = tuple[tuple[str, Label], ...]
"""The name and the label of each named node that stands on a lexeme."""


class Placer:
    """Knows which lexemes each node of a plan can stand on, under some matches."""

    def __init__(
        self,
        plan: Plan,
        keys: Sequence[int],
        neighbours: Neighbours,
        names: Collection[str] | None = None,
    ) -> None:
        """With ``names``, only what is needed to place those nodes is fetched."""
        self.plan, self.keys, self._names = plan, keys, names
        self._fitting: dict[int, Mapping[int, Sequence[int]]] = {}
        self.reached: dict[str, Sequence[int]] = {}
        """For each name, the lexemes that its node may stand on."""
        self.reached_from: dict[str, tuple[Direction, Sequence[int]]] = {}
        """For each name, the direction of its branch and the lexemes that the branch starts at."""
        self._fetch(plan, keys, neighbours)

    def witness(
        self, key: int, check: Callable[[], None], demands: Demands | None = None
    ) -> list[tuple[str | None, int]]:
        """One placement of the whole pattern: each node's name and lexeme, the first node first.

        A counted branch contributes every lexeme that it counts. ``check`` may raise to stop it.
        The named nodes meet the ``demands`` if they can.
        """
        can_meet = demands and self._meets(self.plan, key, key, demands)
        return list(self._witness(self.plan, key, check, demands if demands and can_meet else {}))

    def is_wanted(self, planned: PlannedBranch) -> bool:
        """Whether the branch leads to a node that is to be placed."""
        if self._names is None:
            return not planned.branch.negated
        return any(name in self._names for name in planned.plan.names())

    def options(self, planned: PlannedBranch, key: int) -> Sequence[int]:
        """The neighbours of a lexeme that fit a branch."""
        return self._fitting.get(id(planned), {}).get(key, ())

    def needed(self, plan: Plan) -> list[PlannedBranch]:
        """The wanted branches of a node, and the siblings that must be left a child each."""
        compete = any(each.branch.plain and self.is_wanted(each) for each in plan.branches)
        return [b for b in plan.branches if self.is_wanted(b) or (compete and b.branch.plain)]

    def _fetch(self, plan: Plan, keys: Sequence[int], neighbours: Neighbours) -> None:
        fetched = {}
        for planned in self.needed(plan):
            way = planned.branch.direction, planned.reach
            if way not in fetched:
                fetched[way] = neighbours(planned, keys) if keys and planned.reach.edges else {}
            self._fitting[id(planned)] = fetched[way]
            if self.is_wanted(planned):
                reached = sorted({other for others in fetched[way].values() for other in others})
                if name := planned.plan.name:
                    self.reached[name] = reached
                    self.reached_from[name] = planned.branch.direction, keys
                self._fetch(planned.plan, reached, neighbours)

    def _witness(
        self, plan: Plan, key: int, check: Callable[[], None], demands: Demands
    ) -> Iterator[tuple[str | None, int]]:
        check()
        yield plan.name, key
        meeting = [(each, self._meeting(each, key, demands)) for each in plan.branches]
        assigned = iter(assign([those for each, those in meeting if each.branch.plain]) or ())
        for planned, options in meeting:
            if planned.branch.plain:
                yield from self._witness(planned.plan, next(assigned), check, demands)
                continue
            for other in options[:1]:
                yield from self._witness(planned.plan, other, check, demands)
            if planned.branch.bounds is not None:
                for other in (each for each in self.options(planned, key) if each != options[0]):
                    yield from self._witness(planned.plan, other, check, {})

    def _meeting(self, planned: PlannedBranch, key: int, demands: Demands) -> Sequence[int]:
        """The options of a branch under which its named nodes can meet the demands."""
        options = self.options(planned, key)
        if not any(name in demands for name in planned.plan.names()):
            return options
        return [other for other in options if self._meets(planned.plan, other, key, demands)]

    def _meets(self, plan: Plan, key: int, origin: int, demands: Demands) -> bool:
        if plan.name is not None and plan.name in demands and not demands[plan.name](key, origin):
            return False
        meeting = [(each, self._meeting(each, key, demands)) for each in plan.branches]
        if any(self.options(each, key) and not those for each, those in meeting):
            return False
        return assign([those for each, those in meeting if each.branch.plain]) is not None


class Placements(Generic[Label]):
    """The different ways in which the named nodes can stand, as told apart by their labels.

    ``labels[name](key, origin)`` gives the labels of a node that stands on the lexeme ``key``, and
    whose branch starts at the lexeme ``origin``. ``check`` may raise to stop the work.
    """

    def __init__(
        self,
        placer: Placer,
        labels: Mapping[str, Callable[[int, int], Sequence[Label]]],
        check: Callable[[], None],
    ) -> None:
        self._placer, self._labels, self._check = placer, labels, check
        self._needed: dict[int, list[tuple[PlannedBranch, bool]]] = {}
        self._known: dict[Hashable, tuple[Placement[Label], ...]] = {}

    def under(self, key: int) -> tuple[Placement[Label], ...]:
        """The placements for one match, each once."""
        return self._below(self._placer.plan, key)

    def _at(self, plan: Plan, key: int, origin: int) -> tuple[Placement[Label], ...]:
        """The placements of a node and of all that hangs from it."""
        below = self._below(plan, key) if plan.branches else ((),)
        if plan.name is None or plan.name not in self._labels:
            return below
        labels = self._labels[plan.name](key, origin)
        return tuple(((plan.name, label), *rest) for label in labels for rest in below)

    def _below(self, plan: Plan, key: int) -> tuple[Placement[Label], ...]:
        self._check()
        placer = self._placer
        if id(plan) not in self._needed:
            self._needed[id(plan)] = [(b, placer.is_wanted(b)) for b in placer.needed(plan)]
        needed = self._needed[id(plan)]
        # For each neighbour, what it would add to a placement as the end of each branch.
        roles: dict[int, list[tuple[int, tuple[Placement[Label], ...]]]] = {}
        for at, (planned, is_wanted) in enumerate(needed):
            for other in placer.options(planned, key):
                adds = self._at(planned.plan, other, key) if is_wanted else ((),)
                roles.setdefault(other, []).append((at, adds))
        # More neighbours of one kind than there are branches make no difference.
        kinds = {
            kind: min(n, len(needed)) for kind, n in Counter(map(tuple, roles.values())).items()
        }
        signature = id(plan), frozenset(kinds.items())
        if signature not in self._known:
            neighbours = [kind for kind, times in kinds.items() for _ in range(times)]
            self._known[signature] = self._combined([b.branch.plain for b, _ in needed], neighbours)
        return self._known[signature]

    def _combined(
        self,
        is_plain: Sequence[bool],
        neighbours: Sequence[Sequence[tuple[int, Sequence[Placement[Label]]]]],
    ) -> tuple[Placement[Label], ...]:
        """Each choice of a part from every branch that leaves plain branches different children."""
        choices: list[dict[Placement[Label], list[int]]] = [{} for _ in is_plain]
        for neighbour, roles in enumerate(neighbours):
            for branch, parts in roles:
                for part in parts:
                    choices[branch].setdefault(part, []).append(neighbour)
        found = []
        # A branch such as {0,1} may have no neighbour, and then adds nothing.
        for chosen in product(*(each.items() or [((), [])] for each in choices)):
            self._check()
            options = [those for (_, those), plain in zip(chosen, is_plain, strict=True) if plain]
            has_plenty = min(map(len, options), default=0) >= len(options)
            if has_plenty or assign(options) is not None:
                found.append(sum((part for part, _ in chosen), ()))
        return tuple(found)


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
