"""Cypher for Neo4j: branches are subqueries, so a pattern with no regex is a single statement."""

from collections.abc import Sequence
from textwrap import indent

from derigraph.model.graph import RELATIONSHIP_TYPES, WORD_CLASSES, EdgeKind
from derigraph.query.conditions import (
    Compare,
    Condition,
    Occurs,
    Quota,
    Reach,
    Related,
    Sifted,
    Tags,
    conjuncts,
)
from derigraph.query.cypher import Cypher, clause, joined
from derigraph.query.statement import Keys, Statement, Step
from derigraph.query.tree import Direction
from derigraph.query.vocabulary import Kind


class Neo4jCypher(Cypher):
    """All resources share one graph, where ``$generation`` picks one out."""

    LABEL = "DerigraphLexeme"

    def pairs(self, direction: Direction, reach: Reach, keys: Sequence[int]) -> Statement:
        kinds = [kind for kind, _ in reach.edges]
        neighbours = self._neighbours("n", "e", "m", direction, kinds)
        return self._statement(
            self._look_up(keys),
            clause(neighbours, self._fits(reach, "e", "m", kinds)),
            self._columns("n.key", "m.key"),
        )

    def _scope(self) -> list[str]:
        return ["n.generation = $generation"]

    def _select(self, condition: Condition) -> str:
        """Spell out what the condition implies, where that lets the index on shapes serve it."""
        parts = conjuncts(condition)
        least = max(map(_children_implied, parts), default=0)
        tagged = any(isinstance(part, Tags) and part.classes for part in parts)
        if any(isinstance(part, Occurs) and part.literal.at_start for part in parts):
            return super()._select(condition)
        tests = self._tests(condition, "n")
        if least and not tagged:
            tests.insert(0, f"n.word_class IN {list(range(len(WORD_CLASSES)))}")
        if least or tagged:
            tests.append(f"n.children >= {least}")
        return self._match(*dict.fromkeys(tests))

    def _look_up(self, keys: Sequence[int]) -> str:
        return self._match(self._among("n", Keys(keys)))

    def _among(self, variable: str, keys: Keys) -> str:
        return f"{variable}.key IN {self._bind(keys)}"

    def _columns(self, *expressions: str) -> str:
        # The driver takes ten times longer over a record than over an item of a list.
        lists = (f"collect({each}) AS column{at}" for at, each in enumerate(expressions, 1))
        return f"RETURN {', '.join(lists)}"

    def _is_kind(self, variable: str, kind: EdgeKind) -> str:
        return f"{variable}:{RELATIONSHIP_TYPES[kind]}"

    def _sifted(self, sifted: Sifted, variable: str, edge: EdgeKind | None) -> str:
        writer, facts = Neo4jCypher(self._numbers), sifted.attribute.kind is Kind.FACTS
        values = writer._statement(
            writer._candidates(sifted, edge), self._columns("DISTINCT value")
        )
        passed = self._bind(Step(values, sifted.test, facts))
        held = f"{variable}.{sifted.attribute.column}"
        return f"any(fact IN {held} WHERE fact IN {passed})" if facts else f"{held} IN {passed}"

    def _related(self, related: Related, variable: str, guard: Condition) -> str:
        number, kinds = next(self._numbers), related.kinds
        edge, there = f"e{number}", f"m{number}"
        neighbours = self._neighbours(variable, edge, there, related.direction, kinds)
        fits = [self._fits(reach, edge, there, kinds) for reach in related.reaches]
        if len(fits) == 1:
            return _count(clause(neighbours, *fits), there, related.quotas[0])
        # Each neighbour is tested once against each branch; the quotas count the answers.
        names = [f"fits{number}_{at}" for at in range(len(fits))]
        tested = ", ".join(f"{test} AS {name}" for test, name in zip(fits, names, strict=True))
        merged = ", ".join(f"max({name}) AS {name}" for name in names)
        rows = _subquery(
            "COLLECT",
            f"{neighbours}\nWITH {there}, {tested}\nWITH {there}, {merged}\n"
            f"RETURN [{', '.join(names)}]",
        )
        quotas = "\n  AND ".join(
            f"size([row IN rows{number} WHERE "
            f"{joined('OR', (f'row[{at}]' for at in quota.reaches))}]) >= {quota.least}"
            for quota in related.quotas
        )
        return f"all(rows{number} IN [{rows}]\nWHERE {quotas})"

    def _neighbours(
        self, here: str, edge: str, there: str, direction: Direction, kinds: Sequence[EdgeKind]
    ) -> str:
        if direction is Direction.BELOW:
            return f"MATCH ({here})-[:DERIVES*]->({there}:{self.LABEL})"
        paths = []
        if types := [RELATIONSHIP_TYPES[kind] for kind in kinds if kind is not EdgeKind.FAMILY]:
            paths.append(self._edge(here, edge, there, direction, types))
        if EdgeKind.FAMILY in kinds:
            # A family is stored as a star, so any two of its roots are at most two edges apart.
            paths.append(
                f"({here})-[{edge}:SPLIT_FROM]-()-[:SPLIT_FROM*0..1]-({there}:{self.LABEL})"
            )
        if len(paths) == 1:
            return f"MATCH {paths[0]}"
        union = "\nUNION ALL\n".join(f"MATCH {path} RETURN {edge}, {there}" for path in paths)
        return f"{_subquery(f'CALL ({here})', union)}\nWITH *"


def _children_implied(condition: Condition) -> int:
    match condition:
        case Compare((column, *_), ">=" | "=", number) if column.endswith("children"):
            return number
        case Compare((column, *_), ">=", number) if column.endswith(("height", "descendants")):
            return min(number, 1)
    return 0


def _count(neighbours: str, there: str, quota: Quota) -> str:
    if (quota.least, quota.most) == (1, None):
        return _subquery("EXISTS", f"{neighbours}\nRETURN {there}")
    number = _subquery("COUNT", f"{neighbours}\nRETURN DISTINCT {there}")
    if quota.most is None:
        return f"{number} >= {quota.least}"
    return f"all({there}s IN [{number}] WHERE {quota.least} <= {there}s <= {quota.most})"


def _subquery(keyword: str, body: str) -> str:
    return f"{keyword} {{\n{indent(body, '    ')}\n  }}"
