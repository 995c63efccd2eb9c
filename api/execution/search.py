"""One pattern on one resource."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from derigraph.execution import fetching
from derigraph.execution.fetching import Value
from derigraph.loader.budget import Budget
from derigraph.loader.runner import Runner
from derigraph.model.errors import DerigraphError
from derigraph.query.language.attributes import Attribute, find_attribute, unknown_attribute
from derigraph.query.language.tree import Pattern
from derigraph.query.plan.placing import Placer
from derigraph.query.plan.planner import Plan

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Column(NamedTuple):
    """An attribute of the first node (``suffix``) or of a named one (``n.suffix``)."""

    heading: str
    node: str | None
    attribute: Attribute

    @classmethod
    def parse(cls, heading: str, pattern: Pattern) -> "Column":
        """Raises DerigraphError if the pattern has no such node, or lexemes no such attribute."""
        node, _, name = heading.partition(".")
        if node in pattern.names and (name or not find_attribute(heading)):
            name = name or "lemma"
        elif name and "/" not in node:
            raise DerigraphError(f"no node is named {node!r}\nName one by writing {node}:[...].")
        else:
            node, name = "", heading
        if not (attribute := find_attribute(name)):
            raise DerigraphError(unknown_attribute(name))
        return cls(heading, node if node and node != pattern.root.name else None, attribute)


@dataclass(frozen=True)
class Search:
    """A plan, and the means to run it."""

    runner: Runner
    plan: Plan

    def renewed(self, budget: Budget) -> "Search":
        """The same search under another time limit."""
        return Search(self.runner.renewed(budget), self.plan)

    def count(self) -> int:
        """How many lexemes match."""
        return fetching.count(self.runner, self.plan.condition)

    def matches(self) -> "NDArray[np.int64]":
        """The keys of the lexemes that match, in order."""
        return fetching.keys(self.runner, self.plan.condition)

    def placer(self, keys: Sequence[int], names: set[str] | None = None) -> Placer:
        """Where the nodes of the pattern can stand, under these matches."""
        return Placer(self.plan, keys, partial(fetching.neighbours, self.runner), names)

    def cells(
        self, keys: Sequence[int], columns: Sequence[Column]
    ) -> Iterator[list[list[tuple[Value, ...]]]]:
        """For each match, for each way that the named nodes can stand, each column's values."""
        names = {column.node for column in columns if column.node}
        placer, check = self.placer(keys, names), self.runner.budget.check
        ways = [placer.bindings(key, check) for key in keys] if names else [[{}]] * len(keys)
        found = []
        for _, node, attribute in columns:
            owners = [way[node] for each in ways for way in each if node in way] if node else keys
            found.append((node, fetching.values(self.runner, attribute, owners)))
        for key, each in zip(keys, ways, strict=True):
            yield [
                [values.get(way.get(node, -1) if node else key, ()) for node, values in found]
                for way in each
            ]
