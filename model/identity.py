"""The one rule of identity: which lexemes a mention of a word means.

A mention that lacks a tag, gender or id means the one lexeme that fits it. The tag ``X`` means
"not tagged". Where several lexemes fit equally well, all are returned, and the caller says so.

>>> index = WordIndex([Mention("walk", "VERB"), Mention("walk", "NOUN"), Mention("walker", "X")])
>>> index.find(Mention("walk", "N")), index.find(Mention("walk"))
([1], [0, 1])
>>> index.find(Mention("walker", "NOUN")), index.find(Mention("walk", "ADJ"))
([2], [])
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Final, NamedTuple, Self

from derigraph.model.columns import parse_feats
from derigraph.model.forest import Forest
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import universal, universal_gender

UNTAGGED: Final = frozenset(("", "X"))
"""The tags that say nothing about the part of speech."""

# Accents are stress marks on Cyrillic vowels (and on the syllabic r). On Latin letters they are
# spelling, as they are in the Macedonian consonants with an acute; all but the double grave and
# the inverted breve, which only dictionaries of Serbo-Croatian and Slovene write.
_ACCENTS: Final = "\u0300\u0301\u0304\u030f\u0311"
_STRESS: Final = re.compile(
    f"(?<=[аеёиоуыэюяєіїр{_ACCENTS}])[{_ACCENTS}]|[\u02c8\u02cc]", re.IGNORECASE
)
_STRESSED_LETTERS: Final = "ѐѝЀЍ" + "".join(map(chr, range(0x200, 0x218)))
_PRECOMPOSED: Final = {
    ord(each): unicodedata.normalize("NFD", each)[0] for each in _STRESSED_LETTERS
}
_MAY_BE_STRESSED: Final = re.compile(f"[{_ACCENTS}\u02c8\u02cc{_STRESSED_LETTERS}]")
_DASHES: Final = "[-\u00ad\u058a\u05be\u2010-\u2015\u2043\u2212\ufe58\ufe63\uff0d]"
_OUTER_DASHES: Final = re.compile(f"^{_DASHES}+|(?<!{_DASHES}){_DASHES}+$")


class Mention(NamedTuple):
    """A word as a file, a user or a resource names it. An empty field is unknown."""

    lemma: str
    pos: str = ""
    gender: str = ""
    id: str = ""
    """Whatever tells homonyms apart. Leave it out between resources that number differently."""

    def __str__(self) -> str:
        return " ".join(filter(None, self))

    @classmethod
    def of(cls, lexeme: SourceLexeme, id: str = "") -> Self:
        """The lemma, tag and gender of a lexeme."""
        return cls(lexeme.lemma, lexeme.pos, lexeme.feats.get("Gender", ""), id)


def mentions_of(forest: Forest) -> list[Mention]:
    """The lemma, tag and gender of each row."""
    gender = cache(lambda feats: parse_feats(feats).get("Gender", ""))
    return [Mention(row.lemma, universal(row.pos), gender(row.feats)) for row in forest.rows]


class WordIndex:
    """Words by lemma, for finding those that a mention means. Positions count from 0."""

    def __init__(self, words: Iterable[Mention] = ()) -> None:
        self._words: list[Mention] = []
        # Most lemmas have one word, and a list for each would double the memory.
        self._first: dict[str, int] = {}
        self._later: dict[str, list[int]] = {}
        for word in words:
            self.add(word)

    def __len__(self) -> int:
        return len(self._words)

    def __getitem__(self, position: int) -> Mention:
        return self._words[position]

    def add(self, word: Mention) -> int:
        """Add a word, and return its position."""
        position, key = len(self._words), loose_spelling(word.lemma)
        self._words.append(word)
        if self._first.setdefault(key, position) != position:
            self._later.setdefault(key, []).append(position)
        return position

    def spelt(self, lemma: str) -> list[int]:
        """The words with this lemma, whatever their case, stress marks and tags."""
        key = loose_spelling(lemma)
        return [self._first[key], *self._later.get(key, ())] if key in self._first else []

    def fitting(self, mention: Mention, *, any_case: bool = False) -> list[int]:
        """Every word that does not conflict with the mention, however well it fits."""
        spelt = self.spelt(mention.lemma)
        return [at for at in spelt if _rank(mention, self._words[at], any_case)]

    def find(self, mention: Mention, *, any_case: bool = False) -> list[int]:
        """The words that fit the mention best: none, one, or several if it is ambiguous.

        The same spelling is best, then one that differs by stress marks, and last, if
        ``any_case``, one that differs by letter case or has ``_`` for a space. Among those, a
        word that shares the mention's tag, gender or id is better than one that lacks it.
        """
        namesakes = {at: self._words[at] for at in self.spelt(mention.lemma)}
        return best_fits(mention, namesakes, any_case=any_case)


def fits(mention: Mention, word: Mention) -> bool:
    """Whether these may be one word: only stress marks differ, or what one of them lacks."""
    return _rank(mention, word, False) is not None


def best_fits(
    mention: Mention, namesakes: Mapping[int, Mention], *, any_case: bool = False
) -> list[int]:
    """Like ``WordIndex.find``, among a few numbered words that have the mention's lemma."""
    ranks = {at: rank for at, word in namesakes.items() if (rank := _rank(mention, word, any_case))}
    best = max(ranks.values(), default=None)
    return [at for at, rank in ranks.items() if rank == best]


