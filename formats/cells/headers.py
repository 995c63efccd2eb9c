"""What the columns of someone's own table mean, whatever they are called."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

BASE: Final = "base"
DERIVED: Final = "derived"
COMPOUND_ID: Final = "CompoundId"
FAMILY_ID: Final = "FamilyId"
ATTRIBUTES: Final = "Attributes"

_WORD: Final = "word"
_SIDES: Final = {
    BASE: "base bases basis baseword parent parents motivating motivatingword derivedfrom",
    DERIVED: "derived derivative derivatives derivate derivation derivedword child children",
    _WORD: "lemma lemmas word words lexeme headword",
    "source": "source from src",
    "target": "target to tgt",
}
_DETAILS: Final = {
    "lemma": "lemma word lexeme form",
    "pos": "pos upos tag postag partofspeech category cat wordclass",
    "gender": "gender",
    "feats": "feats features",
    "id": "id homonym",
    "class": "class inflection inflectionclass paradigm",
    "frequency": "frequency freq count",
}
_RELATION_KEYS: Final = {
    "Rule": "rule rules ruleid rulename",
    "Type": "type relationtype",
    "SemanticLabel": "semanticlabel semanticlabels semantics",
    COMPOUND_ID: "compoundid",
    FAMILY_ID: "familyid",
}


def _index(table: Mapping[str, str]) -> dict[str, str]:
    return {spelling: name for name, spellings in table.items() for spelling in spellings.split()}


_SIDE_OF, _DETAIL_OF, _KEY_OF = _index(_SIDES), _index(_DETAILS), _index(_RELATION_KEYS)
_MEANINGS: Final = (
    {
        joined: (side, detail)
        for side_name, side in _SIDE_OF.items()
        for detail_name, detail in _DETAIL_OF.items()
        for joined in (
            side_name + detail_name,
            detail_name + side_name,
            f"{detail_name}of{side_name}",
        )
    }
    | {name: ("", detail) for name, detail in _DETAIL_OF.items() if detail != "lemma"}
    | {name: (side, "lemma") for name, side in _SIDE_OF.items()}
)


@dataclass
class Header:
    """The place of each column. A word list has a derived side only."""

    width: int
    base: dict[str, int] = field(default_factory=dict)
    derived: dict[str, int] = field(default_factory=dict)
    others: dict[str, int] = field(default_factory=dict)
    """By attribute key, such as ``Rule``."""
    assumed: str = ""
    """How the direction was taken, where the names leave some doubt."""
    clash: str = ""
    """Two columns that mean the same, if there are any."""


def squeezed(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name).casefold()


def attribute_key(name: str) -> str:
    """``SemanticLabel`` for ``semantic label``, ``SEMANTIC_LABEL`` or ``semanticLabel``."""
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    return _KEY_OF.get(squeezed(name)) or "".join(word.capitalize() for word in words)


def names_a_column(name: str) -> bool:
    """Whether this is a header with a meaning of its own."""
    return squeezed(name) in _MEANINGS


def is_usual(name: str) -> bool:
    """Whether this is any of the headers that the documentation lists."""
    return names_a_column(name) or squeezed(name) in _KEY_OF


def parse_header(names: Sequence[str]) -> Header | None:
    """What a row means as a header; None if it names no column of words."""
    meanings = [_MEANINGS.get(squeezed(re.sub(r"\([^()]*\)$", "", name))) for name in names]
    if any(meanings):
        meanings = [_MEANINGS.get(squeezed(n)) or m for n, m in zip(names, meanings, strict=True)]
    named = {meaning[0] for meaning in meanings if meaning and meaning[1] == "lemma"}
    roles = _roles(named)
    if DERIVED not in roles.values():
        return None
    header = Header(len(names))
    if "source" in roles:
        header.assumed = "the source is taken for the base, and the target for the derived word"
    sides = {BASE: header.base, DERIVED: header.derived}
    # A bare "pos" describes the word column on its left, or else the first one.
    owner = next(roles[m[0]] for m in meanings if m and m[1] == "lemma" and m[0] in roles)
    for at, (name, meaning) in enumerate(zip(names, meanings, strict=True)):
        side, detail = meaning or ("?", "")
        role = roles.get(side, side if side in sides else "") if side else owner
        owner = role if role and detail == "lemma" else owner
        if role and detail not in sides[role]:
            sides[role][detail] = at
        elif role and detail in ("lemma", "pos") and side:
            header.clash = f"{names[sides[role][detail]]!r} and {name!r}"
        elif (key := attribute_key(name)) and key not in header.others:
            header.others[key] = at
        elif key:
            header.others[f"{key}{at + 1}"] = at
    return header


def _roles(named: set[str]) -> dict[str, str]:
    """Which of the word columns is the base, and which the derived word."""
    for base, derived in (
        (BASE, DERIVED),
        (BASE, _WORD),
        (_WORD, DERIVED),
        ("source", "target"),
        ("source", DERIVED),
        (BASE, "target"),
    ):
        if base in named and derived in named:
            return {base: BASE, derived: DERIVED}
    return {_WORD: DERIVED} if _WORD in named else {}
