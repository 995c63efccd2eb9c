"""The attributes, operators and limits of the query language, each declared once.

The parser, its errors, the English reading, completion in the page and the docs all read these.
"""

from collections.abc import Iterable
from difflib import get_close_matches
from enum import StrEnum
from typing import Final, NamedTuple


class Syntax(StrEnum):
    """The spellings of the language."""

    DERIGRAPH = "derigraph"
    DERISEARCH1 = "derisearch1"


class Operator(NamedTuple):
    """A comparison. ``!=`` and its like are the negations of the operators that they name."""

    symbol: str
    reading: str
    """Its meaning with quoted text; empty if it takes none."""
    numeric_reading: str = ""
    negates: str = ""


OPERATORS: Final = (
    Operator("=", "matches", "is"),
    Operator("!=", "does not match", "is not", negates="="),
    Operator("==", "is", "is"),
    Operator("!==", "is not", "is not", negates="=="),
    Operator("~", "contains a match for"),
    Operator("!~", "contains no match for", negates="~"),
    Operator("<", "", "is less than"),
    Operator("<=", "", "is at most"),
    Operator(">", "", "is more than"),
    Operator(">=", "", "is at least"),
)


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
RIVALS: Final = Limit(8, "different sibling branches that could match the same word")
LIMITS: Final = (LENGTH, NODES, TESTS, DEPTH, RIVALS)


def suggestion(name: str, known: Iterable[str]) -> str:
    """`` Did you mean ...?``, or nothing if no known name is close."""
    spellings = {each.casefold(): each for each in known}
    close = get_close_matches(name.casefold(), spellings, n=1)
    return f" Did you mean {spellings[close[0]]!r}?" if close else ""
