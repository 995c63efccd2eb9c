"""The edit that turns a base into its derived word, found from the two spellings."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Final, NamedTuple

from rapidfuzz.distance import Prefix

from derigraph.induce.rules.definitions import spell
from derigraph.induce.rules.steps import Changes
from derigraph.model.spelling import longest_common_substring

MIN_STEM: Final = 2
"""No rule is learned from two words with fewer letters in common."""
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
    link: int | None = None
    """How many letters of ``suffix`` belong to the stem, if the example states its suffix."""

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


def with_stated_suffix(edit: Edit, derived: str, suffix: str) -> Edit:
    """The same edit, cut where the example says: *heilen* → *Heiler* drops -en and adds -er."""
    shared = len(suffix) - len(edit.suffix)
    if not suffix or not derived.endswith(suffix):
        return edit
    if shared <= 0:
        return edit._replace(link=-shared)
    change, stem = edit.alternation, len(derived) - len(edit.prefix + suffix)
    if stem < MIN_STEM or (change and change.after <= shared):
        return edit
    change = change and change._replace(after=change.after - shared)
    return Edit(edit.start, suffix[:shared] + edit.ending, change, edit.prefix, suffix, link=0)


def _edits(base: str, derived: str) -> Iterator[Edit]:
    if (at := derived.find(base)) >= 0:
        yield Edit("", "", None, derived[:at], derived[at + len(base) :])
        return
    start, at, size = longest_common_substring(base, derived)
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
