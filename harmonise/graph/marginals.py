"""Each edge's probability, where a forest is as likely as the exponential of its edges' sum."""

from typing import Final, NamedTuple

import numpy as np

from derigraph.harmonise.graph.arrays import Floats, Ints, components, members

EXACT_UP_TO: Final = 200
"""Among more words than this that all reach each other, probabilities do not discount cycles."""

# Keeps a matrix invertible where words are all but certain to choose each other.
_LEAK: Final = 1 - 1e-9


class _Batch(NamedTuple):
    """Strongly connected components of one size. An index is (component, row, column)."""

    shape: tuple[int, int, int]
    entering: Ints
    diagonal: tuple[Ints, Ints, Ints]
    inner: Ints
    cells: tuple[Ints, Ints, Ints]


class Forests:
    """All the forests of a graph, summed by the matrix-tree theorem.

    Each word picks a base, or none, by a softmax. That is the whole answer where no cycle is
    possible; each strongly connected component then needs one small determinant to rule them out.
    """

    def __init__(self, base: Ints, derived: Ints) -> None:
        words, ends = np.unique(np.concatenate([base, derived]), return_inverse=True)
        base, derived = ends.reshape(2, -1)
        self._size, self._derived = len(words), derived
        component = components(len(words), base, derived, strong=True)
        sizes = np.bincount(component)[component]
        self._batches = []
        for size, entering in members(sizes[derived]).items():
            if 1 < size <= EXACT_UP_TO:
                inside = np.unique(derived[entering])
                slot = np.zeros(len(words), dtype=np.int64)
                slot[inside[np.argsort(component[inside], kind="stable")]] = np.arange(len(inside))
                block, place = np.divmod(slot, size)
                inner = entering[component[base[entering]] == component[derived[entering]]]
                heads = derived[entering]
                self._batches.append(
                    _Batch(
                        (len(inside) // size, size, size),
                        entering,
                        (block[heads], place[heads], place[heads]),
                        inner,
                        (block[base[inner]], place[base[inner]], place[derived[inner]]),
                    )
                )

    def weigh(self, logits: Floats) -> tuple[Floats, float]:
        """Each edge's probability, and the logarithm of the sum over all forests."""
        shift = np.zeros(self._size)
        np.maximum.at(shift, self._derived, logits)
        odds = np.exp(logits - shift[self._derived])
        sums = np.bincount(self._derived, odds, self._size) + np.exp(-shift)
        free = odds / sums[self._derived] * _LEAK
        log_total = float(np.sum(np.log(sums) + shift))
        probabilities = free.copy()
        for batch in self._batches:
            inner = free[batch.inner]
            laplacian = np.broadcast_to(np.eye(batch.shape[1]), batch.shape).copy()
            laplacian[batch.cells] = -inner
            log_total += float(np.linalg.slogdet(laplacian)[1].sum())
            inverse = np.linalg.inv(laplacian).transpose(0, 2, 1)
            probabilities[batch.entering] *= inverse[batch.diagonal]
            probabilities[batch.inner] -= inner * inverse[batch.cells]
        return np.clip(probabilities, 0, 1), log_total
