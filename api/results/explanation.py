"""What a pattern means, and the Cypher that counts it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from derigraph.execution.selection import ChosenResources
from derigraph.query import advice
from derigraph.query.cypher.statement import Keys, Statement, Step
from derigraph.query.language.reading import reading
from derigraph.query.language.tree import Pattern
from derigraph.query.plan.planner import plan, typical_resource


@dataclass(frozen=True)
class ResourceCypher:
    """The Cypher for one resource: any steps, each under a comment, and then the count."""

    resource: str
    cypher: str
    parameters: Mapping[str, object]


@dataclass(frozen=True)
class Explanation:
    """A pattern in English and in Cypher. Each resource has its own plan, so the Cypher varies."""

    reading: str
    """The pattern in plain English."""
    compiled: tuple[ResourceCypher, ...]

    @property
    def cypher(self) -> str:
        """Each distinct Cypher text, under the names of the resources that it runs on."""
        served: dict[str, list[str]] = {}
        for each in self.compiled:
            served.setdefault(each.cypher, []).append(each.resource)
        return "\n\n".join(f"// For {', '.join(names)}\n{text}" for text, names in served.items())

    @property
    def parameters(self) -> dict[str, Mapping[str, object]]:
        """The parameters for each resource that has any."""
        return {each.resource: each.parameters for each in self.compiled if each.parameters}

    def __str__(self) -> str:
        parameters = "\n".join(
            f"// Parameters for {name}: {json.dumps(values, ensure_ascii=False)}"
            for name, values in self.parameters.items()
        )
        return "\n\n".join(filter(None, [self.reading, self.cypher, parameters]))


def explain(chosen: ChosenResources, pattern: Pattern) -> Explanation:
    """Compile a pattern without running it."""
    dialect = chosen.store.dialect
    compiled = [
        _compiled(graph.info.name, graph.generation, dialect().count(search.plan.condition))
        for search in chosen.searches(pattern)
        for graph in [search.runner.graph]
    ]
    if not compiled:
        advice.check_names(pattern, chosen)
        typical = typical_resource(pattern)
        compiled = [_compiled(typical.name, 0, dialect().count(plan(pattern, typical).condition))]
    return Explanation(reading(pattern), tuple(compiled))


def _compiled(resource: str, generation: int, statement: Statement) -> ResourceCypher:
    steps = list(statement.steps())
    parts = [
        f"// ${name} is made from {step.description}:\n{step.statement.text};"
        for name, step in steps
    ]
    cypher = "\n".join([*parts, *(["// The count:"] if steps else []), f"{statement.text};"])
    parameters: dict[str, object] = {
        name: value
        for each in (*(step.statement for _, step in steps), statement)
        for name, value in each.parameters
        if not isinstance(value, Step | Keys)
    }
    if "$generation" in cypher:
        parameters["generation"] = generation
    return ResourceCypher(resource, cypher, parameters)
