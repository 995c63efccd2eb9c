"""The steps of an estimate: find the sample, build the trees, count in each family, correct."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Final

import numpy as np

from derigraph.estimation.family_counts import family_counts, numbered
from derigraph.estimation.results import EstimateRow, Estimates
from derigraph.harmonise.estimation.design import SamplingDesign, find_design
from derigraph.harmonise.estimation.held_out import held_out_trees, labelled_trees
from derigraph.harmonise.estimation.interval import corrected_count
from derigraph.harmonise.graph.arrays import Ints
from derigraph.harmonise.pipeline import Harmonisation
from derigraph.model.annotations import Annotations
from derigraph.model.errors import DerigraphError
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.model.schema import EdgeKind
from derigraph.query.language.attributes import EDGE
from derigraph.query.language.parser import parse
from derigraph.query.language.pattern_sets import labelled_patterns
from derigraph.query.language.tree import Pattern
from derigraph.query.language.values import accepts

LabelledPatterns = Sequence[tuple[str, Pattern]]

_OF_THE_WORD_ALONE: Final = frozenset(
    ("lemma", "pos", "lemid", "techlemma", "lang", "resource", "length", "frequency", "feats")
)
"""Attributes that no choice of edges changes. One that is missing here only costs precision."""
_FIRST_STEP: Final = 10
_MUCH: Final = 0.1
"""From this share of a count, the families that are too large to label get a note."""


def parse_patterns(given: str | Sequence[str] | Mapping[str, str], syntax: str) -> LabelledPatterns:
    """Each pattern with its heading. This comes first, so that a typing error costs no wait."""
    if not given:
        raise DerigraphError("there is no pattern to estimate\nGive one, or @table5.")
    return [(label, parse(text, syntax)) for label, text in labelled_patterns(given)]


def estimate_counts(
    network: Network,
    metadata: Metadata,
    annotations: Annotations,
    patterns: LabelledPatterns,
    *,
    assume_random: bool = False,
    method: str = "default",
    timeout: float = 60.0,
) -> Estimates:
    """As ``derigraph.estimate``, on what is read already. The notes are returned, not warned of."""
    run = Harmonisation(numbered(network), annotations, method=method)
    design = find_design(run.candidates, run.labels, annotations, assume_random=assume_random)
    count = partial(
        family_counts, metadata=metadata, patterns=[p for _, p in patterns], timeout=timeout
    )
    harmonised, engine_notes = count(run.selection)
    labelled = labelled_trees(run, design)
    true = predicted = harmonised
    if not np.array_equal(labelled.chosen, run.selection.chosen):
        true, _ = count(labelled)
    if design.population.any():
        predicted, _ = count(held_out_trees(run, design, method))

    rows, notes = [], [*engine_notes, *design.notes]
    for at, (label, pattern) in enumerate(patterns):
        steps = _steps(design if _depends_on_trees(pattern) else design.all_exact())
        history = tuple(corrected_count(step, true[at], predicted[at]) for step in steps)
        total = int(harmonised[at].sum())
        rows.append(EstimateRow(pattern.text, label, total, *history[-1][1:], history))
        if design.population.any() and network.compounds and _follows_compounds(pattern):
            notes.append(
                f"{label} follows compounds into other families. Errors of the model at their far "
                "end are not measured, so the interval may be too narrow."
            )
    notes += _notes_on_large_families(design, [label for label, _ in patterns], harmonised)
    kinds = (design.sampled, design.population, design.exact, design.too_large)
    sampled, population, exact, too_large = (int(kind.sum()) for kind in kinds)
    return Estimates(tuple(rows), sampled, population, exact, too_large, tuple(notes))


def _steps(design: SamplingDesign) -> Iterator[SamplingDesign]:
    """The design as it stood with 10, 20, 40... families in the sample, and as it is."""
    size = _FIRST_STEP
    while size < len(design.sample):
        yield design.first(size)
        size *= 2
    yield design


def _depends_on_trees(pattern: Pattern) -> bool:
    if pattern.branches or pattern.two_attribute_tests:
        return True
    names = (test.attribute.name.partition("/")[0] for test in pattern.node_tests)
    return not _OF_THE_WORD_ALONE.issuperset(names)


def _follows_compounds(pattern: Pattern) -> bool:
    kinds = (test for test in pattern.link_tests if test.attribute.name == EDGE.name)
    return any(accepts(test.accepts, EdgeKind.COMPOUND) for test in kinds)


def _notes_on_large_families(design: SamplingDesign, labels: list[str], counts: Ints) -> list[str]:
    shares = counts[:, design.too_large].sum(axis=1) / np.maximum(counts.sum(axis=1), 1)
    words = design.words[design.too_large]
    word_share = words.sum() / max(design.words.sum(), 1)
    held = [f"{s:.0%} of {label}" for label, s in zip(labels, shares, strict=True) if s >= _MUCH]
    if not held and word_share < _MUCH:
        return []
    return [
        f"families too large to label ({len(words):,}, the largest of {words.max():,} words) hold "
        f"{', '.join([f'{word_share:.0%} of the words', *held])}. No sample speaks for them: "
        "their error is extrapolated from smaller families, and the interval may miss.\n"
        "`annotate --max-words` offers larger families."
    ]
