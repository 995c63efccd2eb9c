"""What harmonisation adds to a relation's attributes, and how that is taken off again."""

from typing import Final

from derigraph.model.network import CHOICE, ORIGIN, SOURCES, TYPE, Attributes

SCORE: Final = "Score"
MARGIN: Final = "Margin"
EVIDENCE: Final = "Evidence"
FAMILY_ONLY: Final = ("family",)
"""The EVIDENCE for a tree edge between words that the source only lists in one family."""

BY_RULE: Final = ("rule",)
"""The ORIGIN of a relation that was induced, or that a reader infers."""
_GUESSED: Final = (BY_RULE, ("model",))
"""The origins that an input can claim for itself, so that a guess never turns into the source."""

DERIVATION: Final = ("Derivation",)
COMPOUNDING: Final = ("Compounding",)
TYPES_WITH_SOURCES: Final = (COMPOUNDING, ("Univerbisation",))

_OFFICIAL_TYPES: Final = (DERIVATION, ("Conversion",), ("Variant",), *TYPES_WITH_SOURCES)
_RESERVED: Final = (SCORE, MARGIN, ORIGIN, CHOICE, EVIDENCE, SOURCES)
_ASIDE: Final = "Original"


def set_aside(attributes: Attributes) -> dict[str, tuple[str, ...]]:
    """Rename what would clash with our keys: the source's own Score becomes OriginalScore."""
    # The Score that `induce` gives an edge means what ours does.
    ours = (SCORE,) if attributes.get(ORIGIN) == BY_RULE else ()
    return {
        _ASIDE + key if key not in ours and _clashes(key, values) else key: values
        for key, values in attributes.items()
    }


def with_score(attributes: Attributes, score: float, margin: float) -> dict[str, tuple[str, ...]]:
    """Say how sure the model is of an edge that it chose. An earlier score is set aside."""
    marked = {_ASIDE + key if key == SCORE else key: values for key, values in attributes.items()}
    return marked | {SCORE: (f"{score:.3f}",), MARGIN: (f"{margin:z.3f}",)}


def with_origin(attributes: Attributes, origin: str) -> dict[str, tuple[str, ...]]:
    """Say who chose an edge. Where a person confirms a rule's edge, both are recorded."""
    marked = dict(attributes)
    if marked.get(ORIGIN, (origin,)) != (origin,):
        marked[_ASIDE + ORIGIN] = marked[ORIGIN]
    return marked | {ORIGIN: (origin,)}


def restore(attributes: Attributes) -> Attributes:
    """The attributes that the source gave. ``Type=Derivation`` goes without saying."""
    added = [SOURCES]
    if attributes.get(ORIGIN) == BY_RULE:
        added += [SCORE, MARGIN] if MARGIN in attributes else []
    elif attributes.get(ORIGIN) in (("source",), ("manual",), ("model",)):
        added += [SCORE, MARGIN, ORIGIN, CHOICE]
    restored = {
        key: values
        for key, values in attributes.items()
        if key not in added and (key, values) != (TYPE, DERIVATION)
    }
    for key in (*_RESERVED, TYPE):
        if _ASIDE + key in restored:
            restored[key] = restored.pop(_ASIDE + key)
    return restored


def _clashes(key: str, values: tuple[str, ...]) -> bool:
    if key == ORIGIN and values in _GUESSED:
        return False
    return key in _RESERVED or (key == TYPE and values not in _OFFICIAL_TYPES)
