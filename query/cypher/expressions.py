"""Plan → Cypher: conditions as expressions, with users' text in parameters.

``[pos="ADJ" lemma="un.*" suffix!="able"]`` becomes::

    n.word_class = 2 AND n.lemma STARTS WITH $p1 AND NOT coalesce(n.suffix = $p2, false)
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar, Final, Self

from derigraph.model.schema import EdgeKind
from derigraph.query.cypher.statement import Keys, Parameter, Statement, Step
from derigraph.query.language.values import Literal
from derigraph.query.plan.conditions import (
    All,
    AnyOf,
    ClientFilter,
    Compare,
    ComparePair,
    CompareReal,
    Condition,
    HasFact,
    Not,
    Occurs,
    Related,
    Tags,
    all_of,
    conjuncts,
    is_local,
)

_TEXT_OPERATORS: Final = {
    (True, True): "=",
    (True, False): "STARTS WITH",
    (False, True): "ENDS WITH",
    (False, False): "CONTAINS",
}


class Expressions(ABC):
    """Gathers the parameters of one statement while its expressions are written."""

    LABEL: ClassVar[str]

    def __init__(self, names: dict[tuple[type, Parameter], str] | None = None) -> None:
        self._names = {} if names is None else names
        """Shared with the writers of steps, so that a step which is needed twice is run once."""
        self._parameters: dict[str, Parameter] = {}

    @abstractmethod
    def _among(self, key: str, keys: Keys | Step) -> str:
        """The test that a key is in a set."""

    @abstractmethod
    def _passes(self, wanted: ClientFilter, variable: str, edge: EdgeKind | None) -> str:
        """The test that a lexeme or an edge has a value that passed a filter in Derigraph."""

    @abstractmethod
    def _compared(self, pair: ComparePair, variable: str) -> str:
        """The test of one attribute against another."""

    @abstractmethod
    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        """The test on neighbours. It need be right only for lexemes that satisfy ``guard``."""

    @abstractmethod
    def _is_kind(self, kind: EdgeKind) -> str:
        """The test that the edge ``e`` is of a kind."""

    def _another(self) -> Self:
        """The writer of a step."""
        return type(self)(self._names)

    def _statement(self, *clauses: str) -> Statement:
        return Statement("\n".join(clauses), tuple(self._parameters.items()))

    def _bind(self, value: Parameter) -> str:
        stem = "set" if isinstance(value, Step | Keys) else "p"
        # By type too: 20 equals 20.0 in Python, but only one of them can be a LIMIT.
        name = self._names.setdefault((type(value), value), f"{stem}{len(self._names) + 1}")
        self._parameters[name] = value
        return f"${name}"

    def _tests(self, condition: Condition, variable: str) -> list[str]:
        """The parts of a conjunction, cheapest first. The local ones guard the others."""
        parts = conjuncts(condition)
        guard = all_of(filter(is_local, parts))
        return [self._condition(part, variable, guard) for part in sorted(parts, key=_cost)]

    def _condition(
        self,
        condition: Condition,
        variable: str,
        guard: Condition = True,
        edge: EdgeKind | None = None,
    ) -> str:
        match condition:
            case bool():
                return str(condition).lower()
            case ComparePair():
                return self._compared(condition, variable)
            case ClientFilter():
                return self._passes(condition, variable, edge)
            case Related():
                return self._related(condition, variable, guard)
            case Not(part):
                # A test on a missing value is null, and its negation must be true.
                return f"NOT coalesce({self._condition(part, variable, guard, edge)}, false)"
            case All(parts):
                return joined("AND", (self._condition(p, variable, guard, edge) for p in parts))
            case AnyOf(parts):
                return self._either([self._condition(p, variable, guard, edge) for p in parts])
        return self._property_test(condition, variable)

    def _property_test(
        self, condition: Tags | Compare | CompareReal | Occurs | HasFact, variable: str
    ) -> str:
        match condition:
            case Tags():
                return self._tags(condition, variable)
            case Compare(columns, symbol, number):
                total = " + ".join(f"{variable}.{column}" for column in columns)
                return f"{total} {symbol} {number}"
            case CompareReal(column, test):
                return f"{variable}.{column} {test.symbol} {self._bind(test.number)}"
            case Occurs(column, literal):
                return self._occurs(f"{variable}.{column}", literal)
            case HasFact(column, entry):
                return f"{self._bind(entry)} IN {variable}.{column}"

    def _either(self, tests: list[str]) -> str:
        return joined("OR", tests)

    def _tags(self, tags: Tags, variable: str) -> str:
        if classes := tags.classes:
            return joined("OR", (f"{variable}.word_class = {each}" for each in sorted(classes)))
        named = tuple(sorted(tags.chosen - {""}))
        tests = [f"{variable}.pos IN {self._bind(named)}"] if named else []
        if "" in tags.chosen:
            tests.append(f"{variable}.pos IS NULL")
        return joined("OR", tests)

    def _occurs(self, value: str, literal: Literal) -> str:
        operator = _TEXT_OPERATORS[literal.at_start, literal.at_end]
        if not literal.text and operator != "=":
            # Ladybug finds the empty text nowhere.
            return f"{value} IS NOT NULL"
        return f"{value} {operator} {self._bind(literal.text)}"


def clause(start: str, *tests: str) -> str:
    """A MATCH or WITH, and its WHERE if there is anything to test."""
    wanted = [test for test in dict.fromkeys(tests) if test != "true"]
    return f"{start}\nWHERE " + "\n  AND ".join(wanted) if wanted else start


def joined(operator: str, tests: Iterable[str]) -> str:
    """Tests joined by AND or OR, in brackets if there are several."""
    parts = list(tests)
    if len(parts) > 1:
        return "(" + f" {operator} ".join(parts) + ")"
    return parts[0] if parts else "true"


def _cost(condition: Condition) -> int:
    if isinstance(condition, Tags | Compare | CompareReal):
        return 0
    return 1 if is_local(condition) else 2
