"""Plan → Cypher: whole statements, as both engines write them."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, Final

from derigraph.model.schema import RELATIONSHIP_TYPES, EdgeKind
from derigraph.query.cypher.clauses import (
    Clauses,
    ancestor_rows,
    descendant_rows,
    meeting_quotas,
    tally,
)
from derigraph.query.cypher.expressions import joined
from derigraph.query.cypher.statement import Keys, Statement
from derigraph.query.language.attributes import Attribute
from derigraph.query.language.names import stored_as
from derigraph.query.language.tree import Direction
from derigraph.query.plan.conditions import (
    Condition,
    Quota,
    Reach,
)

_FEW_KEYS: Final = 2000
"""Up to so many lexemes are looked up one by one, and not picked out of a scan."""


class Cypher(Clauses):
    """Writes one statement about one resource: make an instance, and call one public method.

    ``count``, ``lexemes`` and ``edges`` are read as rows, and the others as columns, with no nulls.
    """

    LOOK_UP_COST: ClassVar[int]
    """About how many lexemes the engine can scan and return in the time that it looks one up."""

    @staticmethod
    def is_slow_scan(condition: Condition) -> bool:
        """Whether the engine is slow over a condition that tests only tags and stored numbers."""
        return False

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
            rows = descendant_rows(self._look_up(keys), self._among("other", Keys(others)))
        else:
            rows = ancestor_rows(self._look_up(others))
        return self._statement(meeting_quotas(rows, [quota], ["count(*)"]), self._columns("key"))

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
        counted = meeting_quotas(rows, quotas, list(map(tally, quotas)))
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

    def edges(self, kind: EdgeKind, direction: Direction, keys: range) -> Statement:
        """A row for each edge at a run of lexemes: the lexeme, the neighbour, and the facts."""
        within = [f"n.key >= {self._bind(keys.start)}", f"n.key < {self._bind(keys.stop)}"]
        path = self._path(direction, [RELATIONSHIP_TYPES[kind]])
        return self._statement(self._match(*within, path=path), "RETURN n.key, m.key, e.rel")
