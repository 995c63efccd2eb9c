"""Plan → Cypher: whole statements, as both engines write them.

No statement has a subquery: Ladybug's lose rows, and Neo4j takes exponential time to plan nested
ones. A branch is one MATCH and an aggregate. Branches run from the leaves of the pattern up, each
giving a set of keys that the next takes as a parameter, so the cost is linear in the pattern.
"""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, Final

from derigraph.model.graph import RELATIONSHIP_TYPES, EdgeKind, fact
from derigraph.query.cypher.expressions import Expressions, clause, joined
from derigraph.query.cypher.statement import Keys, Statement, Step
from derigraph.query.language.attributes import Attribute, ValueKind
from derigraph.query.language.names import stored_as
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal, TextTest
from derigraph.query.plan.conditions import (
    ClientFilter,
    ComparePair,
    Condition,
    Quota,
    Reach,
    Related,
    all_of,
    conjuncts,
    is_local,
)

_FEW_KEYS: Final = 2000
"""Up to so many lexemes are looked up one by one, and not picked out of a scan."""
_RUN_BELOW: Final = "UNWIND range(n.key + 1, n.key + n.descendants)"


class Cypher(Expressions):
    """Writes one statement about one resource: make an instance, and call one public method.

    ``count``, ``lexemes`` and ``edges`` are read as rows, and the others as columns, with no nulls.
    """

    LOOK_UP_COST: ClassVar[int]
    """About how many lexemes the engine can scan and return in the time that it looks one up."""

    def count(self, condition: Condition) -> Statement:
        """How many lexemes satisfy a condition."""
        return self._statement(self._select(condition)[0], "RETURN count(*)")

    def keys(self, condition: Condition) -> Statement:
        """The keys of the lexemes that satisfy a condition."""
        clauses, key = self._select(condition)
        return self._statement(clauses, self._columns(key))

    def page(self, condition: Condition, size: int) -> Statement:
        """The first of those keys. The engine sorts them, and hands over no more."""
        clauses, key = self._select(condition)
        first = f"WITH {key} AS first ORDER BY first LIMIT {self._bind(size)}"
        return self._statement(clauses, first, self._columns("first"))

    def keys_among(self, condition: Condition, keys: Sequence[int]) -> Statement:
        """Those of some keys whose lexemes satisfy a condition, which follows no edge."""
        found = self._look_up(keys, *self._tests(condition, "n"))
        return self._statement(found, self._columns("n.key"))

    def keys_counting(
        self, direction: Direction, quota: Quota, keys: Sequence[int], others: Sequence[int]
    ) -> Statement:
        """Keys with as many descendants or ancestors among ``others`` as the quota asks.

        All such keys that are in ``keys`` are returned, and perhaps more.
        """
        if direction is Direction.BELOW:
            rows = _descendants(self._look_up(keys), self._among("other", Keys(others)))
        else:
            rows = _ancestors(self._look_up(others))
        return self._statement(_counted(rows, [quota], ["count(*)"]), self._columns("key"))

    def parents_counting(
        self, quotas: Sequence[Quota], tests: Sequence[Condition], children: Sequence[int]
    ) -> Statement:
        """The parents whose children, of those given, meet the quotas of some sibling branches.

        A child is given as its key, followed by one bit for each branch that it may fit. It does
        fit if it also passes that branch's test. (A list for each would be searched for each row.)
        """
        unwound = f"UNWIND {self._numbers_list(children)} AS code"
        found = f"{unwound}\nWITH code, code / {1 << len(tests)} AS wanted\n{self._wanted_node()}"
        flags = [
            f"CASE WHEN {joined('AND', self._tests(test, 'n'))} "
            f"THEN code / {1 << at} % 2 ELSE 0 END AS fits{at}"
            for at, test in enumerate(tests)
        ]
        rows = ",\n  ".join([f"{found}\nWITH n.parent_key AS key", *flags])
        counted = _counted(rows, quotas, list(map(_tally, quotas)))
        return self._statement(counted, self._columns("key"))

    def all_lexemes(self, properties: Iterable[str]) -> Statement:
        """Some properties, which no lexeme lacks, of every lexeme."""
        return self._statement(self._match(), self._columns(*(f"n.{p}" for p in properties)))

    def pairs(self, direction: Direction, reach: Reach, keys: Sequence[int]) -> Statement:
        """The key of a lexeme and of a neighbour within reach, perhaps more than once."""
        here = [self._among("n.key", Keys(keys))]
        if direction is Direction.BELOW:
            return self._statement(self._descendants(here, reach), self._columns("key", "other"))
        if direction is Direction.ABOVE:
            return self._statement(
                self._ancestors(Keys(keys), reach), self._columns("key", "other")
            )
        kinds = [kind for kind, _ in reach.edges]
        neighbours = self._neighbours(direction, kinds, here, self._fits(reach, kinds))
        return self._statement(neighbours, self._columns("n.key", "m.key"))

    def values(self, attribute: Attribute, keys: Sequence[int]) -> Statement:
        """The key and a value, for each value of these lexemes. A fact comes as ``key=value``."""
        if len(keys) <= _FEW_KEYS and not stored_as(attribute)[1]:
            found = self._look_up(list(dict.fromkeys(keys)))
            values = self._unwound(found, "n.key", {"value": ("n", attribute)})
        else:
            values = self._values([self._among("n.key", Keys(keys))], value=attribute)
        return self._statement(values, self._columns("key", "value"))

    def distinct_values(self, attribute: Attribute) -> Statement:
        """Each value that some lexeme has, once."""
        return self._statement(self._values([], value=attribute), self._columns("DISTINCT value"))

    def lexemes(self, properties: Iterable[str], keys: Sequence[int]) -> Statement:
        """Some properties of a few lexemes."""
        returned = ", ".join(f"n.{name}" for name in properties)
        return self._statement(self._look_up(keys), f"RETURN {returned}")

    def edges(
        self, kind: EdgeKind, direction: Direction, keys: range, with_facts: bool = True
    ) -> Statement:
        """A row for each edge at a run of lexemes: the lexeme, the neighbour, and the facts."""
        within = [f"n.key >= {self._bind(keys.start)}", f"n.key < {self._bind(keys.stop)}"]
        path = self._path(direction, [RELATIONSHIP_TYPES[kind]])
        facts = "e.rel" if with_facts else "NULL"
        return self._statement(self._match(*within, path=path), f"RETURN n.key, m.key, {facts}")

    @abstractmethod
    def _match(self, *tests: str, path: str = "") -> str:
        """The clause that finds ``n`` within the resource, alone or on a path."""

    @abstractmethod
    def _wanted_node(self) -> str:
        """The clause that finds ``n`` by the key in the variable ``wanted``."""

    @abstractmethod
    def _numbers_list(self, numbers: Sequence[int]) -> str:
        """A parameter with a long list of whole numbers."""

    @abstractmethod
    def _columns(self, *expressions: str) -> str:
        """The clause that returns many rows most cheaply."""

    @abstractmethod
    def _neighbours(
        self, direction: Direction, kinds: Sequence[EdgeKind], here: list[str], there: str
    ) -> str:
        """Clauses that find ``n``, an edge ``e`` and a neighbour ``m``, which pass the tests."""

    def _look_up(self, keys: Sequence[int], *tests: str) -> str:
        """The clauses that find, as ``n``, those of a few lexemes that pass the tests."""
        found = f"UNWIND {self._numbers_list(keys)} AS wanted\n{self._wanted_node()}"
        return clause(f"{found}\nWITH n", *tests) if tests else found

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
        if related.direction is Direction.BELOW:
            rows = self._descendants(self._first_tests(guard), related.reaches[0])
        elif related.direction is Direction.ABOVE:
            below = None if guard is True else Step(self._another().keys(guard))
            rows = self._ancestors(below, related.reaches[0])
        else:
            rows = self._fitting(related, self._first_tests(guard))
        tallies = list(map(_tally, related.quotas)) if len(related.reaches) > 1 else ["count(*)"]
        return _counted(rows, related.quotas, tallies)

    def _fitting(self, related: Related, here: list[str]) -> str:
        """Clauses with a row for each neighbour: ``key``, and 1 or 0 for each of many reaches."""
        kinds = related.kinds
        fits = [self._fits(reach, kinds) for reach in related.reaches]
        rows = self._neighbours(
            related.direction, kinds, here, "true" if len(fits) > 1 else fits[0]
        )
        # Two edges may lead to one lexeme, which counts once.
        repeats = kinds != [EdgeKind.TREE]
        carried = "n.key AS key, m.key AS other" if repeats else "n.key AS key"
        if len(fits) == 1:
            return f"{rows}\nWITH DISTINCT {carried}" if repeats else f"{rows}\nWITH {carried}"
        flags = (f"CASE WHEN {test} THEN 1 ELSE 0 END" for test in fits)
        named = (f"{f'max({f})' if repeats else f} AS fits{at}" for at, f in enumerate(flags))
        return ",\n  ".join([f"{rows}\nWITH {carried}", *named])

    def _descendants(self, here: list[str], reach: Reach) -> str:
        targets = self._among("other", Step(self._another().keys(reach.target)))
        return _descendants(self._match(*here, "n.descendants > 0"), targets)

    def _ancestors(self, of: Keys | Step | None, reach: Reach) -> str:
        ancestors = self._match(*self._first_tests(reach.target), "n.descendants > 0")
        return _ancestors(ancestors, self._among("key", of) if of else "true")

    def _compared(self, pair: ComparePair, variable: str) -> str:
        first, second, test = pair.first, pair.second, pair.test
        in_engine = not test.flags and ValueKind.FACTS not in (first.kind, second.kind)
        if in_engine and not stored_as(first)[1] and not stored_as(second)[1]:
            return f"{variable}.{first.column} {test.symbol} {variable}.{second.column}"
        writer = self._another()
        rows = writer._values([], value=first, other=second)
        if in_engine:
            passing = f"{rows}\n  AND value {test.symbol} other"
            step = Step(writer._statement(passing, self._columns("key")))
        else:
            statement = writer._statement(rows, self._columns("key", "value", "other"))
            step = Step(statement, test, (first, second))
        return self._among(f"{variable}.key", step)

    def _filter_step(self, wanted: ClientFilter, edge: EdgeKind | None, *returned: str) -> Step:
        """The step that fetches the values on which Derigraph is to run a test."""
        writer, attribute, test = self._another(), wanted.attribute, wanted.test
        if edge:
            match = writer._match(path=self._path(Direction.DOWN, [RELATIONSHIP_TYPES[edge]]))
            values = writer._unwound(match, "e.key", {"value": ("e", attribute)})
        else:
            is_text = isinstance(test, TextTest) and attribute.kind is ValueKind.TEXT
            required = test.required if isinstance(test, TextTest) and is_text else ()
            narrowed = [writer._occurs(f"n.{attribute.column}", each) for each in required]
            values = writer._values(narrowed, value=attribute)
        return Step(writer._statement(values, self._columns(*returned)), test, (attribute,))

    def _values(self, here: list[str], **attributes: Attribute) -> str:
        """Clauses that end with the ``key`` of a lexeme and, by name, a value of each attribute."""
        stored = {name: stored_as(attribute) for name, attribute in attributes.items()}
        owners = ["n", *(f"above{n + 1}" for n in range(max(up for _, up in stored.values())))]
        path = f"<-[:{RELATIONSHIP_TYPES[EdgeKind.TREE]}]-".join(
            f"({v}:{self.LABEL})" for v in owners
        )
        sources = {name: (owners[up], attribute) for name, (attribute, up) in stored.items()}
        return self._unwound(self._match(*here, path=path), "n.key", sources)

    def _unwound(self, match: str, key: str, sources: Mapping[str, tuple[str, Attribute]]) -> str:
        """A row for each value of a list property, and none where a value is missing."""
        clauses, carried, tests = [match], [f"{key} AS key"], []
        for name, (owner, attribute) in sources.items():
            if attribute.kind is ValueKind.FACTS:
                start = fact(attribute.key) if attribute.key else ""
                clauses.append(f"UNWIND {owner}.{attribute.column} AS {name}")
                carried.append(name)
                tests.append(self._occurs(name, Literal(start, at_start=True, at_end=False)))
            else:
                carried.append(f"{owner}.{attribute.column} AS {name}")
                tests.append(f"{name} IS NOT NULL")
        return clause("\n".join([*clauses, f"WITH {', '.join(carried)}"]), *tests)

    def _fits(self, reach: Reach, kinds: Sequence[EdgeKind]) -> str:
        """The test that ``m``, found by an edge ``e`` of one of ``kinds``, is within reach."""
        tests = []
        if reach.edges != tuple((kind, True) for kind in kinds):
            ways = (self._way(kind, test, len(kinds) > 1) for kind, test in reach.edges)
            tests.append(joined("OR", ways))
        return joined("AND", tests + self._tests(reach.target, "m"))

    def _way(self, kind: EdgeKind, test: Condition, among_others: bool) -> str:
        tests = [self._condition(part, "e", edge=kind) for part in conjuncts(test)]
        return joined("AND", [self._is_kind(kind), *tests] if among_others else tests)


