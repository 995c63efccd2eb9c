"""The maximum spanning forest: Chu-Liu/Edmonds, in Tarjan's form with mergeable heaps."""

from heapq import heapify, heappop, heappush
from typing import Final

import numpy as np

from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, components, total

_UNITS: Final = 10**6
"""Scores count to six decimals. Whole numbers keep sums exact, so that ties are real ties."""
_VIRTUAL_ROOT: Final = -1


def spanning_forest(base: Ints, derived: Ints, scores: Floats, epsilon: float) -> Flags:
    """Which edges form the forest with the greatest sum of scores, where a root scores ``epsilon``.

    In a tie, an edge beats the virtual root and an earlier edge beats a later one.
    """
    gains = np.rint(scores * _UNITS).astype(np.int64) - round(epsilon * _UNITS)
    useful = np.flatnonzero((gains >= 0) & (base != derived))
    # Most words can simply take their best edge. Only those near a cycle need the search.
    ranked = useful[np.lexsort((-gains[useful], derived[useful]))]
    greedy = ranked[np.diff(derived[ranked], prepend=-1) != 0]
    tangled = _tangled_words(base, derived, useful, greedy)
    chosen = np.zeros(len(scores), dtype=np.bool_)
    chosen[greedy[~tangled[derived[greedy]]]] = True
    hard = useful[tangled[derived[useful]]]
    words, ends = np.unique(np.concatenate([base[hard], derived[hard]]), return_inverse=True)
    bases, deriveds = ends.reshape(2, -1).tolist()
    chosen[hard[_Contraction(len(words), bases, deriveds, gains[hard].tolist()).solve()]] = True
    return chosen


def _tangled_words(base: Ints, derived: Ints, useful: Ints, greedy: Ints) -> Flags:
    """The words of each strongly connected component in which the best edges form a cycle."""
    size = int(max(base.max(initial=0), derived.max(initial=0))) + 1
    cycle = components(size, base[greedy], derived[greedy], strong=True)
    component = components(size, base[useful], derived[useful], strong=True)
    return np.isin(component, component[total(cycle) > 1])


class _Contraction:
    """Each node takes its best incoming edge; a cycle becomes a new node, which chooses in turn."""

    def __init__(self, size: int, base: list[int], derived: list[int], gains: list[int]) -> None:
        self._size, self._derived = size, derived + list(range(size))
        self._base = base + [_VIRTUAL_ROOT] * size
        self._real_edges = len(base)
        # An edge's cost is its key in a heap plus that heap's offset.
        self._heaps: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        for edge, gain in enumerate(gains + [0] * size):
            self._heaps[self._derived[edge]].append((-gain, edge))
        for heap in self._heaps:
            heapify(heap)
        self._offsets = [0] * size
        self._leaders = list(range(size))
        self._cycle_of: dict[int, int] = {}
        self._choice: dict[int, int] = {}

    def solve(self) -> list[int]:
        settled = {_VIRTUAL_ROOT}
        for start in range(self._size):
            path: dict[int, None] = {}
            node = self._leader(start)
            while node not in settled:
                if node in path:
                    cycle = [path.popitem()[0]]
                    while cycle[-1] != node:
                        cycle.append(path.popitem()[0])
                    node = self._contract(cycle)
                path[node] = None
                node = self._choose(node)
            settled.update(path)
        return self._expand()

    def _leader(self, node: int) -> int:
        leaders = self._leaders
        while node != _VIRTUAL_ROOT and leaders[node] != node:
            leaders[node] = leaders[leaders[node]]
            node = leaders[node]
        return node

    def _choose(self, node: int) -> int:
        """Take the cheapest edge from outside the node, and give the node that it comes from."""
        while True:
            key, edge = heappop(self._heaps[node])
            if (source := self._leader(self._base[edge])) != node:
                # From now on, another edge costs what it would lose against this one.
                self._offsets[node] = -key
                self._choice[node] = edge
                return source

    def _contract(self, cycle: list[int]) -> int:
        node = len(self._heaps)
        largest = max(cycle, key=lambda member: len(self._heaps[member]))
        heap, offset = self._heaps[largest], self._offsets[largest]
        for member in cycle:
            if member != largest:
                shift = self._offsets[member] - offset
                for key, edge in self._heaps[member]:
                    heappush(heap, (key + shift, edge))
            self._heaps[member] = []
            self._leaders[member] = self._cycle_of[member] = node
        self._heaps.append(heap)
        self._offsets.append(offset)
        self._leaders.append(node)
        return node

    def _expand(self) -> list[int]:
        """Outermost first: the edge into a cycle replaces the choice of each node it enters."""
        replaced: set[int] = set()
        edges = []
        for node in reversed(range(len(self._heaps))):
            if node not in replaced:
                edges.append(self._choice[node])
                inner = self._derived[edges[-1]]
                while inner != node:
                    replaced.add(inner)
                    inner = self._cycle_of[inner]
        return [edge for edge in edges if edge < self._real_edges]
