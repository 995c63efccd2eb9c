"""Plan → Cypher: what the two engines write alike. A dialect overrides only what differs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import count
from typing import ClassVar, Final

from derigraph.model.graph import RELATIONSHIP_TYPES, EdgeKind, fact
from derigraph.query.conditions import (
    All,
    AnyOf,
    Compare,
    Condition,
    HasFact,
    Not,
    Occurs,
    Reach,
    Related,
    Sifted,
    Tags,
    all_of,
    conjuncts,
    is_local,
)
from derigraph.query.statement import Keys, Parameter, Statement, Step
from derigraph.query.tree import Direction
from derigraph.query.values import Literal, TextTest
from derigraph.query.vocabulary import Attribute, Kind

_TEXT_OPERATORS: Final = {
    (True, True): "=",
    (True, False): "STARTS WITH",
    (False, True): "ENDS WITH",
    (False, False): "CONTAINS",
}


class Cypher(ABC):
    """Writes one statement about one resource: make an instance, and call one public method.

    ``count``, ``lexemes`` and ``edges`` are read as rows, and the others as columns, with no nulls.
    """

    LABEL: ClassVar[str]

    def __init__(self, numbers: "count[int] | None" = None) -> None:
        self._numbers = numbers or count(1)
        self._parameters: dict[Parameter, str] = {}

    def count(self, condition: Condition) -> Statement:
        """How many lexemes satisfy a condition."""
        return self._statement(self._select(condition), "RETURN count(*)")

    def keys(self, condition: Condition) -> Statement:
        """The keys of the lexemes that satisfy a condition."""
        return self._statement(self._select(condition), self._columns("n.key"))

    def values(self, attribute: Attribute, keys: Sequence[int]) -> Statement:
        """The key and a value, for each value of these lexemes. A fact comes as ``key=value``."""
        match = self._match(self._among("n", Keys(keys)))
        values = self._values(match, "n", attribute, ())
        return self._statement(values, self._columns("key", "value"))

    def lexemes(self, properties: Iterable[str], keys: Sequence[int]) -> Statement:
        """Some properties of a few lexemes."""
        returned = ", ".join(f"n.{name}" for name in properties)
        return self._statement(self._look_up(keys), f"RETURN {returned}")

    def edges(self, kind: EdgeKind, direction: Direction, keys: range) -> Statement:
        """A row for each edge at a run of lexemes: the lexeme, the neighbour, and the facts."""
        within = [f"n.key >= {self._bind(keys.start)}", f"n.key < {self._bind(keys.stop)}"]
        edge = self._edge("n", "e", "m", direction, [RELATIONSHIP_TYPES[kind]])
        return self._statement(self._match(*within, pattern=edge), "RETURN n.key, m.key, e.rel")

    @abstractmethod
    def pairs(self, direction: Direction, reach: Reach, keys: Sequence[int]) -> Statement:
        """The key of a lexeme and of a neighbour within reach, perhaps more than once."""

    @abstractmethod
    def _scope(self) -> list[str]:
        """What keeps ``n`` within the resource."""

    @abstractmethod
    def _look_up(self, keys: Sequence[int]) -> str:
        """The clauses that find a few lexemes as ``n``."""

    @abstractmethod
    def _among(self, variable: str, keys: Keys) -> str:
        """The test that a lexeme is in a set."""

    @abstractmethod
    def _columns(self, *expressions: str) -> str:
        """The clause that returns many rows most cheaply."""

    @abstractmethod
    def _sifted(self, sifted: Sifted, variable: str, edge: EdgeKind | None) -> str:
        """The test that a value passed the sieve."""

    @abstractmethod
    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        """The test on neighbours. It need be right only for lexemes that satisfy ``guard``."""

    @abstractmethod
    def _is_kind(self, variable: str, kind: EdgeKind) -> str:
        """The test that an edge is of a kind."""

    def _statement(self, *clauses: str) -> Statement:
        parameters = tuple((name, value) for value, name in self._parameters.items())
        return Statement("\n".join(filter(None, clauses)), parameters)

    def _bind(self, value: Parameter) -> str:
        if value not in self._parameters:
            stem = "set" if isinstance(value, Step | Keys) else "p"
            self._parameters[value] = f"{stem}{next(self._numbers)}"
        return f"${self._parameters[value]}"

    def _match(self, *tests: str, pattern: str = "") -> str:
        return clause(f"MATCH {pattern or f'(n:{self.LABEL})'}", *self._scope(), *tests)

    def _select(self, condition: Condition) -> str:
        return self._match(*self._tests(condition, "n"))

    def _edge(self, here: str, edge: str, there: str, way: Direction, types: list[str]) -> str:
        tail, head = ("<-", "-") if way is Direction.UP else ("-", "->")
        return f"({here}:{self.LABEL}){tail}[{edge}:{'|'.join(types)}]{head}({there}:{self.LABEL})"

    def _tests(self, condition: Condition, variable: str, guard: Condition = True) -> list[str]:
        """The parts of a conjunction. Those about the lexeme alone guard the others."""
        parts = conjuncts(condition)
        guard = all_of([guard, *filter(is_local, parts)])
        return [self._condition(p, variable, guard) for p in sorted(parts, key=_cost)]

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
            case Tags():
                return self._tags(condition, variable)
            case Compare(columns, symbol, number):
                total = " + ".join(f"{variable}.{column}" for column in columns)
                return f"{total} {symbol} {number}"
            case Occurs(column, literal):
                return self._occurs(f"{variable}.{column}", literal)
            case HasFact(column, entry):
                return f"{self._bind(entry)} IN {variable}.{column}"
            case Sifted():
                return self._sifted(condition, variable, edge)
            case Related():
                return self._related(condition, variable, guard)
            case Not(part):
                # A test on a missing value is null, and its negation must be true.
                test = self._condition(part, variable, guard, edge)
                return (
                    f"NOT ({test})" if isinstance(part, Related) else f"NOT coalesce({test}, false)"
                )
            case All(parts) | AnyOf(parts):
                tests = (self._condition(part, variable, guard, edge) for part in parts)
                return joined("AND" if isinstance(condition, All) else "OR", tests)

    def _tags(self, tags: Tags, variable: str) -> str:
        if classes := tags.classes:
            return joined("OR", (f"{variable}.word_class = {each}" for each in sorted(classes)))
        named = tuple(sorted(tags.chosen - {""}))
        tests = [f"{variable}.pos IN {self._bind(named)}"] if named else []
        return joined("OR", tests + [f"{variable}.pos IS NULL"] * ("" in tags.chosen))

    def _occurs(self, value: str, literal: Literal) -> str:
        operator = _TEXT_OPERATORS[literal.at_start, literal.at_end]
        if not literal.text and operator != "=":
            # Ladybug finds the empty text nowhere.
            return f"{value} IS NOT NULL"
        return f"{value} {operator} {self._bind(literal.text)}"

    def _fits(self, reach: Reach, edge: str, there: str, kinds: Sequence[EdgeKind]) -> str:
        """The test that a neighbour, found by an edge of one of ``kinds``, is within reach."""
        tests = []
        if reach.edges != tuple((kind, True) for kind in kinds):
            tests.append(joined("OR", (self._way(*way, edge, kinds) for way in reach.edges)))
        return joined("AND", tests + self._tests(reach.target, there))

    def _way(self, kind: EdgeKind, test: Condition, edge: str, kinds: Sequence[EdgeKind]) -> str:
        tests = [self._is_kind(edge, kind)] if len(kinds) > 1 else []
        return joined("AND", tests + [self._condition(p, edge, edge=kind) for p in conjuncts(test)])

    def _values(
        self, match: str, variable: str, attribute: Attribute, required: Iterable[Literal]
    ) -> str:
        """Clauses that end with ``key`` and ``value``, for each value of an attribute."""
        held = f"{variable}.{attribute.column}"
        if attribute.kind is Kind.FACTS:
            prefix = Literal(fact(attribute.key) if attribute.key else "", True, False)
            unwound = f"{match}\nUNWIND {held} AS value\nWITH {variable}.key AS key, value"
            return clause(unwound, self._occurs("value", prefix))
        tests = [self._occurs("value", literal) for literal in required]
        projected = f"{match}\nWITH {variable}.key AS key, {held} AS value"
        return clause(projected, *(tests or ["value IS NOT NULL"]))

    def _candidates(self, sifted: Sifted, edge: EdgeKind | None) -> str:
        """Clauses that end with ``key`` and ``value``, for the values that the sieve must see."""
        is_text = isinstance(sifted.test, TextTest) and sifted.attribute.kind is Kind.TEXT
        required = sifted.test.required if isinstance(sifted.test, TextTest) and is_text else ()
        if edge is None:
            return self._values(self._match(), "n", sifted.attribute, required)
        pattern = self._edge("n", "e", "m", Direction.DOWN, [RELATIONSHIP_TYPES[edge]])
        return self._values(self._match(pattern=pattern), "e", sifted.attribute, required)


def clause(start: str, *tests: str) -> str:
    """A MATCH or WITH, and its WHERE if there is anything to test."""
    wanted = [test for test in tests if test != "true"]
    return f"{start}\nWHERE " + "\n  AND ".join(wanted) if wanted else start


def joined(operator: str, tests: Iterable[str]) -> str:
    """Tests joined by AND or OR, in brackets if there are several."""
    parts = list(tests)
    return f"({f' {operator} '.join(parts)})" if parts[1:] else parts[0] if parts else "true"


def _cost(condition: Condition) -> int:
    return 0 if isinstance(condition, Tags | Compare) else 1 if is_local(condition) else 2
