"""What a source's notation and spelling say about the kind of a relation."""

import re
from typing import Final

from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.model.network import NOTHING, PREFIX, SUFFIX, TYPE, Attributes

HYPHENS: Final = "-\u2010\u2011\u2012\u2013\u2014\u2212\u05be\u0640"
"""What marks the open side of an affix: any dash, Hebrew's maqaf and Arabic's tatweel."""

_CIRCUMFIX: Final = re.compile(rf"(\w+)[{HYPHENS}][\s.…+]*[{HYPHENS}](\w+)")


def is_affix(text: str) -> bool:
    """Whether a hyphen marks this as an affix, as in ``-ly`` and ``un-``."""
    return text != text.strip(HYPHENS)


def hyphenated_affix(text: str) -> Attributes:
    """``Suffix=al`` for ``-al``; a prefix and a suffix for ``ge- -t``; ``Affix`` for no side."""
    if circumfix := _CIRCUMFIX.fullmatch(text):
        return attributes(Prefix=circumfix[1], Suffix=circumfix[2])
    before, after = text != text.lstrip(HYPHENS), text != text.rstrip(HYPHENS)
    if before == after:
        return attributes(Affix=text)
    return attributes(**{SUFFIX if before else PREFIX: text.strip(HYPHENS)})


def mark_conversion(
    builder: Builder, base: int, derived: int, known: Attributes = NOTHING
) -> Attributes:
    """``known``, with ``Type=Conversion`` if the words are spelt alike and it names no affix."""
    one, other = builder.lexemes[base], builder.lexemes[derived]
    if one.lemma != other.lemma or PREFIX in known or SUFFIX in known:
        return known
    return {TYPE: ("Conversion",), **known}
