"""The matches of patterns in each family, counted by the query engine in a temporary store."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Final

import numpy as np

from derigraph.harmonise.graph.arrays import Ints
from derigraph.harmonise.graph.selection import EdgeSelection
from derigraph.harmonise.output.rows import build_forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.query.language.tree import Pattern
from derigraph.tree_counts import temporary_database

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
    with temporary_database(timeout) as database:
        database.add(build_forest(trees, scores=True), metadata)
        for row, pattern in zip(counts, patterns, strict=True):
            groups = database.group(pattern.text, f"misc/{_POSITION}", syntax=pattern.syntax)
            words = [int(str(group.values[0])) for group in groups.rows]
            np.add.at(row, family_of_word[words], 1)
            notes |= dict.fromkeys(groups.notes)
    return counts, list(notes)
