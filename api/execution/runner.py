"""Running a statement after the steps that it depends on."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from derigraph.loader.budget import Budget
from derigraph.loader.store import Graph
from derigraph.query.cypher.statement import Keys, Parameter, Statement, Step
from derigraph.query.language.attributes import Attribute, ValueKind
from derigraph.query.language.values import accepts_in_batches

if TYPE_CHECKING:
    import pyarrow as pa


class Runner:
    """Serves one query on one resource."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.graph, self.budget = graph, budget
        self._sets: dict[Step, object] = {}

    def renewed(self, budget: Budget) -> "Runner":
        """A runner for a later page of the same query, which need not repeat its steps."""
        runner = Runner(self.graph, budget)
        runner._sets = self._sets
        return runner

    def rows(self, statement: Statement) -> Sequence[Sequence[Any]]:
        """The result of a statement that gives few rows."""
        return self.graph.rows(statement.text, self._parameters(statement), self.budget)

    def columns(self, statement: Statement) -> list["pa.Array"]:
        """The result of one that gives many."""
        return self.graph.columns(statement.text, self._parameters(statement), self.budget)

    def _parameters(self, statement: Statement) -> dict[str, object]:
        return {name: self._value(value) for name, value in statement.parameters}

    def _value(self, value: Parameter) -> object:
        if isinstance(value, Keys):
            import pyarrow as pa

            return self.graph.as_set(pa.array(value.keys, pa.int64()))
        if isinstance(value, Step):
            if value not in self._sets:
                self._sets[value] = self.graph.as_set(self._members(value))
            return self._sets[value]
        return list(value) if isinstance(value, tuple) else value

    def _members(self, step: Step) -> "pa.Array":
        columns = self.columns(step.statement)
        if step.test is None or not len(columns[0]):
            return columns[0]
        tested = list(map(_bare_values, step.tested, columns[-len(step.tested) :]))
        return columns[0].filter(accepts_in_batches(step.test, tested, self.budget.check))


def _bare_values(attribute: Attribute, stored: "pa.Array") -> "pa.Array":
    """The values without the ``key=`` that each entry of a list property starts with."""
    import pyarrow.compute as pc

    if attribute.kind is not ValueKind.FACTS:
        return stored
    return pc.list_element(pc.split_pattern(stored, "=", max_splits=1), 1)
