"""Cypher with its parameters, some of which are the results of other statements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from derigraph.query.language.values import ValueTest


@dataclass(frozen=True)
class Statement:
    """Users' text is only ever in ``parameters``. Neo4j's graph adds ``$generation``."""

    text: str
    parameters: tuple[tuple[str, "Parameter"], ...] = ()

    def steps(self) -> Iterator[tuple[str, "Step"]]:
        """The statements to run first, in order, each with the parameter that it fills."""
        for name, value in self.parameters:
            if isinstance(value, Step):
                yield from value.statement.steps()
                yield name, value


@dataclass(frozen=True)
class Step:
    """A set: the first column of a statement, in the rows whose last column passes ``test``."""

    statement: Statement
    test: ValueTest | None = None
    facts: bool = False
    """Whether the last column has ``key=value``, of which the value is tested."""


@dataclass(frozen=True, eq=False)
class Keys:
    """A set of lexemes that is already known."""

    keys: Sequence[int]


Parameter = str | int | tuple[str, ...] | tuple[int, ...] | Step | Keys
