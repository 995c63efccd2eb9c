"""Cypher for Ladybug, whose subqueries lose rows: each branch is a flat statement of its own.

They run from the leaves of the pattern up. Each gives a set of keys, which the next takes as a
parameter: a list of 64-bit words, since Ladybug's IN reads its whole list for every row.
"""

from collections.abc import Sequence
from typing import Final

from derigraph.model.graph import ENDING_BYTES, ENDINGS, RELATIONSHIP_TYPES, EdgeKind
from derigraph.query.conditions import Condition, Occurs, Quota, Reach, Related, Sifted, conjuncts
from derigraph.query.cypher import Cypher, clause, joined
from derigraph.query.statement import Keys, Statement, Step
from derigraph.query.tree import Direction
from derigraph.query.values import Literal
from derigraph.query.vocabulary import Kind

FAMILY_LOOP: Final = "IN_FAMILY"
"""An edge from each root of a split family to itself, so that one MATCH can cover every kind."""

_FOLLOWED: Final = {**RELATIONSHIP_TYPES, EdgeKind.FAMILY: FAMILY_LOOP}


class LadybugCypher(Cypher):
    """Each resource is a database of its own."""

    LABEL = "Lexeme"

    def pairs(self, direction: Direction, reach: Reach, keys: Sequence[int]) -> Statement:
        among = self._among("n", Keys(keys))
        if direction is Direction.BELOW:
            return self._statement(self._descendants([among], reach), "RETURN key, other")
        kinds = [kind for kind, _ in reach.edges]
        fits = self._fits(reach, "e", "m", kinds)
        return self._statement(
            self._neighbours(direction, kinds, among, fits), "RETURN n.key, m.key"
        )

    def _scope(self) -> list[str]:
        return []

    def _look_up(self, keys: Sequence[int]) -> str:
        return f"UNWIND {self._bind(tuple(keys))} AS wanted\nMATCH (n:Lexeme {{key: wanted}})"

    def _among(self, variable: str, keys: Keys | Step) -> str:
        return _has_bit(self._bind(keys), f"{variable}.key")

    def _columns(self, *expressions: str) -> str:
        return f"RETURN {', '.join(expressions)}"

    def _is_kind(self, variable: str, kind: EdgeKind) -> str:
        return f"{variable}.kind = {list(EdgeKind).index(kind)}"

    def _select(self, condition: Condition) -> str:
        for part in conjuncts(condition):
            if isinstance(part, Occurs) and part.column == "lemma" and part.literal.at_end:
                tests, exact = self._ending("n", part.literal)
                if not exact:
                    # Fetching a few lemmas is quicker than scanning them all.
                    found = f"{self._match(*tests)}\nWITH n.key AS wanted"
                    again = f"{found}\nMATCH (n:Lexeme {{key: wanted}})"
                    return clause(again, *self._tests(condition, "n"))
        return super()._select(condition)

    def _occurs(self, value: str, literal: Literal) -> str:
        variable, _, column = value.partition(".")
        if column == "lemma" and literal.at_end and literal.text:
            tests, exact = self._ending(variable, literal)
            if exact:
                return joined("AND", tests)
        return super()._occurs(value, literal)

    def _ending(self, variable: str, literal: Literal) -> tuple[list[str], bool]:
        """Tests on the numbers that hold the end of a lemma, and whether they settle the matter."""
        code = (
            bytes(byte + 1 for byte in reversed(literal.text.encode())) + b"\0" * literal.at_start
        )
        tests = []
        for at, column in enumerate(ENDINGS):
            if part := code[at * ENDING_BYTES :][:ENDING_BYTES]:
                low = int.from_bytes(part.ljust(ENDING_BYTES, b"\0"))
                high = int.from_bytes(part.ljust(ENDING_BYTES, b"\xff"))
                bounds = [("=", low)] if low == high or 0 in part else [(">=", low), ("<=", high)]
                tests += [f"{variable}.{column} {sign} {self._bind(n)}" for sign, n in bounds]
        return tests, len(code) <= ENDING_BYTES * len(ENDINGS)

    def _sifted(self, sifted: Sifted, variable: str, edge: EdgeKind | None) -> str:
        writer = LadybugCypher(self._numbers)
        values = writer._statement(writer._candidates(sifted, edge), "RETURN key, value")
        return self._among(variable, Step(values, sifted.test, sifted.attribute.kind is Kind.FACTS))

    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        return self._among(variable, Step(LadybugCypher(self._numbers)._tally(related, guard)))

    def _tally(self, related: Related, guard: Condition) -> Statement:
        """The keys of the lexemes whose neighbours meet the quotas."""
        here = self._tests(guard, "n")
        if related.direction is Direction.BELOW:
            rows, tallies = self._descendants(here, related.reaches[0]), ["count(*)"]
        else:
            rows = self._fitting(related, here)
            tallies = [_tally(quota) for quota in related.quotas]
        counts = ", ".join(f"{tally} AS count{at}" for at, tally in enumerate(tallies))
        bounds = [
            f"count{at} {sign} {bound}"
            for at, quota in enumerate(related.quotas)
            for sign, bound in ((">=", quota.least), ("<=", quota.most))
            if bound is not None
        ]
        return self._statement(rows, clause(f"WITH key, {counts}", *bounds), "RETURN key")

    def _fitting(self, related: Related, here: list[str]) -> str:
        """Clauses that end with a row for each neighbour: ``key``, and 1 or 0 for each reach."""
        kinds = related.kinds
        fits = [self._fits(reach, "e", "m", kinds) for reach in related.reaches]
        rows = self._neighbours(related.direction, kinds, *here, joined("OR", fits))
        flags = [f"CASE WHEN {test} THEN 1 ELSE 0 END" for test in fits] if fits[1:] else ["1"]
        carried = "n.key AS key"
        if kinds != [EdgeKind.TREE]:
            # Two edges may lead to one lexeme, which counts once.
            carried, flags = f"{carried}, m.key AS other", [f"max({flag})" for flag in flags]
        named = ", ".join(f"{flag} AS fits{at}" for at, flag in enumerate(flags))
        return f"{rows}\nWITH {carried}, {named}"

    def _neighbours(self, direction: Direction, kinds: Sequence[EdgeKind], *tests: str) -> str:
        types = [_FOLLOWED[kind] for kind in kinds]
        if EdgeKind.FAMILY not in kinds:
            return self._match(*tests, pattern=self._edge("n", "e", "m", direction, types))
        pattern = f"{self._edge('n', 'e', 'via', direction, types)}, (m:Lexeme)"
        loop = self._is_kind("e", EdgeKind.FAMILY)
        end = f"({loop}) <> (m.key = via.key)"
        return self._match("m.family = via.family", end, *tests, pattern=pattern)

    def _descendants(self, here: list[str], reach: Reach) -> str:
        """Clauses that end with ``key`` and ``other``. In pre-order, descendants are a range."""
        targets = self._bind(Step(LadybugCypher(self._numbers).keys(reach.target)))
        below = "UNWIND range(n.key + 1, n.key + n.descendants) AS other\nWITH n.key AS key, other"
        return clause(
            f"{self._match('n.descendants >= 1', *here)}\n{below}", _has_bit(targets, "other")
        )


def _has_bit(words: str, key: str) -> str:
    return f"({words}[{key} / 64 + 1] >> ({key} % 64)) & 1 = 1"


def _tally(quota: Quota) -> str:
    flags = " + ".join(f"fits{at}" for at in quota.reaches)
    return f"sum(CASE WHEN {flags} > 0 THEN 1 ELSE 0 END)" if quota.reaches[1:] else f"sum({flags})"
