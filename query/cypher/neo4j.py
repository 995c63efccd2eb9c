"""Cypher for Neo4j, where all resources share one graph and ``$generation`` picks one out."""

from collections.abc import Sequence
from typing import Final

from derigraph.model.schema import RELATIONSHIP_TYPES, WORD_CLASSES, EdgeKind
from derigraph.query.cypher.dialect import Cypher
from derigraph.query.cypher.expressions import clause
from derigraph.query.cypher.statement import Keys, Step
from derigraph.query.language.attributes import ValueKind
from derigraph.query.language.tree import Direction
from derigraph.query.plan.conditions import (
    ClientFilter,
    Compare,
    Condition,
    Occurs,
    Tags,
    conjuncts,
    leaves,
)

_LABEL: Final = "DerigraphLexeme"
_SHAPE: Final = "word_class, children"
# A family is stored as a star, so any two of its roots are at most two edges apart.
_FAMILY: Final = f"(n)-[e:SPLIT_FROM]-()-[:SPLIT_FROM*0..1]-(m:{_LABEL})"


class Neo4jCypher(Cypher):
    """A set is a plain list, which Neo4j hashes."""

    LABEL = _LABEL
    LOOK_UP_COST = 2

    @staticmethod
    def is_slow_scan(condition: Condition) -> bool:
        """It is where the index on shapes leaves most of the words, to be read one by one."""
        if not all(isinstance(leaf, Tags | Compare) for leaf in leaves(condition)):
            return False
        parts = conjuncts(condition)
        least = max(map(_children_implied, parts), default=0)
        is_narrowed = least > 1 or (least and any(map(_names_classes, parts)))
        return not is_narrowed and not all(map(_names_classes, parts))

    def _match(self, *tests: str, path: str = "") -> str:
        return clause(f"MATCH {path or f'(n:{_LABEL})'}", "n.generation = $generation", *tests)

    def _wanted_node(self) -> str:
        found = f"MATCH (n:{_LABEL} {{generation: $generation, key: wanted}})"
        return f"{found}\nUSING INDEX SEEK n:{_LABEL}(generation, key)"

    def _numbers_list(self, numbers: Sequence[int]) -> str:
        return self._bind(tuple(numbers))

    def _among(self, key: str, keys: Keys | Step) -> str:
        return f"{key} IN {self._bind(keys)}"

    def _columns(self, *expressions: str) -> str:
        # The driver takes far longer over a record than over an item of a list.
        return f"RETURN {', '.join(f'collect({each})' for each in expressions)}"

    def _is_kind(self, kind: EdgeKind) -> str:
        return f"e:{RELATIONSHIP_TYPES[kind]}"

    def _either(self, tests: list[str]) -> str:
        # Hidden from the planner, which would multiply the alternatives out.
        return f"coalesce({' OR '.join(tests)}, false)"

    def _scan(self, condition: Condition) -> str:
        # Left alone, the planner reads the whole index on keys whenever keys are to be returned.
        index = _best_index(conjuncts(condition))
        hint = f"\nUSING INDEX SEEK n:{_LABEL}(generation, {index})" if index else ""
        return self._match(*self._first_tests(condition), path=f"(n:{_LABEL}){hint}")

    def _first_tests(self, condition: Condition) -> list[str]:
        """Spell out what the condition implies, where that lets the index on shapes serve it."""
        parts, tests = conjuncts(condition), super()._first_tests(condition)
        if _best_index(parts) != _SHAPE:
            return tests
        if not any(map(_names_classes, parts)):
            tests.insert(0, f"n.word_class IN {list(range(len(WORD_CLASSES)))}")
        return [*tests, f"n.children >= {max(map(_children_implied, parts))}"]

    def _passes(self, wanted: ClientFilter, variable: str, edge: EdgeKind | None) -> str:
        step = self._filter_step(wanted, edge, "DISTINCT value")
        held, passed = f"{variable}.{wanted.attribute.column}", self._bind(step)
        if wanted.attribute.kind is ValueKind.FACTS:
            return f"any(fact IN {held} WHERE fact IN {passed})"
        return f"{held} IN {passed}"

    def _neighbours(
        self, direction: Direction, kinds: Sequence[EdgeKind], here: list[str], there: str
    ) -> str:
        types = [RELATIONSHIP_TYPES[kind] for kind in kinds if kind is not EdgeKind.FAMILY]
        if EdgeKind.FAMILY not in kinds:
            return self._match(*here, there, path=self._path(direction, types))
        paths = [self._path(direction, types), _FAMILY] if types else [_FAMILY]
        union = "\n  UNION ALL\n".join(f"  MATCH {path} RETURN e, m" for path in paths)
        return clause(f"{self._match(*here)}\nCALL (n) {{\n{union}\n}}\nWITH n, e, m", there)


def _best_index(parts: Sequence[Condition]) -> str | None:
    """The properties, after ``generation``, of the index that serves a conjunction best."""
    if any(isinstance(p, Compare) and p.columns == ("key",) for p in parts):
        return "key"
    lemmas = (p.literal for p in parts if isinstance(p, Occurs) and p.column == "lemma")
    if any(literal.at_start and literal.text for literal in lemmas):
        return "lemma"
    return _SHAPE if any(_names_classes(p) or _children_implied(p) for p in parts) else None


def _names_classes(condition: Condition) -> bool:
    return isinstance(condition, Tags) and bool(condition.classes)


def _children_implied(condition: Condition) -> int:
    match condition:
        case Compare((column, *_), ">=" | "=", number) if column.endswith("children"):
            return number
        case Compare((column, *_), ">=", number) if column.endswith(("height", "descendants")):
            return min(number, 1)
    return 0
