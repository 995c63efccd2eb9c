"""What a source's notation and spelling say about the kind of a relation."""

import re
from typing import Final

from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.segmentation import INTERFIX, ROOT, Morpheme
from derigraph.model.identity import plain_dashes
from derigraph.model.network import DIRECTION, NOTHING, ORIGIN, PREFIX, SUFFIX, TYPE, Attributes

INFERRED: Final[Attributes] = {ORIGIN: ("rule",)}
"""Marks a relation that a reader infers, so that it never counts as the source's word."""
ASSUMED_DIRECTION: Final[Attributes] = {**INFERRED, DIRECTION: ("assumed",)}

_TATWEEL: Final = "\u0640"
"""What marks the open side of an affix in Arabic script."""
_CIRCUMFIX: Final = re.compile(r"(\w+)[-\u2010-\u2015][\s.…+]*[-\u2010-\u2015](\w+)")
_TYPES: Final = {
    (False, False): ROOT,
    (True, False): SUFFIX,
    (False, True): PREFIX,
    (True, True): INTERFIX,
}


def by_hyphens(text: str) -> Morpheme:
    """The morpheme without its hyphens, and its type: ``-ly`` is a suffix, ``kind`` a root."""
    text = plain_dashes(text.replace(_TATWEEL, "-"))
    return Morpheme(text.strip("-"), _TYPES[text.startswith("-"), text.endswith("-")])


def split_circumfix(text: str) -> list[str]:
    """``ge-`` and ``-t`` for ``ge- -t``; anything else as it is."""
    found = _CIRCUMFIX.fullmatch(text)
    return [f"{found[1]}-", f"-{found[2]}"] if found else [text]


def is_affix(text: str) -> bool:
    """Whether a hyphen marks this as an affix, as in ``-ly``, ``un-`` and ``ge- -t``."""
    return by_hyphens(split_circumfix(text)[0]).type != ROOT


def hyphenated_affix(text: str) -> Attributes:
    """``Suffix=al`` for ``-al``; a prefix and a suffix for ``ge- -t``; ``Affix`` for no side."""
    if circumfix := _CIRCUMFIX.fullmatch(text):
        return attributes(Prefix=circumfix[1], Suffix=circumfix[2])
    bare, side = by_hyphens(text)
    return attributes(**{side: bare}) if side in (PREFIX, SUFFIX) else attributes(Affix=text)


def mark_conversion(
    builder: Builder, base: int, derived: int, known: Attributes = NOTHING
) -> Attributes:
    """``known``, with ``Type=Conversion`` if the words are spelt alike and it names no affix."""
    one, other = builder.lexemes[base], builder.lexemes[derived]
    if one.lemma != other.lemma or PREFIX in known or SUFFIX in known:
        return known
    return {TYPE: ("Conversion",), **known}


def relate_by_convention(
    builder: Builder,
    base: int,
    derived: int,
    known: Attributes = NOTHING,
    *,
    may_repeat: bool = False,
) -> None:
    """Relate two words of which only a convention makes one the base, such as "the verb first".

    Where the derived word is longer, the spelling bears that out. Elsewhere, as for *hammer* or
    *hospitalize* and *hospital*, the relation says that its direction is assumed.
    """
    if len(builder.lexemes[derived].lemma) <= len(builder.lexemes[base].lemma):
        known = {**known, **ASSUMED_DIRECTION}
    known = mark_conversion(builder, base, derived, known)
    builder.relate(base, derived, known, may_repeat=may_repeat)
