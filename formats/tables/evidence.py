"""What a column's cells show: whether they are words, tags or numbers, and how they are spelt."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import combinations, islice
from typing import Final, TypeVar

from derigraph.formats.cells.grid import Cells, cell_at
from derigraph.formats.cells.headers import folded, is_usual, names_a_column, squeezed
from derigraph.formats.cells.values import is_placeholder, parse_number
from derigraph.formats.tables.tags import is_tag, tag_pair, without_tag

T = TypeVar("T")
Rows = Sequence[Cells]

SAMPLED: Final = 1_000
"""How many cells of a column are looked at."""
_COMPARED: Final = 60
"""How many letters of a cell are compared."""
_VOWELS: Final = "aeiouаеиоуыэюя"
_YES_OR_NO: Final = ("yes", "no", "true", "false", "y", "n")
_MORPH_LABEL: Final = re.compile(r"\[\w*\]|<\w*>|:[A-Z]+")
_WORD_LABEL: Final = re.compile(
    r"\d$|(?:^|[ _])(?:word|lemma|form)s?(?:$|[ _])|^(?:masculine|feminine|(?:im)?perfective"
    r"|(?:in)?transitive|causative|positive|negative|infinitive|simple|complex)$",
    re.IGNORECASE,
)
"""Names such as ``w1`` and ``perfective``, which share spelling as the words below them do."""


def share(items: Iterable[T], holds: Callable[[T], object]) -> float:
    """The share of the first items of which something holds; 0 if there are none."""
    results = [bool(holds(item)) for item in islice(items, SAMPLED)]
    return sum(results) / len(results) if results else 0


def values(rows: Rows, at: int) -> list[str]:
    """The first cells of a column that say something."""
    cells = (cell for row in rows if (cell := cell_at(row, at)) and not is_placeholder(cell))
    return list(islice(cells, SAMPLED))


def pairs(rows: Rows, one: int, other: int) -> list[tuple[str, str]]:
    """The words of two columns, from the first rows in which both have one."""
    both = ((cell_at(row, one), cell_at(row, other)) for row in rows)
    filled = (pair for pair in both if all(pair) and not any(map(is_placeholder, pair)))
    return [(without_tag(first), without_tag(second)) for first, second in islice(filled, SAMPLED)]


def holds_tags(rows: Rows, at: int) -> bool:
    """Whether a column holds parts of speech."""
    return share(values(rows, at), lambda cell: is_tag(cell) or tag_pair(cell)) >= 0.8


def holds_tag_pairs(rows: Rows, at: int) -> bool:
    """Whether a column tags both words of a row, as ``V>N`` does."""
    return share(values(rows, at), tag_pair) >= 0.8


def holds_numbers(rows: Rows, at: int) -> bool:
    """Whether most of a column's cells are numbers."""
    return share(values(rows, at), lambda cell: parse_number(cell) is not None) > 0.5


def holds_words(rows: Rows, at: int) -> bool:
    """Whether a column holds words, rather than tags, numbers or yes and no."""

    def may_be_word(cell: str) -> bool:
        return any(map(str.isalpha, cell)) and ": " not in cell and cell.lower() not in _YES_OR_NO

    return share(values(rows, at), may_be_word) >= 0.5 and not holds_tags(rows, at)


def has_header(rows: Rows, words: Sequence[int]) -> bool:
    """Whether the first row differs from the others, whose words stand at these places."""
    first, below = rows[0], rows[1:]
    names = [name for at in words if (name := cell_at(first, at))]
    cells = [cell for at in words for cell in values(below, at)]
    for at, name in enumerate(first):
        is_odd = holds_numbers(below, at) or (holds_tags(below, at) and not name.isupper())
        if is_odd and holds_words([first], at) and name not in values(below, at):
            return True
    if sum(map(names_a_column, first)) > 1:
        return True
    if not names or share(cells, _WORD_LABEL.search) > 0.5:
        return False
    # A count beside it makes "a" the first word of a frequency list, and no column of adjectives.
    is_counted = any(
        holds_numbers([first], at) and holds_numbers(below, at) for at in range(len(first))
    )
    if is_counted and not any(map(_WORD_LABEL.search, names)):
        return False
    if all(_WORD_LABEL.search(name) or is_usual(name) for name in names):
        return True
    if all(name[0].isupper() for name in names) and share(cells, str.islower) > 0.95:
        return True
    alike = (pair for pair in combinations(words[:5], 2) if may_hold_relatives(below, *pair))
    return any(pairs([first], *p) and not hold_alike_words([first], *p) for p in islice(alike, 1))


def are_alike(one: str, other: str) -> bool:
    """Whether two words have enough spelling in common to be of one family.

    They share three letters in a row or their first two; or their consonants, as in ablaut.
    """
    short, long = sorted((folded(one[:_COMPARED]), folded(other[:_COMPARED])), key=len)
    if short[:2] == long[:2] or short in long:
        return True
    if any(short[at : at + 3] in long for at in range(len(short) - 2)):
        return True
    letters, rest = [each for each in short if each.isalpha() and each not in _VOWELS], iter(long)
    return len(letters) > 2 and all(letter in rest for letter in letters)


def is_built_on(base: str, word: str) -> bool:
    """Whether a longer word holds most of the base, as *primarily* holds *primary*."""
    stem = folded(base[: max(3, len(base) - 2)])
    return len(word) > len(base) and stem in folded(word)


def hold_alike_words(rows: Rows, one: int, other: int) -> bool:
    """Whether the words of two columns are spelt alike in most rows."""
    are_words = holds_words(rows, one) and holds_words(rows, other)
    return are_words and share(pairs(rows, one, other), lambda pair: are_alike(*pair)) > 0.5


def may_hold_relatives(rows: Rows, one: int, other: int) -> bool:
    """Whether two columns hold alike words, and neither just repeats or segments the other."""
    is_same = copies(rows, one, other) or segments(rows, one, other) or segments(rows, other, one)
    return not is_same and hold_alike_words(rows, one, other)


def copies(rows: Rows, one: int, other: int) -> bool:
    """Whether two columns hold the same words, but for their case and punctuation."""
    return share(pairs(rows, one, other), lambda pair: squeezed(pair[0]) == squeezed(pair[1])) > 0.8


def extends(rows: Rows, one: int, other: int) -> bool:
    """Whether most words of the other column are those of the first, with more."""
    return share(pairs(rows, one, other), lambda pair: pair[0] in pair[1] != pair[0]) > 0.6


def segments(rows: Rows, word: int, other: int) -> bool:
    """Whether the other column cuts the words into morphs, which nearly spell them: happy-ness."""

    def is_cut(pair: tuple[str, str]) -> bool:
        whole, joined = squeezed(pair[0][:_COMPARED]), squeezed(_MORPH_LABEL.sub("", pair[1]))
        has_marks = len(re.findall(r"[\W_]", pair[1])) > len(re.findall(r"[\W_]", pair[0]))
        is_near = has_marks and abs(len(whole) - len(joined)) <= 1
        return is_near and SequenceMatcher(None, whole, joined).ratio() > 0.7

    return share((pair for pair in pairs(rows, word, other) if pair[0] != pair[1]), is_cut) > 0.6


def lengthening(rows: Rows, one: int, other: int) -> float:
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
