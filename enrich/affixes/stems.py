"""Finding the stem that a word shares with its base, across a change of vowel.

*Haus* and *Häuschen* share ``haus``/``häus``; *binden* and *Verbund* share ``bind``/``bund``.
"""

from itertools import chain
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.distance import LCSseq, Postfix, Prefix

from derigraph.enrich.affixes.cuts import CONTEXT, Junction
from derigraph.enrich.affixes.letters import VOWELS, count_vowels, is_vowel, without_diacritics
from derigraph.model.arrow.categorical import Categorical, Ints, combine
from derigraph.model.arrow.packed import BATCH, positions
from derigraph.model.arrow.texts import Letters, as_lines
from derigraph.model.spelling import longest_common_substring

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


class Head(NamedTuple):
    """What stands before the stem: ``auf`` and ``aufge`` in *aufmachen* → *aufgemacht*."""

    of_base: str
    of_word: str
    following: str
    """The first letter of the word's stem."""

    @property
    def new(self) -> str:
        """What the word adds there: ``ge``."""
        return self.of_word.removeprefix(self.of_base)


class Stems(NamedTuple):
    """For each word, what surrounds the stem that it shares with its base."""

    heads: Categorical[Head]
    junctions: Categorical[Junction]
    changes: Categorical[str]
    """What differs between the two forms of the stem: ``a>ä`` for *haus* and *häus*."""
    ends: Categorical[int]
    """Where the stem ends in the word."""

    def take(self, rows: Ints) -> "Stems":
        """Those of some words."""
        return Stems._make(column.take(rows) for column in self)


_Span: TypeAlias = tuple[int, int, int, int]
"""The start and end of the stem in the base, and its start and end in the word."""
_NO_STEM: Final = (0, 0, 0, 0), (0, 0, 0, 0)


def find_stems(bases: pa.Array, words: pa.Array) -> tuple[Ints, Stems]:
    """The positions of the words that have enough in common with their bases, and their stems."""
    found = np.empty((len(words), 2, 4), np.int64)
    for at in range(0, len(words), BATCH):
        bare = (without_diacritics(as_lines(each[at : at + BATCH])) for each in (bases, words))
        spans = chain.from_iterable(map(_find_stem, *(text.split("\n") for text in bare)))
        found[at : at + BATCH].flat[:] = np.fromiter(chain.from_iterable(spans), np.int64)
    related = np.flatnonzero(found.any(axis=(1, 2)))
    base, word = Letters(bases.take(related)), Letters(words.take(related))
    base_start, base_end, start, end = _chosen(base, word, found[related, 0].T, found[related, 1].T)

    def joined(kind: type[Head | Junction], *parts: pa.Array) -> Categorical[Any]:
        lines = Categorical.of_array(pc.binary_join_element_wise(*parts, "\n"))
        return Categorical([kind._make(line.split("\n")) for line in lines.values], lines.codes)

    heads = base.between(0, base_start), word.between(0, start), word.between(start, start + 1)
    context = word.between(np.maximum(start, end - CONTEXT), end)
    tails = context, base.between(base_end, base.lengths), word.between(end, word.lengths)
    changes = _changes(base.between(base_start, base_end), word.between(start, end))
    return related, Stems(
        joined(Head, *heads), joined(Junction, *tails), changes, Categorical.of_array(end)
    )


def _chosen(base: Letters, word: Letters, exact: Ints, extended: Ints) -> Ints:
    """One of each word's two spans. Each argument and the result have a row for each bound."""
    is_extended = (exact != extended).any(axis=0)
    endings = Categorical.of_array(base.between(exact[1], base.lengths))
    uses = np.bincount(endings.codes[~is_extended], minlength=len(endings.values))
    # Italian cant-are → cant-ore changes its ending, whereas sing → song changes its stem.
    rows = np.flatnonzero(is_extended & (uses[endings.codes] >= _USUAL_ENDING))
    rows = rows[Categorical.of_array(base.between(*exact[:2]).take(rows)).test(count_vowels)]
    spans = extended.copy()
    spans[:, rows] = exact[:, rows]
    # A last vowel that differs is no part of the stem: the é of marcher → marché is a suffix.
    _, base_end, start, end = spans
    last = word.between(end - 1, end)
    differs = np.asarray(pc.not_equal(last, base.between(base_end - 1, base_end)))
    spans[1::2] -= (end - start > 1) & differs & Categorical.of_array(last).test(is_vowel)
    return spans


def _changes(old: pa.Array, new: pa.Array) -> Categorical[str]:
    rows = positions(pc.not_equal(old, new))
    changes = combine(_change, *(Categorical.of_array(each.take(rows)) for each in (old, new)))
    return Categorical.repeat("", len(old)).replaced(rows, changes)


def _change(old: str, new: str) -> str:
    old, new = old.replace("-", " "), new.replace("-", " ")
    if len(old) == len(new):
        return " ".join(f"{a}>{b}" for a, b in zip(old, new, strict=True) if a != b)
    head = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[head:], new[head:])
    return f"{old[head : len(old) - tail]}>{new[head : len(new) - tail]}"


def _find_stem(base: str, word: str) -> tuple[_Span, _Span]:
    """The stem up to the first changed vowel, and beyond it."""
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
    return (exact, extended) if letters >= shortest else _NO_STEM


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