def tags_agree(first: str, second: str) -> bool:
    """Whether two parts of speech do not conflict: ``N`` and ``NOUN``, or ``X`` and any other."""
    first, second = universal(first), universal(second)
    return first == second or first in UNTAGGED or second in UNTAGGED


def without_stress(lemma: str) -> str:
    """The lemma in NFC, without stress marks. Accents that are spelling, as in café, stay."""
    if lemma.isascii():
        return lemma
    lemma = unicodedata.normalize("NFC", lemma)
    if not _MAY_BE_STRESSED.search(lemma):
        return lemma
    return _STRESS.sub("", lemma).translate(_PRECOMPOSED)


def differ_only_in_case(first: str, second: str) -> bool:
    """Whether these are one spelling in any case. ``MASSE`` may be ``Maße``, but ``Masse`` not."""
    first, second = (each.replace("\u0130", "i") for each in (first, second))
    return first.lower() == second.lower() or any(
        one in (other.upper(), other.capitalize())
        for one, other in ((first, second), (second, first))
    )


def plain_dashes(affix: str) -> str:
    """The affix with a hyphen for the dashes of any kind at its ends: ``–er`` is ``-er``."""
    return _OUTER_DASHES.sub("-", affix)


def loose_spelling(lemma: str) -> str:
    """What all spellings of a lemma share: no stress marks, no capitals, a space for ``_``."""
    loose = without_stress(lemma).casefold().replace("_", " ")
    return lemma if loose == lemma else loose  # An index then holds one string, not two.


def _rank(mention: Mention, word: Mention, any_case: bool) -> tuple[int, ...] | None:
    """How well a word fits, higher being better; None if it conflicts with the mention."""
    spelling = _spelling_rank(mention.lemma, word.lemma, any_case)
    if spelling is None or not tags_agree(mention.pos, word.pos):
        return None
    if mention[1:] == word[1:]:
        return spelling, True
    tag, its_tag = universal(mention.pos), universal(word.pos)
    gender, its_gender = universal_gender(mention.gender), universal_gender(word.gender)
    if _conflict(gender, its_gender) or _conflict(mention.id, word.id):
        return None
    if (tag, gender, mention.id) == (its_tag, its_gender, word.id):
        return spelling, True
    return (
        spelling,
        False,
        bool(mention.id and word.id),
        bool(tag) and tag == its_tag,
        bool(gender and its_gender),
    )


def _conflict(first: str, second: str) -> bool:
    return bool(first and second) and first != second


def _spelling_rank(first: str, second: str, any_case: bool) -> int | None:
    """For two lemmas with one loose spelling: 2 if equal, 1 if but for stress, 0 for case."""
    if first == second:
        return 2
    first, second = (unicodedata.normalize("NFC", each) for each in (first, second))
    if first == second:
        return 2
    bare, other_bare = without_stress(first), without_stress(second)
    if bare != first and other_bare != second and first.casefold() != second.casefold():
        return None  # Both are marked, on different syllables: two words.
    if bare == other_bare:
        return 1
    spaced = (each.replace("_", " ") for each in (bare, other_bare))
    return 0 if any_case and differ_only_in_case(*spaced) else None
