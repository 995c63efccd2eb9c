"""Plan → Cypher: the clauses that find lexemes, their neighbours and their values.

No statement has a subquery: Ladybug's lose rows, and Neo4j takes exponential time to plan nested
ones. A branch is one MATCH and an aggregate. Branches run from the leaves of the pattern up, each
giving a set of keys that the next takes as a parameter, so the cost is linear in the pattern.
``[pos="VERB"] [] [lemma="un.*"]`` becomes::

    // $set2, the words with a child in un-:
    MATCH (n)-[e:DERIVES]->(m) WHERE m.lemma STARTS WITH $p1
    WITH n.key AS key, count(*) AS count0 WHERE count0 >= 1 RETURN key;

    MATCH (n)-[e:DERIVES]->(m) WHERE n.word_class = 3 AND m.key IN $set2
    WITH n.key AS key, count(*) AS count0 WHERE count0 >= 1 RETURN count(*);
"""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Final

from derigraph.model.schema import RELATIONSHIP_TYPES, SURE, EdgeKind, fact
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

_RUN_BELOW: Final = "UNWIND range(n.key + 1, n.key + n.descendants)"


class Clauses(Expressions):
    """The parts of statements. A dialect fills in the abstract methods."""

    @abstractmethod
    def keys(self, condition: Condition) -> Statement:
        """The whole statement of a step, which finds the lexemes that satisfy a condition."""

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
                return self._counting(related, all_of(filter(is_local, parts))), "key"
        return self._scan(condition), "n.key"

    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        return self._among(f"{variable}.key", Step(self._another().keys(all_of([guard, related]))))

    def _counting(self, related: Related, guard: Condition) -> str:
        """Clauses with a row for each ``key`` whose neighbours meet the quotas."""
        if related.direction is Direction.BELOW:
            rows = self._descendants(self._first_tests(guard), related.reaches[0])
        elif related.direction is Direction.ABOVE:
            below = None if guard is True else Step(self._another().keys(guard))
            rows = self._ancestors(below, related.reaches[0])
        else:
            rows = self._fitting(related, self._first_tests(guard))
        if related.direction.at_any_depth and not related.follows_any_tree_edge:
            rows = self._on_sure_paths(rows, related.direction)
        tallies = list(map(tally, related.quotas)) if len(related.reaches) > 1 else ["count(*)"]
        return meeting_quotas(rows, related.quotas, tallies)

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
        return descendant_rows(self._match(*here, "n.descendants > 0"), targets)

    def _ancestors(self, of: Keys | Step | None, reach: Reach) -> str:
        ancestors = self._match(*self._first_tests(reach.target), "n.descendants > 0")
        return ancestor_rows(ancestors, self._among("key", of) if of else "true")

    def _on_sure_paths(self, rows: str, direction: Direction) -> str:
        """The rows with no guessed edge between their words: the only test that a path can have."""
        upper, lower = ("key", "other") if direction is Direction.BELOW else ("other", "key")
        found = f"{rows}\nWITH {upper} AS top, {lower} AS wanted\n{self._wanted_node()}"
        return f"{found}\nWHERE n.{SURE}tree <= top\nWITH top AS {upper}, n.key AS {lower}"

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


def descendant_rows(ancestors: str, *tests: str) -> str:
    """A row for each ``key`` of ``n`` and each ``other`` below it: in pre-order, a run of keys."""
    return clause(f"{ancestors}\n{_RUN_BELOW} AS other\nWITH n.key AS key, other", *tests)


def ancestor_rows(ancestors: str, *tests: str) -> str:
    """The same rows, with ``key`` for the descendant and ``other`` for ``n``."""
    return clause(f"{ancestors}\n{_RUN_BELOW} AS key\nWITH key, n.key AS other", *tests)


def meeting_quotas(rows: str, quotas: Sequence[Quota], tallies: Sequence[str]) -> str:
    """A row for each ``key`` whose tallies over its rows meet their quotas."""
    counts = ",\n  ".join(f"{each} AS count{at}" for at, each in enumerate(tallies))
    bounds = [
        f"count{at} {sign} {bound}"
        for at, quota in enumerate(quotas)
        for sign, bound in ((">=", quota.least), ("<=", quota.most))
        if bound is not None
    ]
    return clause(f"{rows}\nWITH key, {counts}", *bounds)


def tally(quota: Quota) -> str:
    """The number of rows that fit at least one of the quota's branches."""
    flags = " + ".join(f"fits{at}" for at in quota.reaches)
    return f"sum(sign({flags}))" if len(quota.reaches) > 1 else f"sum({flags})"
