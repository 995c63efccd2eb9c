"""Cypher with its parameters, some of which are the results of other statements."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from derigraph.query.language.attributes import Attribute
from derigraph.query.language.values import NumberTest, PairTest, TextTest, ValueTest


@dataclass(frozen=True)
class Statement:
    """Users' text is only ever in ``parameters``. Neo4j's graph adds ``$generation``."""

    text: str
    parameters: tuple[tuple[str, "Parameter"], ...] = ()

    def steps(self) -> Iterator[tuple[str, "Step"]]:
        """The statements to run first, in order and each once, with the parameters they fill."""
        found: dict[str, Step] = {}
        for name, value in self.parameters:
            if isinstance(value, Step):
                found |= {**dict(value.statement.steps()), name: value}
        return iter(found.items())


@dataclass(frozen=True)
class Step:
    """A set: the first column of a statement, in the rows whose values pass ``test``."""

    statement: Statement
    test: ValueTest | PairTest | None = None
    tested: tuple[Attribute, ...] = ()
    """The attributes whose values are in the last columns."""

    @property
    def description(self) -> str:
        """What the set is made from, in words that lead up to the statement."""
        match self.test:
            case NumberTest(symbol, number):
                return f"the rows whose value is {symbol} {number:g}"
            case TextTest(regex, unaccented):
                value = "value, without diacritics," if unaccented else "value"
                quoted = json.dumps(regex, ensure_ascii=False)
                return f"the rows whose {value} passes {quoted} in RE2"
            case PairTest(symbol, flags=flags):
                return f"the rows where value {symbol} other" + (f" (%{flags})" if flags else "")
        return "these keys"


@dataclass(frozen=True, eq=False)
class Keys:
    """A set of lexemes that is already known."""

    keys: Sequence[int]


Parameter = str | int | float | tuple[str, ...] | tuple[int, ...] | Step | Keys
