"""The matches of patterns in each family, counted by the query engine in a temporary store."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from tempfile import TemporaryDirectory
from typing import Final

import numpy as np

from derigraph.database import Database
from derigraph.harmonise import EdgeSelection, Network
from derigraph.harmonise.graph.arrays import Ints
from derigraph.harmonise.output.rows import build_forest
from derigraph.loader import open_store
from derigraph.model.errors import DerigraphWarning
from derigraph.model.metadata import Metadata
from derigraph.query.language.tree import Pattern

_POSITION: Final = "position_in_source"


def numbered(network: Network) -> Network:
    """The same network, with each word's position noted on it so that a match leads back to it."""
    lexemes = [
        word._replace(misc={**word.misc, _POSITION: at}) for at, word in enumerate(network.lexemes)
    ]
    return replace(network, lexemes=lexemes)


def family_counts(
    trees: EdgeSelection, metadata: Metadata, patterns: Sequence[Pattern], timeout: float
) -> tuple[Ints, list[str]]:
    """Patterns × families, and the engine's notes. ``trees`` must be of a ``numbered`` network."""
    family_of_word = trees.candidates.family_of_word
    counts = np.zeros((len(patterns), family_of_word.max(initial=-1) + 1), dtype=np.int64)
    notes: dict[str, None] = {}
    with _temporary_database(timeout) as database:
        database.add(build_forest(trees, scores=True), metadata)
        for row, pattern in zip(counts, patterns, strict=True):
            groups = database.group(pattern.text, f"misc/{_POSITION}", syntax=pattern.syntax)
            words = [int(str(group.values[0])) for group in groups.rows]
            np.add.at(row, family_of_word[words], 1)
            notes |= dict.fromkeys(groups.notes)
    return counts, list(notes)


@contextmanager
def _temporary_database(timeout: float) -> Iterator[Database]:
    """It is silent, since its warnings would come once for each set of trees."""
    with (
        warnings.catch_warnings(action="ignore", category=DerigraphWarning),
        TemporaryDirectory(prefix="derigraph-", ignore_cleanup_errors=True) as folder,
        Database(open_store(folder, None, None), timeout) as database,
    ):
        yield database
