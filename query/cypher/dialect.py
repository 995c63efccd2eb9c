"""Plan → Cypher: whole statements, as both engines write them.

No statement has a subquery: Ladybug's lose rows, and Neo4j takes exponential time to plan nested
ones. A branch is one MATCH and an aggregate. Branches run from the leaves of the pattern up, each
giving a set of keys that the next takes as a parameter, so the cost is linear in the pattern.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence

from derigraph.model.graph import RELATIONSHIP_TYPES, EdgeKind, fact
from derigraph.query.cypher.expressions import Expressions, clause, joined
from derigraph.query.cypher.statement import Keys, Statement, Step
from derigraph.query.language.attributes import Attribute, ValueKind
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal, TextTest
from derigraph.query.plan.conditions import (
    Condition,
    Quota,
    Reach,
    Related,
    Sifted,
    all_of,
    conjuncts,
    is_local,
)


class Cypher(Expressions):
    """Writes one statement about one resource: make an instance, and call one public method.

    ``count``, ``lexemes`` and ``edges`` are read as rows, and the others as columns, with no nulls.
    """

    def count(self, condition: Condition) -> Statement:
        """How many lexemes satisfy a condition."""
        return self._statement(self._select(condition)[0], "RETURN count(*)")

    def keys(self, condition: Condition) -> Statement:
        """The keys of the lexemes that satisfy a condition."""
        clauses, key = self._select(condition)
        return self._statement(clauses, self._columns(key))

    def pairs(self, direction: Direction, reach: Reach, keys: Sequence[int]) -> Statement:
        """The key of a lexeme and of a neighbour within reach, perhaps more than once."""
        here = [self._among("n.key", Keys(keys))]
        if direction is Direction.BELOW:
            return self._statement(self._descendants(here, reach), self._columns("key", "other"))
        kinds = [kind for kind, _ in reach.edges]
        neighbours = self._neighbours(direction, kinds, here, self._fits(reach, kinds))
        return self._statement(neighbours, self._columns("n.key", "m.key"))

    def values(self, attribute: Attribute, keys: Sequence[int]) -> Statement:
        """The key and a value, for each value of these lexemes. A fact comes as ``key=value``."""
        values = self._values(self._match(self._among("n.key", Keys(keys))), "n", attribute)
        return self._statement(values, self._columns("key", "value"))

    def lexemes(self, properties: Iterable[str], keys: Sequence[int]) -> Statement:
        """Some properties of a few lexemes."""
        returned = ", ".join(f"n.{name}" for name in properties)
        return self._statement(self._look_up(keys), f"RETURN {returned}")

    def edges(self, kind: EdgeKind, direction: Direction, keys: range) -> Statement:
        """A row for each edge at a run of lexemes: the lexeme, the neighbour, and the facts."""
        within = [f"n.key >= {self._bind(keys.start)}", f"n.key < {self._bind(keys.stop)}"]
        path = self._path(direction, [RELATIONSHIP_TYPES[kind]])
        return self._statement(self._match(*within, path=path), "RETURN n.key, m.key, e.rel")

    @abstractmethod
    def _match(self, *tests: str, path: str = "") -> str:
        """The clause that finds ``n`` within the resource, alone or on a path."""

    @abstractmethod
    def _look_up(self, keys: Sequence[int]) -> str:
        """The clauses that find a few lexemes as ``n``."""

    @abstractmethod
    def _columns(self, *expressions: str) -> str:
        """The clause that returns many rows most cheaply."""

    @abstractmethod
    def _neighbours(
        self, direction: Direction, kinds: Sequence[EdgeKind], here: list[str], there: str
    ) -> str:
        """Clauses that find ``n``, an edge ``e`` and a neighbour ``m``, which pass the tests."""

    def _scan(self, condition: Condition) -> str:
        return self._match(*self._first_tests(condition))

    def _first_tests(self, condition: Condition) -> list[str]:
        """The tests on ``n``, where an engine's search starts."""
        return self._tests(condition, "n")

    def _path(self, direction: Direction, types: Sequence[str], end: str = "m") -> str:
        tail, head = ("<-", "-") if direction is Direction.UP else ("-", "->")
        return f"(n:{self.LABEL}){tail}[e:{'|'.join(types)}]{head}({end}:{self.LABEL})"

    def _select(self, condition: Condition) -> tuple[str, str]:
        """Clauses with a row for each lexeme that satisfies a condition, and its key's name."""
        parts = conjuncts(condition)
        match [part for part in parts if not is_local(part)]:
            case [Related() as related]:
                return self._tally(related, all_of(filter(is_local, parts))), "key"
        return self._scan(condition), "n.key"

    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        return self._among(f"{variable}.key", Step(self._another().keys(all_of([guard, related]))))

    def _tally(self, related: Related, guard: Condition) -> str:
        """Clauses with a row for each ``key`` whose neighbours meet the quotas."""
        here = self._first_tests(guard)
        if related.direction is Direction.BELOW:
            rows, tallies = self._descendants(here, related.reaches[0]), ["count(*)"]
        else:
            rows = self._fitting(related, here)
            tallies = list(map(_tally, related.quotas)) if related.reaches[1:] else ["count(*)"]
        counts = ",\n  ".join(f"{tally} AS count{at}" for at, tally in enumerate(tallies))
        bounds = [
            f"count{at} {sign} {bound}"
            for at, quota in enumerate(related.quotas)
            for sign, bound in ((">=", quota.least), ("<=", quota.most))
            if bound is not None
        ]
        return clause(f"{rows}\nWITH key, {counts}", *bounds)

    def _fitting(self, related: Related, here: list[str]) -> str:
        """Clauses with a row for each neighbour: ``key``, and 1 or 0 for each of many reaches."""
        kinds = related.kinds
        fits = [self._fits(reach, kinds) for reach in related.reaches]
        rows = self._neighbours(related.direction, kinds, here, "true" if fits[1:] else fits[0])
        # Two edges may lead to one lexeme, which counts once.
        repeats = kinds != [EdgeKind.TREE]
        carried = "n.key AS key, m.key AS other" if repeats else "n.key AS key"
        if not fits[1:]:
            return f"{rows}\nWITH {'DISTINCT ' * repeats}{carried}"
        flags = (f"CASE WHEN {test} THEN 1 ELSE 0 END" for test in fits)
        named = (f"{f'max({f})' if repeats else f} AS fits{at}" for at, f in enumerate(flags))
        return ",\n  ".join([f"{rows}\nWITH {carried}", *named])

    def _descendants(self, here: list[str], reach: Reach) -> str:
        """Clauses that end with ``key`` and ``other``. In pre-order, descendants are a range."""
        targets = self._among("other", Step(self._another().keys(reach.target)))
        below = "UNWIND range(n.key + 1, n.key + n.descendants) AS other\nWITH n.key AS key, other"
        return clause(f"{self._match(*here, 'n.descendants > 0')}\n{below}", targets)

    def _sieve(self, sifted: Sifted, edge: EdgeKind | None, *returned: str) -> Step:
        """The step that hands over the values which a test must see."""
        writer, attribute, test = self._another(), sifted.attribute, sifted.test
        if edge:
            path = self._path(Direction.DOWN, [RELATIONSHIP_TYPES[edge]])
            values = writer._values(writer._match(path=path), "e", attribute)
        else:
            is_text = isinstance(test, TextTest) and attribute.kind is ValueKind.TEXT
            required = test.required if isinstance(test, TextTest) and is_text else ()
            narrowed = (writer._occurs(f"n.{attribute.column}", each) for each in required)
            values = writer._values(writer._match(*narrowed), "n", attribute)
        statement = writer._statement(values, self._columns(*returned))
        return Step(statement, test, facts=attribute.kind is ValueKind.FACTS)

    def _values(self, match: str, variable: str, attribute: Attribute) -> str:
        """Clauses that end with ``key`` and ``value``, for each value of an attribute."""
        held, key = f"{variable}.{attribute.column}", f"{variable}.key AS key"
        if attribute.kind is not ValueKind.FACTS:
            return clause(f"{match}\nWITH {key}, {held} AS value", "value IS NOT NULL")
        prefix = Literal(fact(attribute.key) if attribute.key else "", at_start=True, at_end=False)
        unwound = f"{match}\nUNWIND {held} AS value\nWITH {key}, value"
        return clause(unwound, self._occurs("value", prefix))

    def _fits(self, reach: Reach, kinds: Sequence[EdgeKind]) -> str:
        """The test that ``m``, found by an edge ``e`` of one of ``kinds``, is within reach."""
        tests = []
        if reach.edges != tuple((kind, True) for kind in kinds):
            ways = (self._way(kind, test, len(kinds) > 1) for kind, test in reach.edges)
            tests.append(joined("OR", ways))
        return joined("AND", tests + self._tests(reach.target, "m"))

    def _way(self, kind: EdgeKind, test: Condition, among_others: bool) -> str:
        tests = [self._condition(part, "e", edge=kind) for part in conjuncts(test)]
        return joined("AND", [self._is_kind(kind)] * among_others + tests)


def _tally(quota: Quota) -> str:
    flags = " + ".join(f"fits{at}" for at in quota.reaches)
    return f"sum(sign({flags}))" if quota.reaches[1:] else f"sum({flags})"
