"""The string distances of the papers, between many forms at once."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Prefix
from rapidfuzz.process import cdist
from scipy.sparse import csr_array

Distances: TypeAlias = Callable[[Sequence[int]], NDArray[np.float64]]
"""From the positions of some forms to a row for each, with its distance to every form."""


def d4(forms: Sequence[str]) -> Distances:
    """Majumder and others (2007): the earlier two words part, the further apart. From 0 to 2."""
    lengths = np.array([len(form) for form in forms])

    def rows(chosen: Sequence[int]) -> NDArray[np.float64]:
        longer = np.maximum(lengths[list(chosen), None], lengths).clip(1)
        shared = cdist([forms[at] for at in chosen], forms, scorer=Prefix.similarity)
        rest = longer - shared.astype(np.int64)
        return np.asarray(rest / longer * (2 - np.exp2(1 - rest)), np.float64)

    return rows


def dice(forms: Sequence[str]) -> Distances:
    """Adamson and Boreham (1974): the share of trigrams that two words do not have in common."""
    numbers: dict[str, int] = {}
    trigrams = [
        {numbers.setdefault(form[at : at + 3], len(numbers)) for at in range(max(1, len(form) - 2))}
        for form in forms
    ]
    sizes = np.array([len(own) for own in trigrams])
    columns = [number for own in trigrams for number in own]
    has = csr_array((np.ones(len(columns)), columns, np.concatenate([[0], sizes.cumsum()])))
    by_trigram = has.T.tocsr()

    def rows(chosen: Sequence[int]) -> NDArray[np.float64]:
        shared = (has[list(chosen)] @ by_trigram).toarray()
        return np.asarray(1 - 2 * shared / (sizes[list(chosen), None] + sizes), np.float64)

    return rows