def _descendants(ancestors: str, *tests: str) -> str:
    """A row for each ``key`` of ``n`` and each ``other`` below it: in pre-order, a run of keys."""
    return clause(f"{ancestors}\n{_RUN_BELOW} AS other\nWITH n.key AS key, other", *tests)


def _ancestors(ancestors: str, *tests: str) -> str:
    """The same rows, with ``key`` for the descendant and ``other`` for ``n``."""
    return clause(f"{ancestors}\n{_RUN_BELOW} AS key\nWITH key, n.key AS other", *tests)


def _counted(rows: str, quotas: Sequence[Quota], tallies: Sequence[str]) -> str:
    """A row for each ``key`` whose tallies over its rows meet their quotas."""
    counts = ",\n  ".join(f"{tally} AS count{at}" for at, tally in enumerate(tallies))
    bounds = [
        f"count{at} {sign} {bound}"
        for at, quota in enumerate(quotas)
        for sign, bound in ((">=", quota.least), ("<=", quota.most))
        if bound is not None
    ]
    return clause(f"{rows}\nWITH key, {counts}", *bounds)


def _tally(quota: Quota) -> str:
    flags = " + ".join(f"fits{at}" for at in quota.reaches)
    return f"sum(sign({flags}))" if len(quota.reaches) > 1 else f"sum({flags})"
