"""Tests on one value, and the one implementation of them that both engines share.

Regular expressions never reach an engine: Neo4j's backtrack and cannot be stopped, and Ladybug's
fail without a word. Arrow's RE2 runs them here, on the values that the engine hands over.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Final, NamedTuple

if TYPE_CHECKING:
    import pyarrow as pa

NUMBER: Final = r"^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$"
"""The text that counts as a number."""

_COMPARISONS: Final = {
    "=": "equal", "<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal",
}  # fmt: skip


class Literal(NamedTuple):
    """Plain text within a value; anchored at both ends, it is the whole value."""

    text: str
    at_start: bool
    at_end: bool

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
    """Where the test is no more than "one of these occurs", which any engine can do."""
    required: tuple[Literal, ...] = ()
    """What every accepted value has, so that an engine need not hand over the others."""


@dataclass(frozen=True)
class NumberTest:
    """True of a value that is a number and stands in this relation to ``number``."""

    symbol: str
    number: float


ValueTest = TextTest | NumberTest


def accepts(test: ValueTest, value: str) -> bool:
    """Whether one value passes."""
    if isinstance(test, TextTest) and test.literals:
        return any(literal.occurs_in(value) for literal in test.literals)
    import pyarrow as pa

    return bool(sift(test, pa.array([value], pa.string()))[0].as_py())


def sift(test: ValueTest, values: "pa.Array") -> "pa.Array":
    """Whether each of many values passes."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if isinstance(test, NumberTest):
        numbers = pc.if_else(pc.match_substring_regex(values, NUMBER), values, None)
        compared = pc.call_function(
            _COMPARISONS[test.symbol], [numbers.cast(pa.float64()), pa.scalar(test.number)]
        )
        return compared.fill_null(False)
    return pc.match_substring_regex(unaccent(values) if test.unaccented else values, test.regex)


def unaccent(values: "pa.Array") -> "pa.Array":
    """Without combining marks. Composing again keeps a Hangul syllable one character."""
    import pyarrow.compute as pc

    bare = pc.replace_substring_regex(pc.utf8_normalize(values, "NFD"), r"\pM+", "")
    return pc.utf8_normalize(bare, "NFC")
