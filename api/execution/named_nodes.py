"""Where the nodes of a pattern stand under its matches, and the values that they have there."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import TypeVar

from derigraph.execution import fetching
from derigraph.execution.arrays.cache import kept_narrower
from derigraph.execution.fetching import Value
from derigraph.execution.runner import Runner
from derigraph.query.language.columns import DISTANCE, Column
from derigraph.query.language.tree import Direction
from derigraph.query.plan.conditions import ANY_TREE_EDGE
from derigraph.query.plan.placing import Placement, Placements, Placer
from derigraph.query.plan.planner import Plan, PlannedBranch

T = TypeVar("T")

GroupValues = tuple[Value | None, ...]
"""A value for each column that is grouped by; None stands for no value."""

_Cells = tuple[tuple[Value, ...], ...]
"""The values of each of some columns."""


class NodeReader:
    """Reads the nodes of one plan in one resource, under matches that have been found."""

    def __init__(self, runner: Runner, plan: Plan) -> None:
        self.runner, self.plan = runner, plan

    def witnesses(
        self, keys: Sequence[int], columns: Sequence[Column] = (), group: GroupValues = ()
    ) -> list[list[tuple[str | None, int]]]:
        """For each match, one placement of the whole pattern: the name and lexeme of each node.

        Given the columns and the values of a group that the matches are in, it is a placement
        that has those values.
        """
        placer = self._placer(keys)

        def demand(node: str) -> Callable[[int, int], bool]:
            read = self._reader(placer, columns, node)
            wanted = tuple(v for each, v in zip(columns, group, strict=True) if each.node == node)
            return lambda key, origin: wanted in _choices(read(key, origin))

        demands = {node: demand(node) for node in _nodes(columns)}
        return [placer.witness(key, self.runner.budget.check, demands) for key in keys]

    def cells(
        self, keys: Sequence[int], columns: Sequence[Column]
    ) -> Iterator[list[list[tuple[Value, ...]]]]:
        """For each match, for each way that the named nodes can stand, each column's values."""
        nodes = _nodes(columns)
        placer, layout = self._placer(keys, nodes), _layout(columns)

        def with_key(node: str) -> Callable[[int, int], list[tuple[int, _Cells]]]:
            read = self._reader(placer, columns, node)
            return lambda key, origin: [(key, read(key, origin))]

        placements = Placements(placer, {n: with_key(n) for n in nodes}, self.runner.budget.check)
        read_first = self._reader(placer, columns, None)
        for key in keys:
            own = read_first(key, key)
            yield [
                _row(layout, {None: own} | {node: cells for node, (_, cells) in placement}, ())
                for placement in (placements.under(key) if nodes else [()])
            ]

    def groups(
        self, keys: Sequence[int], columns: Sequence[Column], of: str | None = None
    ) -> dict[GroupValues, list[int]]:
        """The matches in each group, each once. With ``of``, the lexemes of that node instead."""
        of = None if of == self.plan.name else of
        nodes = _nodes(columns) | ({of} if of else set())
        placer, layout = self._placer(keys, nodes), _layout(columns)

        def labels(node: str) -> Callable[[int, int], list[GroupValues]]:
            read = self._reader(placer, columns, node)
            if node == of:
                return lambda key, origin: [(*each, key) for each in _choices(read(key, origin))]
            return lambda key, origin: _choices(read(key, origin))

        placements = Placements(placer, {n: labels(n) for n in nodes}, self.runner.budget.check)
        read_first = self._reader(placer, columns, None)
        # Matches with the same values and placements are in the same groups.
        alike: dict[tuple[_Cells, int], tuple[Sequence[Placement[GroupValues]], list[int]]] = {}
        for key in keys:
            under = placements.under(key) if nodes else ((),)
            alike.setdefault((read_first(key, key), id(under)), (under, []))[1].append(key)
        having: defaultdict[tuple[GroupValues, Placement[GroupValues]], list[int]] = defaultdict(
            list
        )
        for (cells, _), (found, matches) in alike.items():
            self.runner.budget.check()
            for values in product(_choices(cells), found):
                having[values] += matches
        groups: dict[GroupValues, set[int]] = {}
        for (own, placement), matches in having.items():
            placed: dict[str | None, GroupValues] = {None: own, **dict(placement)}
            members = groups.setdefault(tuple(_row(layout, placed, None)), set())
            if of is None:
                members.update(matches)
            elif of in placed and isinstance(key_of := placed[of][-1], int):
                members.add(key_of)
        return {values: sorted(members) for values, members in groups.items()}

    def _placer(self, keys: Sequence[int], names: set[str] | None = None) -> Placer:
        return Placer(self.plan, keys, self._neighbours, names)

    def _neighbours(self, planned: PlannedBranch, of: Sequence[int]) -> dict[int, list[int]]:
        """For each of some lexemes, the neighbours that fit: in order, or nearest first."""
        direction, reach = planned.branch.direction, planned.reach
        if reach.edges == ANY_TREE_EDGE and (narrower := kept_narrower(self.runner)):
            pairs = narrower.pairs(direction, reach.target, of)
        else:
            pairs = fetching.neighbours(self.runner, direction, reach, of)
        found: dict[int, list[int]] = {}
        for key, other in sorted(set(pairs), reverse=direction is Direction.ABOVE):
            found.setdefault(key, []).append(other)
        return found

    def _reader(
        self, placer: Placer, columns: Sequence[Column], node: str | None
    ) -> Callable[[int, int], _Cells]:
        """Gives a node's cells, from its lexeme and the lexeme at the start of its branch."""
        keys = placer.reached[node] if node else placer.keys
        own = [column.attribute for column in columns if column.node == node]
        values = [None if a == DISTANCE else fetching.values(self.runner, a, keys) for a in own]
        measure = self._measure(placer, node) if node and DISTANCE in own else None

        def read(key: int, origin: int) -> _Cells:
            distance = (measure(key, origin),) if measure else ()
            return tuple([distance if each is None else each.get(key, ()) for each in values])

        return read

    def _measure(self, placer: Placer, node: str) -> Callable[[int, int], int]:
        """Gives the number of edges between the two ends of a named node's branch."""
        direction, origins = placer.reached_from[node]
        if not direction.at_any_depth:
            return lambda _key, _origin: 1
        depths = fetching.depths(self.runner, [*origins, *placer.reached[node]])
        return lambda key, origin: abs(depths[key] - depths[origin])


def _nodes(columns: Sequence[Column]) -> set[str]:
    return {column.node for column in columns if column.node}


def _layout(columns: Sequence[Column]) -> list[tuple[str | None, int]]:
    """For each column, its node and its position among the columns of that node."""
    nodes = [column.node for column in columns]
    return [(node, nodes[:at].count(node)) for at, node in enumerate(nodes)]


def _row(
    layout: Sequence[tuple[str | None, int]], placed: Mapping[str | None, Sequence[T]], missing: T
) -> list[T]:
    return [placed[node][at] if node in placed else missing for node, at in layout]


def _choices(cells: _Cells) -> list[GroupValues]:
    """Each way to take one value from every cell, with None from an empty one."""
    return list(product(*(cell or (None,) for cell in cells)))
