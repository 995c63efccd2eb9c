"""The matches of a query, in order. They are sorted and sampled here, so that engines agree."""

import math
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from derigraph.execution import fetching
from derigraph.execution.fetching import Value
from derigraph.execution.search import Column, Search
from derigraph.loader.threads import in_parallel
from derigraph.model.errors import DerigraphError
from derigraph.query.language.values import NUMBER

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Matches:
    """Two arrays, since there may be millions of matches of which only a page is wanted."""

    searches: Sequence[Search]
    sources: "NDArray[np.int64]"
    """The position of each match's search."""
    keys: "NDArray[np.int64]"

    @classmethod
    def find(cls, searches: Sequence[Search]) -> Self:
        """Run the searches."""
        import numpy as np

        keys = in_parallel([search.matches for search in searches])
        sources = np.arange(len(keys), dtype=np.int64).repeat(list(map(len, keys)))
        return cls(searches, sources, np.concatenate(keys))

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, chosen: slice | list[int]) -> Self:
        return type(self)(self.searches, self.sources[chosen], self.keys[chosen])

    def by_search(self) -> Iterator[tuple[Search, list[int], list[int]]]:
        """Each search that has matches, with their positions and their keys."""
        for at, search in enumerate(self.searches):
            (positions,) = (self.sources == at).nonzero()
            if len(positions):
                yield search, positions.tolist(), self.keys[positions].tolist()

    def sampled(self, size: int, seed: int) -> Self:
        """A uniform sample, in the same order. The same seed gives the same sample."""
        if size < 0:
            raise DerigraphError("the size of a sample cannot be negative")
        return self[sorted(random.Random(seed).sample(range(len(self)), min(size, len(self))))]

    def sorted_by(self, column: Column, *, downwards: bool) -> Self:
        """In the order of an attribute. Missing values come last, and ties keep their order."""
        if column.node:
            raise DerigraphError("only the first node can be sorted by: the others are not unique")
        ranks = {}
        for search, positions, keys in self.by_search():
            values = fetching.values(search.runner, column.attribute, keys)
            for at, key in zip(positions, keys, strict=True):
                if key in values:
                    ranks[at] = _rank(values[key][0])
        known = sorted(ranks, key=ranks.__getitem__, reverse=downwards)
        return self[known + [at for at in range(len(self)) if at not in ranks]]


def _rank(value: Value) -> tuple[float, str, str]:
    """Numbers by size, then text without regard to case."""
    text = str(value)
    return float(text) if re.match(NUMBER, text) else math.inf, text.casefold(), text
