import random
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from derigraph.harmonise.graph.spanning import spanning_forest
from support.arborescence import best_total


def solve(edges, epsilon, scale=1):
    base, derived, scores = map(np.array, zip(*edges, strict=True))
    chosen = spanning_forest(base, derived, scores / scale, epsilon / scale)
    return [edge for edge, kept in zip(edges, chosen, strict=True) if kept]


@pytest.mark.parametrize("levels", [1, 3, 1000], ids=["all-ties", "many-ties", "few-ties"])
def test_is_as_good_as_networkx_on_random_graphs(levels):
    chance = random.Random(levels)
    for _ in range(150):
        pairs = list(permutations(range(chance.randint(2, 12)), 2))
        pairs = chance.sample(pairs, chance.randint(1, len(pairs)))
        edges = [(*pair, chance.randint(0, levels)) for pair in pairs]
        epsilon = chance.randint(0, levels)
        chosen = solve(edges, epsilon, levels)
        roots = len({word for pair in pairs for word in pair}) - len(chosen)
        assert not chosen or nx.is_branching(nx.DiGraph([edge[:2] for edge in chosen]))
        assert sum(edge[2] for edge in chosen) + epsilon * roots == best_total(edges, epsilon)


def test_an_edge_wins_a_tie_with_the_root_and_with_later_edges():
    assert solve([(1, 0, 0.5), (2, 0, 0.5)], 0.5) == [(1, 0, 0.5)]


def test_a_long_cycle_is_cut_at_its_weakest_edge():
    size = 20_000
    edges = [(at, (at + 1) % size, 0.4 if at == 77 else 0.9) for at in range(size)]
    assert set(edges) - set(solve(edges, 0.1)) == {(77, 78, 0.4)}


def test_deeply_nested_cycles_need_no_recursion():
    size = 5_000
    edges = [(at, at + 1, 0.8) for at in range(size)] + [(at + 1, at, 0.9) for at in range(size)]
    assert solve(edges, 0.1) == edges[size:]
