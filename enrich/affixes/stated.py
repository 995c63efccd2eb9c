"""What a resource itself says of a word's formation: on the edge, or in the word's morphs."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from derigraph.enrich.affixes.analysis import (
    AffixAnalysis,
    OwnAffixes,
    affixation,
)
from derigraph.enrich.affixes.letters import spelling, visible
from derigraph.model.columns import listed_values, parse_attributes
from derigraph.model.identity import plain_dashes
from derigraph.model.network import PREFIX, SOURCES, SUFFIX, TYPE, Morph
from derigraph.model.scope import FORMATIONS, Formation

_AFFIX: Final = "Affix"
"""The key of an affix whose side the source gives by a hyphen, or not at all."""
_INFIX: Final = "Infix"
_KIND_KEYS: Final = (TYPE, "OriginalType", "Process", "Formation")
_STATEMENT: Final = re.compile(
    rf"(?:^|&)((?:{'|'.join((PREFIX, SUFFIX, _AFFIX, _INFIX, SOURCES, *_KIND_KEYS))})=[^&]*)"
)
_KINDS: Final[dict[str, Formation]] = {
    **{kind: kind for kind in FORMATIONS},
    **dict.fromkeys(("circumfixation", "parasynthesis"), "both"),
    **dict.fromkeys(("zeroderivation", "zero"), "conversion"),
    **dict.fromkeys(("compound", "composition", "univerbation", "univerbisation"), "compounding"),
    **dict.fromkeys(("clipping", "backformation", "abbreviation", "acronym"), "shortening"),
    **dict.fromkeys(("variant", "blend", "blending", "reduplication", "infixation"), "other"),
}
_NO_SUFFIX: Final = ("Root", "Stem", "Interfix", PREFIX)
_ZERO_AFFIXES: Final = frozenset(("0", "Ø", "∅", "zero"))
_CIRCUMFIX: Final = re.compile(r"([^\s.…+>-]+)(?:-[\s.…+X-]*-|-?(?:\.\.+|…)-?|>\s*<)([^\s.…+-]+)")


def stated_formation(relation: str, base: str, word: str) -> AffixAnalysis | None:
    """What column 8 says; None if it names no affix, and no kind of formation that has none."""
    # Scores make nearly every relation unique, so only the part that matters is cached.
    kind, prefix, suffix, affix = _statement("&".join(_STATEMENT.findall(relation)))
    if affix in _ZERO_AFFIXES:
        # Tables also write 0 for an affix that nobody has filled in.
        kind = kind or ("conversion" if base == word else None)
    elif affix and not (prefix or suffix):
        prefix, suffix = _placed_by_spelling(affix, base, word)
    if kind in ("compounding", "conversion"):
        return AffixAnalysis(kind, prefix, suffix, affix_origin="source")
    if prefix or suffix:
        return AffixAnalysis(affixation(prefix, suffix), prefix, suffix, affix_origin="source")
    return AffixAnalysis(kind, affix_origin="source") if kind in ("shortening", "other") else None


def is_stated_compound(relations: str) -> bool:
    """Whether column 8 or 9 gives a word several sources."""
    return SOURCES in relations and any(
        _statement("&".join(_STATEMENT.findall(entry)))[0] == "compounding"
        for entry in relations.split("|")
    )


def states_formation(relation: str) -> bool:
    """Whether ``stated_formation`` may make anything of this column 8."""
    return any(_statement("&".join(_STATEMENT.findall(relation))))


def formation_by_morphs(base: Sequence[Morph], word: Sequence[Morph]) -> AffixAnalysis | None:
    """The affixes that a word has and its base lacks, for morphs with no place in the lemma."""
    prefix, suffix = (_added_morphs(base, word, side) for side in (PREFIX, SUFFIX))
    if not prefix and not suffix:
        return None
    return AffixAnalysis(affixation(prefix, suffix), prefix, suffix, affix_origin="source")


def segmented_affixes(morphs: Sequence[Morph]) -> OwnAffixes:
    """What morphs with places allow. An untyped one may be a prefix or a suffix.

    In *un-kind-li-ness*, the suffix may be *liness* or *ness*.
    """
    return OwnAffixes(
        tuple(one.end for one in morphs if one.end and one.type in (PREFIX, "")),
        tuple(one.start for one in morphs if one.start and one.type not in _NO_SUFFIX),
    )


@lru_cache(maxsize=1 << 14)
def _statement(relation: str) -> tuple[Formation | None, str, str, str]:
    """The kind of formation, the prefix, the suffix, and an affix of unknown side or 0."""
    values: dict[str, list[str]] = {}
    for key, value in listed_values(parse_attributes(relation)):
        values.setdefault(key, []).append(plain_dashes(visible(value).strip()))
    names = (re.sub(r"\W", "", name.lower()) for key in _KIND_KEYS for name in values.get(key, ()))
    kind = next((_KINDS[name] for name in names if name in _KINDS), None)
    if len(",".join(values.get(SOURCES, ())).split(",")) > 1:
        kind = "compounding"
    given = [values.get(key, [""])[0] for key in (PREFIX, SUFFIX, _AFFIX)]
    prefix, suffix, affix = ("" if one.strip("-") in _ZERO_AFFIXES else one for one in given)
    if any(one.strip("- 0") for one in values.get(_INFIX, ())):
        kind = kind or "other"
    elif any(one.strip("-") for one in given) and not (prefix or suffix or affix):
        affix = "0"
    if circumfix := _CIRCUMFIX.fullmatch(affix):
        prefix, suffix = prefix or circumfix[1], suffix or circumfix[2]
    prefix, suffix = (unicodedata.normalize("NFC", one.strip("- ")) for one in (prefix, suffix))
    return kind, prefix, suffix, affix if affix.strip("-") else ""


def _placed_by_spelling(affix: str, base: str, word: str) -> tuple[str, str]:
    """The affix as a prefix or a suffix; as neither if it stands inside the word."""
    bare = affix.strip("-")
    if affix.startswith("-") != affix.endswith("-"):
        return ("", bare) if affix.startswith("-") else (bare, "")
    form, same_start = spelling(bare), word[:2] == base[:2]
    if word.startswith(form) and (word.endswith(base) or not (same_start or word.endswith(form))):
        return bare, ""
    if word == base[:1] + form + base[1:] and not word.endswith(form):
        return "", ""
    if word.endswith(form) or (same_start and bare == affix):
        return "", bare
    return (bare, "") if word.endswith(base) and bare == affix else ("", "")


def _added_morphs(base: Sequence[Morph], word: Sequence[Morph], side: str) -> str:
    """The word's affixes on one side that the base lacks. The base has the inner ones."""
    inherited = Counter(visible(morph.text).lower() for morph in base if morph.type == side)
    own = [visible(morph.text) for morph in word if morph.type == side]
    added = []
    for text in own if side == SUFFIX else reversed(own):
        inherited[text.lower()] -= 1
        if inherited[text.lower()] < 0:
            added.append(text)
    return "+".join(added if side == SUFFIX else reversed(added))
