"""The shipped scorer, which needs no labels, and versions of it that each leave some data out.

``bench/fit_label_free.py`` makes both files.
"""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Final

from derigraph.harmonise.graph.candidates import Candidates
from derigraph.harmonise.graph.spelling import fold
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.encoding import decode_blend, encode

_FULL: Final = "label_free.json"
_HELD_OUT: Final = "held_out.json"
_FINGERPRINT_SIZE: Final = 64
_MATCHES_TO_RECOGNISE: Final = 3


@cache
def label_free() -> Blend:
    """The scorer that was fitted on all the training data."""
    return decode_blend(_shipped(_FULL))


@cache
def fitted_without(resource: str) -> Blend:
    """The scorer that never saw this training resource, nor any other in its language."""
    (version,) = (each for each in _shipped(_HELD_OUT) if resource in each["without"])
    return decode_blend(version)


def held_out_scorer(candidates: Candidates) -> tuple[Blend, str | None]:
    """The scorer to evaluate on this resource, and the training resource that it is, if any.

    A resource is known by a sample of its pairs of words, so a renamed or partial copy is too.
    """
    lemmas = [lexeme.lemma for lexeme in candidates.network.lexemes]
    pairs = zip(candidates.base.tolist(), candidates.derived.tolist(), strict=True)
    present = _checksums((lemmas[base], lemmas[derived]) for base, derived in pairs)
    matches = {
        name: len(present.intersection(fingerprint))
        for version in _shipped(_HELD_OUT)
        for name, fingerprint in version["without"].items()
    }
    name = max(matches, key=matches.__getitem__)
    if matches[name] < _MATCHES_TO_RECOGNISE:
        return label_free(), None
    return fitted_without(name), name


def fingerprint(pairs: Iterable[tuple[str, str]]) -> list[int]:
    """A few checksums by which to recognise a resource with these (base, derived) lemmas."""
    return sorted(_checksums(pairs))[:_FINGERPRINT_SIZE]


def write_scorers(
    folder: Path,
    credit: str,
    full: Blend,
    held_out: Sequence[tuple[Mapping[str, list[int]], Blend]],
) -> None:
    """Write the scorer to ship, and each other one with the fingerprints of what it leaves out."""
    versions = [{"without": without, **encode(scorer)} for without, scorer in held_out]
    for name, document in ((_FULL, {"credit": credit, **encode(full)}), (_HELD_OUT, versions)):
        text = json.dumps(document, ensure_ascii=False, indent=0)
        (folder / name).write_text(text + "\n", encoding="utf-8", newline="\n")


def _checksums(pairs: Iterable[tuple[str, str]]) -> set[int]:
    return {zlib.crc32(f"{fold(base)}\t{fold(derived)}".encode()) for base, derived in pairs}


@cache
def _shipped(name: str) -> Any:
    return json.loads(files("derigraph.harmonise.scoring").joinpath(name).read_bytes())
