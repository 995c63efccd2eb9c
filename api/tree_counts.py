"""Counts in trees that are in no store, made by the query engine in a temporary one."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from derigraph.database import Database
from derigraph.loader import open_store
from derigraph.model.errors import DerigraphWarning
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.query.language.pattern_sets import PATTERN_SETS

PATTERNS: Final = {
    "V N": '[pos="VERB"] [pos="NOUN"]',
    "N V": '[pos="NOUN"] [pos="VERB"]',
    "A V": '[pos="ADJ"] [pos="VERB"]',
    "N A": '[pos="NOUN"] [pos="ADJ"]',
    **PATTERN_SETS["table5"],
}
"""The counts by which chosen trees are compared with true ones."""

_TIMEOUT: Final = 60.0


class PatternCount(NamedTuple):
    """A pattern's count in the true trees, and in the chosen ones."""

    pattern: str
    true: int
    chosen: int
    ratio: float | None
    """``chosen`` over ``true``; None if that is 0."""


def count_patterns(trees: Network) -> dict[str, int]:
    """The count of each of PATTERNS."""
    with temporary_database(_TIMEOUT) as database:
        database.add(trees, Metadata("trees"))
        return {name: database.count(pattern) for name, pattern in PATTERNS.items()}


def compare_counts(true: Mapping[str, int], chosen: Mapping[str, int]) -> list[PatternCount]:
    """A row for each pattern."""
    return [
        PatternCount(name, count, chosen[name], chosen[name] / count if count else None)
        for name, count in true.items()
    ]


@contextmanager
def temporary_database(timeout: float) -> Iterator[Database]:
    """An empty store. It is silent, since its warnings would come once for each set of trees."""
    with (
        warnings.catch_warnings(action="ignore", category=DerigraphWarning),
        TemporaryDirectory(prefix="derigraph-", ignore_cleanup_errors=True) as folder,
        Database(open_store(folder, None, None), timeout) as database,
    ):
        yield database
