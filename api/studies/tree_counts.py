"""Counts in trees that are in no store, made by the query engine in a temporary one."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from derigraph.execution.selection import ChosenResources, select
from derigraph.loader import Store, open_store
from derigraph.loader.budget import Budget
from derigraph.model.errors import DerigraphWarning
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.query.advice import parse
from derigraph.query.language.pattern_sets import PATTERN_SETS
from derigraph.transfer.loading import put

PATTERNS: Final = {
    "V N": '[pos="VERB"] [pos="NOUN"]',
    "N V": '[pos="NOUN"] [pos="VERB"]',
    "A V": '[pos="ADJ"] [pos="VERB"]',
    "N A": '[pos="NOUN"] [pos="ADJ"]',
    **PATTERN_SETS["table5"],
}
"""The counts by which chosen trees are compared with true ones."""


class PatternCount(NamedTuple):
    """A pattern's count in the true trees, and in the chosen ones."""

    pattern: str
    true: int
    chosen: int
    ratio: float | None
    """``chosen`` over ``true``; None if that is 0."""


def count_patterns(trees: Network) -> dict[str, int]:
    """The count of each of PATTERNS."""

    def count(chosen: ChosenResources) -> dict[str, int]:
        return {name: sum(chosen.counts(parse(text))) for name, text in PATTERNS.items()}

    with temporary_store(trees, Metadata("trees")) as store:
        return select(store, None, Budget.unlimited(), count)


def compare_counts(true: Mapping[str, int], chosen: Mapping[str, int]) -> list[PatternCount]:
    """A row for each pattern."""
    return [
        PatternCount(name, count, chosen[name], chosen[name] / count if count else None)
        for name, count in true.items()
    ]


@contextmanager
def temporary_store(trees: Network | Forest, metadata: Metadata) -> Iterator[Store]:
    """A store of these trees. It is silent, since its warnings would come for each set of trees."""
    with (
        TemporaryDirectory(prefix="derigraph-", ignore_cleanup_errors=True) as folder,
        closing(open_store(folder, None, None)) as store,
    ):
        with warnings.catch_warnings(action="ignore", category=DerigraphWarning):
            put(store, [(trees, metadata)], may_replace=False)
        yield store
