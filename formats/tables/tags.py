"""Parts of speech as people write them: ``noun``, ``n.f.``, ``V>N``, ``walk (verb)``."""

import re
from functools import lru_cache
from typing import Final
from unicodedata import normalize

from derigraph.formats.cells.values import is_placeholder
from derigraph.formats.parsing.tags import GENDERS, SUFFIXED
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import UNIVERSAL_TAGS, universal_gender, universal_in_any_language

_TAG_PAIR: Final = re.compile(r"(\w{1,12}?\.?) ?(?:-*>|→|:|-to-| to |_to_|[-2_]) ?(\w{1,12}\.?)")
_NOUN_AND_GENDER: Final = re.compile(r"(?:n|s|noun|nom|subst)[. ]*\(?([mfn]|masc|fem|neut)[.)]*")
_TAG_AND_GENDER: Final = re.compile(r"([^\W_]+)[-_/#.:, (]+([^\W_]{3,}|[mfn])[.)]*")
_IN_BRACKETS: Final = re.compile(r"(.*?\S) ?[(\[]([^][()]{1,24})[)\]]")
_LONGEST_CELL: Final = 240


@lru_cache(maxsize=1 << 12)
def tag_meaning(tag: str) -> SourceLexeme:
    """A lexeme with no lemma, and all that a tag says. An unknown tag stays as it is."""
    if is_placeholder(tag):
        return SourceLexeme("")
    if len(tag) > 1 and tag in SUFFIXED.meanings:
        return SUFFIXED.lexeme("", tag)
    if tag != "nn" and (noun := _NOUN_AND_GENDER.fullmatch(tag)):
        return SourceLexeme("", "NOUN", {"Gender": universal_gender(noun[1])})
    if both := _TAG_AND_GENDER.fullmatch(tag):
        pos, gender = universal_in_any_language(both[1]), universal_gender(both[2])
        if pos in UNIVERSAL_TAGS and gender in GENDERS.values():
            return SourceLexeme("", pos, {"Gender": gender})
    return SourceLexeme("", universal_in_any_language(normalize("NFKC", tag)))


def is_tag(cell: str) -> bool:
    """Whether this is a part of speech in any spelling that is known."""
    return cell in SUFFIXED.meanings or tag_meaning(cell).pos in UNIVERSAL_TAGS


def tag_pair(cell: str) -> tuple[str, str] | None:
    """The two tags of ``V>N``, ``V:N`` or ``verb to noun``."""
    found = _TAG_PAIR.fullmatch(cell)
    return (found[1], found[2]) if found and is_tag(found[1]) and is_tag(found[2]) else None


def inline_tag(cell: str) -> tuple[str, str] | None:
    """The lemma and tag of ``walk_V``, ``walk (verb)``, ``walk/V`` or ``See_NOUN_Fem``."""
    if cell.isalpha() or len(cell) > _LONGEST_CELL:
        return None
    if found := _IN_BRACKETS.fullmatch(cell):
        return (found[1], found[2]) if is_tag(found[2]) else None
    cuts = [mark.start() for mark in re.finditer(r"(?<=\S)[_/#.](?=\w)", cell)]
    tags = (at for at in cuts[-2:] if cell[-1].isalnum() and is_tag(cell[at + 1 :]))
    return next(((cell[:at], cell[at + 1 :]) for at in tags), None)


def without_tag(cell: str) -> str:
    """The lemma of a cell that may end in a tag."""
    return (inline_tag(cell) or (cell,))[0]
