"""The shipped scorer, which needs no labels, and versions of it that each leave some data out.

``tools/training/fit_scorer.py`` makes both files.
"""

import json
import zlib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any, Final

from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.encoding import decode_blend
from derigraph.model.spelling import fold

FULL: Final = "label_free.json"
HELD_OUT: Final = "held_out.json"
_MATCHES_TO_RECOGNISE: Final = 3


@cache
def label_free() -> Blend:
    """The scorer that was fitted on all the training data."""
    return decode_blend(_shipped(FULL))


@cache
def fitted_without(resource: str) -> Blend:
    """The scorer that never saw this training resource, nor any other in its language."""
    (version,) = (each for each in _shipped(HELD_OUT) if resource in each["without"])
    return decode_blend(version)


def held_out_scorer(candidates: Candidates) -> tuple[Blend, str | None]:
    """The scorer to evaluate on this resource, and the training resource that it is, if any.

    A resource is known by a sample of its pairs of words, so a renamed or partial copy is too.
    """
    lemmas = [lexeme.lemma for lexeme in candidates.network.lexemes]
    pairs = zip(candidates.base.tolist(), candidates.derived.tolist(), strict=True)
    present = checksums((lemmas[base], lemmas[derived]) for base, derived in pairs)
    matches = {
        name: len(present.intersection(fingerprint))
        for version in _shipped(HELD_OUT)
        for name, fingerprint in version["without"].items()
    }
    name = max(matches, key=matches.__getitem__)
    if matches[name] < _MATCHES_TO_RECOGNISE:
        return label_free(), None
    return fitted_without(name), name


def checksums(pairs: Iterable[tuple[str, str]]) -> set[int]:
    """A number for each pair of lemmas, so that the shipped files need hold no word."""
    return {zlib.crc32(f"{fold(base)}\t{fold(derived)}".encode()) for base, derived in pairs}


@cache
def _shipped(name: str) -> Any:
    return json.loads(files("derigraph.harmonise.scoring").joinpath(name).read_bytes())
