"""Cypher for Ladybug, where each resource is a database of its own."""

from collections.abc import Sequence
from typing import Final

from derigraph.model.schema import ENDING_BYTES, ENDINGS, RELATIONSHIP_TYPES, EdgeKind
from derigraph.query.cypher.dialect import Cypher
from derigraph.query.cypher.expressions import clause, joined
from derigraph.query.cypher.statement import Keys, Step
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal
from derigraph.query.plan.conditions import ClientFilter, Condition, Occurs, conjuncts

FAMILY_LOOP: Final = "IN_FAMILY"
"""An edge from each root of a split family to itself, so that one MATCH can cover every kind."""

_FOLLOWED: Final = {**RELATIONSHIP_TYPES, EdgeKind.FAMILY: FAMILY_LOOP}


class LadybugCypher(Cypher):
    """A set is a bit for each key, in 64-bit words, since IN reads a whole list for each row."""

    LABEL = "Lexeme"
    LOOK_UP_COST = 10

    def _match(self, *tests: str, path: str = "") -> str:
        return clause(f"MATCH {path or '(n:Lexeme)'}", *tests)

    def _wanted_node(self) -> str:
        return "MATCH (n:Lexeme {key: wanted})"

    def _numbers_list(self, numbers: Sequence[int]) -> str:
        # The engine reads a list from text ten times as fast as it converts one from Python.
        return f"CAST({self._bind(str(list(numbers)))} AS INT64[])"

    def _among(self, key: str, keys: Keys | Step) -> str:
        return f"({self._bind(keys)}[{key} / 64 + 1] >> ({key} % 64)) & 1 = 1"

    def _columns(self, *expressions: str) -> str:
        return f"RETURN {', '.join(expressions)}"

    def _is_kind(self, kind: EdgeKind) -> str:
        return f"e.kind = {list(EdgeKind).index(kind)}"

    def _passes(self, wanted: ClientFilter, variable: str, edge: EdgeKind | None) -> str:
        return self._among(f"{variable}.key", self._filter_step(wanted, edge, "key", "value"))

    def _neighbours(
        self, direction: Direction, kinds: Sequence[EdgeKind], here: list[str], there: str
    ) -> str:
        types = [_FOLLOWED[kind] for kind in kinds]
        if EdgeKind.FAMILY not in kinds:
            return self._match(*here, there, path=self._path(direction, types))
        # A loop leads on to the rest of the family, and any other edge only to its own end.
        end = f"({self._is_kind(EdgeKind.FAMILY)}) <> (m.key = via.key)"
        path = f"{self._path(direction, types, 'via')}, (m:Lexeme)"
        return self._match(*here, "m.family = via.family", end, there, path=path)

    def _scan(self, condition: Condition) -> str:
        for part in conjuncts(condition):
            if isinstance(part, Occurs) and part.column == "lemma" and part.literal.at_end:
                tests, exact = self._ending("n", part.literal)
                if not exact:
                    # Fetching a few lemmas is quicker than scanning them all.
                    narrowed = f"{self._match(*tests)}\nWITH n.key AS wanted\n{self._wanted_node()}"
                    return clause(narrowed, *self._first_tests(condition))
        return super()._scan(condition)

    def _occurs(self, value: str, literal: Literal) -> str:
        variable, _, column = value.partition(".")
        if column == "lemma" and literal.at_end and literal.text:
            tests, exact = self._ending(variable, literal)
            if exact:
                return joined("AND", tests)
        return super()._occurs(value, literal)

    def _ending(self, variable: str, literal: Literal) -> tuple[list[str], bool]:
        """Tests on the numbers that hold the end of a lemma, and whether they settle the matter."""
        code = bytes(byte + 1 for byte in reversed(literal.text.encode()))
        if literal.at_start:
            code += b"\0"
        tests = []
        for at, column in enumerate(ENDINGS):
            if part := code[at * ENDING_BYTES :][:ENDING_BYTES]:
                low = int.from_bytes(part.ljust(ENDING_BYTES, b"\0"))
                high = int.from_bytes(part.ljust(ENDING_BYTES, b"\xff"))
                bounds = [("=", low)] if low == high or 0 in part else [(">=", low), ("<=", high)]
                tests += [f"{variable}.{column} {sign} {self._bind(n)}" for sign, n in bounds]
        return tests, len(code) <= ENDING_BYTES * len(ENDINGS)
