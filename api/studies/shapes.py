"""The most frequent small subtrees of each resource."""

from typing import Final

from derigraph.execution import fetching
from derigraph.execution.selection import ChosenResources
from derigraph.model.provenance import Provenance
from derigraph.output.table import StudyTable

_LEGEND: Final = (
    "V(N,A) is a verb with a noun and an adjective as children. D is an adverb, and _ has no tag."
)


def rank_shapes(chosen: ChosenResources, size: int, top: int | None) -> StudyTable:
    """For each resource, the ``top`` subtrees of ``size`` words, by their parts of speech."""
    rows = [
        (runner.graph.info.name, shape.label, shape.matches, shape.pattern)
        for runner in chosen.runners
        for shape in fetching.shapes(runner, size)[:top]
    ]
    return StudyTable(
        ("resource", "shape", "count", "pattern"),
        rows,
        provenance=Provenance(tuple(chosen.resources)),
        legend=[_LEGEND],
        name="shapes",
    )
