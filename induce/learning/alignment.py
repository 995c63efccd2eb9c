"""What happens to a base on the way to its derived word, read off the two spellings."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import Final, NamedTuple

from rapidfuzz.distance import Prefix

from derigraph.induce.rules.definitions import spell
from derigraph.induce.rules.steps import Changes

MIN_STEM: Final = 2
"""Two words with fewer letters in common teach nothing."""
_COMMON_SWAP: Final = 20
_MAX_ALTERNATION: Final = 2
_MAX_AFTER: Final = 4
_FOLD_SHARE: Final = 0.4
_FOLD_SUPPORT: Final = 3


class Alternation(NamedTuple):
    """``old`` becomes ``new`` inside a stem, with ``after`` letters of the stem to follow."""

    old: str
    new: str
    after: int


class Edit(NamedTuple):
    """Take off ``start`` and ``ending``, change the stem, and add ``prefix`` and ``suffix``."""

    start: str
    ending: str
    alternation: Alternation | None
    prefix: str
    suffix: str

    @property
    def cost(self) -> int:
        inner = 1 + len(self.alternation.old + self.alternation.new) if self.alternation else 0
        return 2 * len(self.start) + len(self.ending + self.prefix + self.suffix) + inner


def align(pairs: Sequence[tuple[str, str]]) -> list[Edit | None]:
    """The edit from each base to its derived word; None if they share no stem.

    The shortest edit is taken, unless a swap of affixes is common enough to need no alternation.
    """
    options = [list(_edits(base, derived)) for base, derived in pairs]
    swaps = Counter(edit for edits in options for edit in edits if not edit.alternation)
    return [
        min(edits, key=lambda edit: (swaps[edit] < _COMMON_SWAP, edit.cost), default=None)
        for edits in options
    ]


def _edits(base: str, derived: str) -> Iterator[Edit]:
    if (at := derived.find(base)) >= 0:
        yield Edit("", "", None, derived[:at], derived[at + len(base) :])
        return
    start, at, size = SequenceMatcher(None, base, derived, autojunk=False).find_longest_match()
    if size >= MIN_STEM:
        yield Edit(base[:start], base[start + size :], None, derived[:at], derived[at + size :])
    for at in range(len(derived)):
        if at == 0 or derived[at] == base[0]:
            yield from _alternating(base, derived[:at], derived[at:])


def _alternating(base: str, prefix: str, rest: str) -> Iterator[Edit]:
    same = Prefix.similarity(base, rest)
    for cut, put in product(range(_MAX_ALTERNATION + 1), repeat=2):
        left, right = base[same + cut :], rest[same + put :]
        after = Prefix.similarity(left, right)
        if 0 < after <= _MAX_AFTER and same + after >= MIN_STEM:
            change = Alternation(base[same : same + cut], rest[same : same + put], after)
            yield Edit("", left[after:], change, prefix, right[after:])


def learn_folds(pairs: Sequence[tuple[str, str]]) -> Changes:
    """The marks that bases often lose in their derived words: stress and pitch, as a rule."""
    seen: Counter[str] = Counter()
    lost: Counter[str] = Counter()
    for base, derived in ((spell(base), spell(derived)) for base, derived in pairs):
        for at, letter in enumerate(base):
            if (plain := _unmarked(letter)) != letter:
                near = base[max(0, at - 1) : at]
                kept = near + letter in derived
                dropped = not kept and _unmarked(near) + plain in derived
                seen[letter] += kept or dropped
                lost[letter] += dropped
    return tuple(
        (letter, _unmarked(letter))
        for letter in sorted(lost)
        if lost[letter] >= max(_FOLD_SUPPORT, _FOLD_SHARE * seen[letter])
    )


def _unmarked(text: str) -> str:
    """Vowel signs of Indic scripts have no combining class, and so they stay."""
    letters = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters))
