"""The operators of the query language. Each row holds its English and its behaviour.

To add one, add a row to OPERATORS. The grammar, the parser, both engines, the English reading and
completion in the page all follow from it. "Starts with" would be::

    Operator("^=", "starts with", on_text=lambda text: regex.equal_to(text, at_end=False))
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Final

from derigraph.query.language import regex
from derigraph.query.language.regex import QuotedText
from derigraph.query.language.values import Sign, TextTest


@dataclass(frozen=True)
class Operator:
    """The middle of a test, as ``==`` in ``lemma=="teach"``."""

    symbol: str
    reading: str
    """Its English before quoted text; empty if it takes none."""
    numeric_reading: str = ""
    """Its English before a number or another attribute; empty if it takes neither."""
    negates: str = ""
    """The symbol of the operator that this one is the negation of, and whose behaviour it holds."""
    on_text: Callable[[QuotedText], TextTest] | None = None
    """Makes the test from the quoted text."""
    on_numbers: Sign | None = None

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[!=~<>^$*?@#+]+", self.symbol):
            raise ValueError(f"the operator {self.symbol} must be made of the signs !=~<>^$*?@#+")
        readings = bool(self.reading), bool(self.numeric_reading)
        if not any(readings) or readings != (bool(self.on_text), bool(self.on_numbers)):
            raise ValueError(
                f"the operator {self.symbol} needs on_text to go with its reading, "
                "and on_numbers to go with its numeric reading"
            )


def _with_negation(operator: Operator, reading: str, numeric_reading: str = "") -> list[Operator]:
    """The operator, and its opposite under the same symbol with ``!`` before it."""
    opposite = replace(
        operator,
        symbol="!" + operator.symbol,
        reading=reading,
        numeric_reading=numeric_reading,
        negates=operator.symbol,
    )
    return [operator, opposite]


OPERATORS: Final = (
    *_with_negation(
        Operator("=", "matches", "is", on_text=regex.matching_whole, on_numbers=Sign.EQUAL),
        "does not match",
        "is not",
    ),
    *_with_negation(
        Operator("==", "is", "is", on_text=regex.equal_to, on_numbers=Sign.EQUAL),
        "is not",
        "is not",
    ),
    *_with_negation(
        Operator("~", "contains a match for", on_text=regex.matching_anywhere),
        "contains no match for",
    ),
    Operator("<", "", "is less than", on_numbers=Sign.LESS),
    Operator("<=", "", "is at most", on_numbers=Sign.LESS_EQUAL),
    Operator(">", "", "is more than", on_numbers=Sign.GREATER),
    Operator(">=", "", "is at least", on_numbers=Sign.GREATER_EQUAL),
)

DERISEARCH1_OPERATORS: Final = {"=": "~", "!=": "!~"}
"""What DeriSearch 1 meant by these symbols before quoted text."""
