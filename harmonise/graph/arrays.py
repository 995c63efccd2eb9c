"""Array types, and arithmetic within groups of candidates."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Numbers = NDArray[Any]


def combine(first: Ints, *others: Ints) -> Ints:
    """Number the distinct combinations of values from 0."""
    combined = first if others else _ranks(first)
    for other in others:
        combined = _ranks(combined * (other.max(initial=0) + 1) + other)
    return combined


def _ranks(values: Ints) -> Ints:
    """The place of each among the distinct values. Small numbers need no sorting."""
    if values.min(initial=0) < 0 or values.max(initial=0) > 4 * len(values):
        return np.unique(values, return_inverse=True)[1]
    return np.asarray(np.cumsum(np.bincount(values) > 0)[values] - 1)


def total(groups: Ints, values: Numbers | None = None) -> Floats:
    """For each item, the sum of the values in its group; without values, the group's size."""
    return np.bincount(groups, values).astype(np.float64, copy=False)[groups]


def best(groups: Ints, values: Floats) -> Floats:
    """For each item, the greatest value in its group."""
    greatest = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(greatest, groups, values)
    return greatest[groups]


def best_other(groups: Ints, values: Floats, default: float) -> Floats:
    """For each item, the greatest value among the rest of its group, and at least ``default``."""
    greatest = best(groups, values)
    leads = values == greatest
    alone = leads & (total(groups, leads) == 1)
    second = best(groups, np.where(leads, -np.inf, values))
    return np.maximum(np.where(alone, second, greatest), default)


def members(groups: Ints) -> dict[int, Ints]:
    """The positions of each group's items, in order."""
    order = np.argsort(groups, kind="stable")
    names, starts = np.unique(groups[order], return_index=True)
    return dict(zip(names.tolist(), np.split(order, starts)[1:], strict=True))


def columns(pairs: Sequence[tuple[int, int]]) -> tuple[Ints, Ints]:
    """The first members of the pairs, and the second ones."""
    first, second = np.array(pairs, dtype=np.int64).reshape(-1, 2).T.copy()
    return first, second


def components(size: int, first: Ints, second: Ints, *, strong: bool = False) -> Ints:
    """The weakly or strongly connected component of each of ``size`` nodes, numbered from 0."""
    graph = coo_array((np.ones(len(first), dtype=np.bool_), (first, second)), shape=(size, size))
    found = connected_components(graph, connection="strong" if strong else "weak")[1]
    return np.asarray(found, dtype=np.int64)
