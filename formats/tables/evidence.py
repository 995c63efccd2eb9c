"""What cells show of their meaning: whether they are words or tags, and which words are kin."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import combinations, islice
from typing import Final, TypeVar

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.headers import folded
from derigraph.formats.cells.values import is_placeholder
from derigraph.formats.parsing.tags import SUFFIXED
from derigraph.model.pos import UNIVERSAL_TAGS, universal_in_any_language

T = TypeVar("T")

_COMPARED: Final = 60
"""How many letters of a cell are compared."""
_VOWELS: Final = "aeiouаеиоуыэюя"
_SAMPLED: Final = 2_000
_TAG_PAIR: Final = re.compile(r"(\w{1,12}?\.?) ?(?:-*>|→|:|-to-| to |_to_|[-2_]) ?(\w{1,12}\.?)")
_INLINE_TAG: Final = re.compile(
    r"(.*?\S)(?: ?\(([^()]{1,14})\)| ?\[([^][]{1,14})\]|[_/#.](\w{1,6}))"
)


def share(items: Iterable[T], holds: Callable[[T], object]) -> float:
    """The share of items of which something holds; 0 if there are none."""
    results = [bool(holds(item)) for item in items]
    return sum(results) / len(results) if results else 0


def spread(items: Sequence[T]) -> Sequence[T]:
    """A sample from all along a long sequence, or the whole of a short one."""
    return items[:: len(items) // _SAMPLED + 1]


def cell_at(row: Cells, at: int | None) -> str:
    """A cell, or nothing if there is no such column."""
    return row[at] if at is not None and at < len(row) else ""


def values(rows: Sequence[Cells], at: int) -> list[str]:
    """The cells of a column that say something."""
    return [cell for row in rows if (cell := cell_at(row, at)) and not is_placeholder(cell)]


def pairs(rows: Sequence[Cells], one: int, other: int) -> list[tuple[str, str]]:
    """The words of two columns, from the rows in which both have one."""
    both = ((cell_at(row, one), cell_at(row, other)) for row in rows)
    return [
        (without_tag(first), without_tag(second))
        for first, second in both
        if first and second and not is_placeholder(first) and not is_placeholder(second)
    ]


def is_tag(cell: str) -> bool:
    """Whether this is a part of speech in any spelling that is known."""
    return cell in SUFFIXED.meanings or universal_in_any_language(cell) in UNIVERSAL_TAGS


def tag_pair(cell: str) -> tuple[str, str] | None:
    """The two tags of ``V>N``, ``V:N`` or ``verb to noun``."""
    found = _TAG_PAIR.fullmatch(cell)
    return (found[1], found[2]) if found and is_tag(found[1]) and is_tag(found[2]) else None


def inline_tag(cell: str) -> tuple[str, str] | None:
    """The lemma and tag of ``walk_V``, ``walk (verb)``, ``walk/V`` or ``walk.v``."""
    found = _INLINE_TAG.fullmatch(cell) if len(cell) < 4 * _COMPARED else None
    return (found[1], tag) if found and is_tag(tag := found[found.lastindex or 0]) else None


def without_tag(cell: str) -> str:
    """The lemma of a cell that may end in a tag."""
    return (inline_tag(cell) or (cell,))[0]


def holds_tags(rows: Sequence[Cells], at: int) -> bool:
    """Whether a column holds parts of speech."""
    return share(values(rows, at), lambda cell: is_tag(cell) or tag_pair(cell)) >= 0.8


def holds_words(rows: Sequence[Cells], at: int) -> bool:
    """Whether a column holds words, rather than tags, numbers or yes and no."""
    is_word = share(values(rows, at), _may_be_word)
    return is_word >= 0.5 and not holds_tags(rows, at)


def _may_be_word(cell: str) -> bool:
    return (
        any(map(str.isalpha, cell))
        and ": " not in cell
        and cell.lower() not in ("yes", "true", "y", "n")
    )


def are_kin(one: str, other: str) -> bool:
    """Whether two words have enough spelling in common to be of one family.

    They share three letters in a row or their first two; or their consonants, as in ablaut.
    """
    if one in other or other in one:
        return True
    short, long = sorted((folded(one[:_COMPARED]), folded(other[:_COMPARED])), key=len)
    if short[:2] == long[:2] or short in long:
        return True
    if any(short[at : at + 3] in long for at in range(len(short) - 2)):
        return True
    letters, rest = [each for each in short if each.isalpha() and each not in _VOWELS], iter(long)
    return len(letters) > 2 and all(letter in rest for letter in letters)


def kinship(rows: Sequence[Cells], one: int, other: int) -> float:
    """The share of rows in which two columns hold words of one family."""
    if not (holds_words(rows, one) and holds_words(rows, other)):
        return 0
    return share(pairs(rows, one, other), lambda pair: are_kin(*pair))


def hold_kin(rows: Sequence[Cells], one: int, other: int) -> bool:
    """Whether two columns mostly hold words of one family, and are no copies of each other."""
    return kinship(rows, one, other) >= 0.5 and any(a != b for a, b in pairs(rows, one, other))


def lengthening(rows: Sequence[Cells], one: int, other: int) -> float:
    """Of the rows whose two words differ in length, the share in which the second is longer."""
    unequal = ((a, b) for a, b in pairs(rows, one, other) if len(a) != len(b))
    return share(unequal, lambda pair: len(pair[1]) > len(pair[0]))


def make_up(bases: Sequence[str], word: str) -> bool:
    """Whether each base is spelt in a different part of the word, as in a compound.

    *sun* and *dial* make up *sundial*. *unkind* and *kindness* overlap in *unkindness*.
    """
    spans = []
    for base in islice(bases, 10):
        letters = folded(base[:_COMPARED])
        match = SequenceMatcher(None, folded(word[:_COMPARED]), letters).find_longest_match()
        if match.size < min(2, len(letters)) or 3 * match.size < len(letters):
            return False
        spans.append(set(range(match.a, match.a + match.size)))
    return all(len(one & other) <= 1 for one, other in combinations(spans, 2))
