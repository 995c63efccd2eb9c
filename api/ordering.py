"""Sampling and sorting matches, here and not in an engine, so that both give one order."""

import math
import random
from collections.abc import Sequence

from derigraph import fetching
from derigraph.fetching import Value
from derigraph.model.errors import DerigraphError
from derigraph.query.tree import Pattern
from derigraph.results import Match
from derigraph.search import Column, Search


def sampled(matches: Sequence[Match], size: int, seed: int) -> list[Match]:
    """A uniform sample, in the usual order. The same seed gives the same sample."""
    if size < 0:
        raise DerigraphError("the size of a sample cannot be negative")
    return sorted(random.Random(seed).sample(matches, min(size, len(matches))))


def sorted_by(
    matches: Sequence[Match], sort: str, pattern: Pattern, searches: Sequence[Search]
) -> list[Match]:
    """In the order of ``lemma``, or with ``-children`` the reverse. Missing values come last."""
    column = Column.parse(sort.removeprefix("-"), pattern)
    if column.node:
        raise DerigraphError(
            "results are sorted by the first node, since others can stand in many ways"
        )
    ranks = {}
    for at, search in enumerate(searches):
        keys = [key for where, key in matches if where == at]
        for key, values in fetching.values(search.runner, column.attribute, keys).items():
            ranks[at, key] = _rank(values[0])
    known = (match for match in matches if match in ranks)
    ordered = sorted(known, key=ranks.__getitem__, reverse=sort.startswith("-"))
    return ordered + [match for match in matches if match not in ranks]


def _rank(value: Value) -> tuple[float, str, str]:
    """Numbers by size, then text without regard to case."""
    text = str(value)
    is_number = text.isascii() and text.removeprefix("-").replace(".", "", 1).isdigit()
    return float(text) if is_number else math.inf, text.casefold(), text
