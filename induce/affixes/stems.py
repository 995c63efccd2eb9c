"""Finding the stem that a word shares with its base, across a change of vowel.

*Haus* and *Häuschen* share ``haus``/``häus``; *binden* and *Verbund* share ``bind``/``bund``.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Final, NamedTuple, TypeAlias

from rapidfuzz.distance import LCSseq, Postfix, Prefix

from derigraph.induce.affixes.letters import (
    VOWELS,
    count_vowels,
    for_all,
    is_vowel,
    without_diacritics,
)
from derigraph.model.substrings import longest_common_substring

_LONGEST_ENDING: Final = 3
"""If no more than this is left of the base, no better stem is sought elsewhere in the word."""
_SHORTEST_INNER_STEM: Final = 3
"""Fewer letters from the middle of the base are shared by chance."""
_LONG_BASE: Final = 8
"""A longer base must share three letters with its word, and a shorter one two."""
_LONGEST_VOWEL: Final = 2
_VOWELS: Final = "".join(sorted(VOWELS))
_USUAL_ENDING: Final = 3
"""An ending that this many bases drop is an ending, even where it looks like a change of vowel."""
_LONGEST_WORD: Final = 200
"""The search is quadratic, so that a longer lemma is only matched from its first letter."""


class SharedStem(NamedTuple):
    """A base and a word, each in three parts: (, happ, y) and (un, happ, iness)."""

    base_head: str
    base_stem: str
    ending: str
    head: str
    stem: str
    added: str

    @property
    def base(self) -> str:
        return self.base_head + self.base_stem + self.ending

    @property
    def new_head(self) -> str:
        """What the word adds before the stem: ``ge`` in *aufmachen* → *aufgemacht*."""
        return self.head.removeprefix(self.base_head)

    @property
    def change(self) -> str:
        """What differs between the two forms of the stem: ``a>ä`` for *haus* and *häus*."""
        old, new = self.base_stem, self.stem
        if old == new:
            return ""
        old, new = old.replace("-", " "), new.replace("-", " ")
        if len(old) == len(new):
            return " ".join(f"{a}>{b}" for a, b in zip(old, new, strict=True) if a != b)
        head = Prefix.similarity(old, new)
        tail = Postfix.similarity(old[head:], new[head:])
        return f"{old[head : len(old) - tail]}>{new[head : len(new) - tail]}"


_Span: TypeAlias = tuple[int, int, int, int]
"""The start and end of the stem in the base, and its start and end in the word."""


def find_stems(pairs: Sequence[tuple[str, str]]) -> list[SharedStem | None]:
    """The stem of each base and word, or None where they have too little in common."""
    bare = for_all(without_diacritics, chain.from_iterable(pairs))
    found = list(map(_find_stem, bare[::2], bare[1::2]))
    endings = Counter(
        base[stems[0][1] :]
        for (base, _), stems in zip(pairs, found, strict=True)
        if stems and stems[0] is stems[1]
    )

    def choose(base: str, word: str, exact: _Span, extended: _Span) -> SharedStem:
        # Italian cant-are → cant-ore changes its ending, whereas sing → song changes its stem.
        changes_ending = (
            exact is not extended
            and endings[base[exact[1] :]] >= _USUAL_ENDING
            and count_vowels(base[exact[0] : exact[1]])
        )
        base_start, base_end, start, end = exact if changes_ending else extended
        # A last vowel that differs is no part of the stem: the é of marcher → marché is a suffix.
        if end - start > 1 and base[base_end - 1] != word[end - 1] and is_vowel(word[end - 1]):
            base_end, end = base_end - 1, end - 1
        return SharedStem(
            base[:base_start],
            base[base_start:base_end],
            base[base_end:],
            word[:start],
            word[start:end],
            word[end:],
        )

    return [stems and choose(*pair, *stems) for pair, stems in zip(pairs, found, strict=True)]


def _find_stem(base: str, word: str) -> tuple[_Span, _Span] | None:
    """The stem up to the first changed vowel, and beyond it. Without one they are one object."""
    if base and (start := word.find(base)) >= 0:
        if start and word.endswith(base):
            start = len(word) - len(base)
        whole = 0, len(base), start, start + len(base)
        return whole, whole
    exact, extended, letters = _match(base, 0, word, 0)
    is_clear = letters > _LONGEST_ENDING >= len(base) - extended[1]
    if not is_clear and base and max(len(base), len(word)) <= _LONGEST_WORD:
        start = 0
        while (start := word.find(base[0], start + 1, len(word) - letters)) > 0:
            if (other := _match(base, 0, word, start))[2] > letters:
                exact, extended, letters = other
        if len(base) - extended[1] > _LONGEST_ENDING and LCSseq.similarity(base, word) > letters:
            base_start, start, size = longest_common_substring(base, word)
            if size > letters and size >= _SHORTEST_INNER_STEM:
                exact, extended, letters = _match(base, base_start, word, start)
    shortest = 1 if len(base) <= 2 else 2 if len(base) <= _LONG_BASE else 3
    return (exact, extended) if letters >= shortest else None


def _match(base: str, base_start: int, word: str, start: int) -> tuple[_Span, _Span, int]:
    """The stem from these places, without and with one change of vowel; and the equal letters."""
    size = Prefix.similarity(base[base_start:], word[start:])
    base_end, end = base_start + size, start + size
    exact = base_start, base_end, start, end
    base_rest, rest = base[base_end:].lstrip(_VOWELS), word[end:].lstrip(_VOWELS)
    if not base_rest or base_rest[:1] != rest[:1]:
        return exact, exact, size
    more = Prefix.similarity(base_rest, rest)
    in_base, in_word = len(base) - len(base_rest), len(word) - len(rest)
    # A vowel that only the word has may be a prefix, or the start of a suffix (real → realize).
    is_inserted = in_base == base_end and not (size and base[in_base - 1] in VOWELS)
    if (
        max(in_base - base_end, in_word - end) > _LONGEST_VOWEL
        or (is_inserted and not 0 < size <= _LONGEST_ENDING)
        or (not size and (in_word == start or more < 2))
    ):
        return exact, exact, size
    return exact, (base_start, in_base + more, start, in_word + more), size + more
