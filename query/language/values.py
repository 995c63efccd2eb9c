"""Tests on values, and the one implementation of them that both engines share.

Regular expressions never reach an engine: Neo4j's backtrack and cannot be stopped, and Ladybug's
fail without an error. Arrow's RE2 runs them here, on values that were fetched from the engine.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Final, NamedTuple

if TYPE_CHECKING:
    import pyarrow as pa

NUMBER: Final = r"^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$"
"""The text that counts as a number."""

_VALUES_BETWEEN_CHECKS: Final = 1 << 15


class Sign(StrEnum):
    """How two numbers are compared. The values are Cypher's operators, and the names Arrow's."""

    EQUAL = "="
    LESS = "<"
    LESS_EQUAL = "<="
    GREATER = ">"
    GREATER_EQUAL = ">="


class Literal(NamedTuple):
    """Plain text within a value; anchored at both ends, it is the whole value."""

    text: str
    at_start: bool
    at_end: bool

    @property
    def is_whole(self) -> bool:
        """Whether the value must be exactly this text."""
        return self.at_start and self.at_end

    def occurs_in(self, value: str) -> bool:
        """Whether the value has this text in the right place."""
        if self.at_start:
            return value == self.text if self.at_end else value.startswith(self.text)
        return value.endswith(self.text) if self.at_end else self.text in value


@dataclass(frozen=True)
class TextTest:
    """True of a value in which ``regex`` is found."""

    regex: str
    unaccented: bool = False
    """Whether diacritics are first taken off the value."""
    literals: tuple[Literal, ...] = ()
    """Set if the test amounts to "one of these occurs", which needs no regular expression."""
    required: tuple[Literal, ...] = ()
    """Text that every accepted value has, so that the expression need not run on the others."""


@dataclass(frozen=True)
class NumberTest:
    """True of a value that is a number and compares so with ``number``."""

    symbol: Sign
    number: float


@dataclass(frozen=True)
class PairTest:
    """True of two values that compare so: as numbers, as text, or in either way."""

    symbol: Sign
    as_numbers: bool
    as_text: bool
    """Text can only be equal."""
    flags: str = ""


ValueTest = TextTest | NumberTest


def as_number(value: object) -> float | None:
    """The number that a value is or spells, such as 4.5 for ``"4.5"``; None if it is no number."""
    if isinstance(value, int | float):
        return value
    return float(value) if isinstance(value, str) and re.fullmatch(NUMBER, value) else None


def accepts(test: ValueTest, value: str) -> bool:
    """Whether one value passes."""
    if isinstance(test, TextTest) and test.literals:
        return any(literal.occurs_in(value) for literal in test.literals)
    import pyarrow as pa

    return bool(accepts_each(test, pa.array([value], pa.string()))[0].as_py())


def accepts_in_batches(
    test: ValueTest | PairTest, columns: Sequence["pa.Array"], check: Callable[[], None]
) -> "pa.Array":
    """Whether each row of one column, or of a PairTest's two, passes. ``check`` may raise."""
    import pyarrow as pa

    passed = [pa.array([], pa.bool_())]
    for start in range(0, len(columns[0]), _VALUES_BETWEEN_CHECKS):
        check()
        batch = [values.slice(start, _VALUES_BETWEEN_CHECKS) for values in columns]
        if isinstance(test, PairTest):
            passed.append(accepts_pairs(test, *batch))
        else:
            passed.append(accepts_each(test, *batch))
    return pa.concat_arrays(passed)


def accepts_each(test: ValueTest, values: "pa.Array") -> "pa.Array":
    """Whether each of many values passes."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if isinstance(test, NumberTest):
        return _compared(test.symbol, _numbers(values), pa.scalar(test.number))
    texts = values.cast(pa.string())
    return pc.match_substring_regex(unaccent(texts) if test.unaccented else texts, test.regex)


def accepts_pairs(test: PairTest, first: "pa.Array", second: "pa.Array") -> "pa.Array":
    """Whether each value of ``first`` passes with the value of ``second`` at the same position."""
    import pyarrow.compute as pc

    ways = []
    if test.as_numbers:
        ways.append(_compared(test.symbol, _numbers(first), _numbers(second)))
    if test.as_text:
        ways.append(_compared(test.symbol, _folded(first, test.flags), _folded(second, test.flags)))
    return pc.or_(ways[0], ways[-1])


def unaccent(values: "pa.Array") -> "pa.Array":
    """Without combining marks. Composing again keeps a Hangul syllable one character."""
    import pyarrow.compute as pc

    from derigraph.model.arrow.texts import composed

    return composed(pc.replace_substring_regex(pc.utf8_normalize(values, "NFD"), r"\pM+", ""))


def _folded(values: "pa.Array", flags: str) -> "pa.Array":
    import pyarrow.compute as pc

    values = unaccent(values) if "d" in flags else values
    # Greek has two small sigmas for one capital.
    return pc.replace_substring(pc.utf8_lower(values), "ς", "σ") if "c" in flags else values


def _numbers(values: "pa.Array") -> "pa.Array":
    """The values as numbers, with null for text that is none."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_string(values.type):
        values = pc.if_else(pc.match_substring_regex(values, NUMBER), values, None)
    return values.cast(pa.float64())


def _compared(sign: Sign, first: "pa.Array", second: "pa.Array | pa.Scalar") -> "pa.Array":
    import pyarrow.compute as pc

    return pc.call_function(sign.name.lower(), [first, second]).fill_null(False)
