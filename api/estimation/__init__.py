"""Counts on guessed trees, corrected by a random sample of labelled families."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from derigraph.estimation.results import EstimateRow, Estimates
from derigraph.model.annotations import Annotations
from derigraph.model.errors import warn
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.query import Syntax

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions

__all__ = ["EstimateRow", "Estimates", "estimate"]


def estimate(
    inputs: str | PathLike[str] | Iterable[str | PathLike[str]] | Network | Forest,
    annotations: str | PathLike[str] | Annotations,
    patterns: str | Sequence[str] | Mapping[str, str] = "@table5",
    *,
    assume_random: bool = False,
    method: str = "default",
    affixes: str | PathLike[str] | None = None,
    syntax: str = Syntax.DERIGRAPH,
    timeout: float = 60.0,
    options: "ReadOptions | None" = None,
) -> Estimates:
    """Each pattern's count in one resource, corrected for the model's errors, with a 95% interval.

    Only the families that ``annotations`` marks as drawn at random serve as the sample.
    ``assume_random`` adds those of which it does not say. With no sample, and families left to
    the model, this raises DerigraphError. ``method`` is as in ``harmonise``, ``affixes`` is as in
    ``Database.load``, and ``timeout`` is each query's time limit in seconds.

        (row,) = derigraph.estimate("lists.txt", "labels.json", '[pos="VERB"] [pos="NOUN"]').rows
        row.count, row.estimate, row.low, row.high
    """
    from derigraph import formats
    from derigraph.estimation.estimator import estimate_counts, parse_patterns
    from derigraph.formats.annotations import read_annotations
    from derigraph.harmonise.output.rebuilding import as_network
    from derigraph.transfer.loading import inventory

    parsed = parse_patterns(patterns, syntax)
    if not isinstance(annotations, Annotations):
        annotations = read_annotations(Path(annotations))
    if isinstance(inputs, Network | Forest):
        content, metadata = inputs, Metadata("resource")
    else:
        paths = [inputs] if isinstance(inputs, str | PathLike) else inputs
        resource = formats.read(list(map(Path, paths)), options or formats.ReadOptions())
        content, metadata = resource.content, resource.metadata
    estimates = estimate_counts(
        as_network(content),
        replace(metadata, affixes=inventory(affixes) or metadata.affixes),
        annotations,
        parsed,
        assume_random=assume_random,
        method=method,
        timeout=timeout,
    )
    for note in estimates.notes:
        warn(note)
    return estimates
