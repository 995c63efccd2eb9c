"""The syntaxes and limits of the query language, and suggestions for misspelt names."""

from collections.abc import Iterable
from difflib import get_close_matches
from enum import StrEnum
from typing import Final, NamedTuple


class Syntax(StrEnum):
    """The ways in which a pattern can be read."""

    DERIGRAPH = "derigraph"
    DERISEARCH1 = "derisearch1"


class Limit(NamedTuple):
    """The most of something that a pattern may have."""

    most: int
    of: str

    def __str__(self) -> str:
        return f"a pattern may have at most {self.most:,} {self.of}"


LENGTH: Final = Limit(20_000, "characters")
NODES: Final = Limit(100, "nodes")
TESTS: Final = Limit(200, "tests")
DEPTH: Final = Limit(20, "levels of nesting")
OVERLAPPING_SIBLINGS: Final = Limit(8, "different sibling branches that could match the same word")
LIMITS: Final = (LENGTH, NODES, TESTS, DEPTH, OVERLAPPING_SIBLINGS)


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is most like this one, ignoring case; None if none is close."""
    spellings = {each.casefold(): each for each in known}
    close = get_close_matches(name.casefold(), spellings, n=1)
    return spellings[close[0]] if close else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """`` Did you mean ...?``, or nothing if no known name is close."""
    close = closest(name, known)
    return f" Did you mean {close!r}?" if close else ""
