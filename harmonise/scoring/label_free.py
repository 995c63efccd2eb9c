"""The shipped weights, which need no labels. ``bench/fit_label_free.py`` makes both tables."""

import json
import zlib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Final

import numpy as np

from derigraph.harmonise.features.evidence import EdgeSupport
from derigraph.harmonise.graph.arrays import Ints
from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.graph.labels import Labels
from derigraph.harmonise.graph.spelling import fold
from derigraph.harmonise.scoring.loglinear import LogLinear

_WEIGHTS: Final = "label_free.tsv"
_LEFT_OUT: Final = "left_out.json"
_MARKS: Final = 64
_MARKS_TO_RECOGNISE: Final = 3


@cache
def label_free() -> LogLinear:
    """The scorer that was fitted on all the labelled resources."""
    rows = (line.split("\t") for line in _shipped(_WEIGHTS).splitlines()[1:])
    return LogLinear({cue: tuple(map(float, weights)) for cue, *weights in rows})


def held_out_scorer(candidates: Candidates) -> tuple[LogLinear, str | None]:
    """The scorer fitted without this resource, and the name of the resource left out, if any.

    A resource is known by a sample of its labelled pairs, so a renamed or partial copy is too.
    """
    present = _marks(candidates, np.arange(len(candidates)))
    tables = json.loads(_shipped(_LEFT_OUT))
    overlaps = {name: len(present.intersection(table["marks"])) for name, table in tables.items()}
    name = max(overlaps, key=overlaps.__getitem__)
    if overlaps[name] < _MARKS_TO_RECOGNISE:
        return label_free(), None
    return LogLinear(
        dict(zip(label_free().cues, map(tuple, tables[name]["weights"]), strict=True))
    ), name


def write_tables(
    folder: Path,
    scorer: LogLinear,
    left_out: Mapping[str, tuple[Candidates, Labels, LogLinear]],
) -> None:
    """Write the weights to ship, and those fitted without each resource in turn."""
    rows = [["cue", *(kind.name.lower() for kind in EdgeSupport)]]
    rows += [[cue, *(f"{w:z.2f}" for w in weights)] for cue, weights in scorer.cues.items()]
    tables = []
    for name, (candidates, labels, without) in left_out.items():
        marks = sorted(_marks(candidates, np.flatnonzero(labels.known)))[:_MARKS]
        table = {"marks": marks, "weights": list(without.cues.values())}
        tables.append(f"{json.dumps(name)}: {json.dumps(table, separators=(',', ':'))}")
    for file, text in (
        (_WEIGHTS, "\n".join(map("\t".join, rows))),
        (_LEFT_OUT, "{\n" + ",\n".join(tables) + "\n}"),
    ):
        (folder / file).write_text(text + "\n", encoding="utf-8", newline="\n")


def _marks(candidates: Candidates, edges: Ints) -> set[int]:
    forms = [fold(lexeme.lemma) for lexeme in candidates.network.lexemes]
    pairs = zip(candidates.base[edges].tolist(), candidates.derived[edges].tolist(), strict=True)
    return {zlib.crc32(f"{forms[base]}\t{forms[derived]}".encode()) for base, derived in pairs}


def _shipped(name: str) -> str:
    return files("derigraph.harmonise.scoring").joinpath(name).read_text(encoding="utf-8")


unacquainted = held_out_scorer
