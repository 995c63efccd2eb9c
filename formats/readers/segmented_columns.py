"""Finding the columns of a list of segmented words, which may have no header."""

import re
from collections import Counter
from difflib import SequenceMatcher
from itertools import permutations
from statistics import median
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, Grid
from derigraph.formats.files.source import is_comment
from derigraph.formats.parsing.format import mostly
from derigraph.formats.parsing.roots import Morphs
from derigraph.formats.parsing.tags import COMMON
from derigraph.formats.tables.evidence import cell_at

SIGMORPHON: Final = "@@"
_SEPARATORS: Final = (SIGMORPHON, "+", "|", "·", "/", "=", "-", ".", " ")
"""In the order in which they are tried: a word may itself have a hyphen or a space."""
_ANALYSIS_HEADER: Final = re.compile(r".*(?:segment|morph|analys|split|structure|parse).*", re.I)
_WORD_HEADER: Final = re.compile(r"(?:word|lemma|lexeme|form|item|token)\W?(?:s|forms?)?", re.I)
_LONE_HEADER: Final = re.compile(r"words?|lemmas?|segment(?:ed|ation)|morph(?:eme)?s", re.I)
_TAG_HEADER: Final = re.compile(r"u?pos|part.of.speech|tag|category|word.class", re.I)
PROCESSES: Final = re.compile("[01]{3}")
"""SIGMORPHON's third column: whether a word is inflected, derived, and a compound."""
_LEAST_LIKENESS: Final = 0.84
"""How alike words and their joined morphs typically are. *happy-ness* is 0.89."""
_WIDEST: Final = 8
"""The words and their analyses are sought in this many columns."""


class SegmentedColumns(NamedTuple):
    """Where a list has its words, their analyses and tags, and what separates the morphs."""

    word: int | None
    """None in a bare list, where the morphs spell the word."""
    analysis: int
    separator: str
    header: Cells
    tag: int | None = None
    processes: int | None = None

    @property
    def may_be_hyphenated_words(self) -> bool:
        """Whether the list could as well be one of words such as *e-mail*."""
        return self.word is None and self.separator == "-"


def find_columns(grid: Grid) -> SegmentedColumns | None:
    """The columns of words and analyses, by their content. A header must not contradict that."""
    rows = [row for row in grid.sample if not is_comment(row[0])]
    top = next((at for at, row in enumerate(rows[:5]) if _is_header(row)), None)
    header, rows = ([], rows) if top is None else (rows[top], rows[top + 1 :])
    if not rows or grid.delimiter == " ":
        return None
    width = min(Counter(map(len, rows)).most_common(1)[0][0], _WIDEST)
    cells = [[cell_at(row, at) for row in rows] for at in range(width)]
    tags = (at for at in range(width) if _holds_tags(cell_at(header, at), cells[at]))
    flags = (at for at in range(width) if mostly(cells[at], PROCESSES.fullmatch))
    found = SegmentedColumns(None, 0, "", header, next(tags, None), next(flags, None))
    # With no header, the two must come first: later columns of other formats repeat the lemma.
    places = [
        at for at in range(width) if at not in (found.tag, found.processes) and any(cells[at])
    ]
    for word, analysis in permutations(places if header else places[:2], 2):
        named = not header or _ANALYSIS_HEADER.fullmatch(cell_at(header, analysis))
        if header and any(map(_WORD_HEADER.fullmatch, header)):
            named = named and _WORD_HEADER.fullmatch(cell_at(header, word))
        if named and (separator := _separator(cells[analysis], cells[word])):
            processes = found.processes if separator == SIGMORPHON else None
            return found._replace(
                word=word, analysis=analysis, separator=separator, processes=processes
            )
    is_bare = width == 1 or (width == 2 and found.tag == 1)
    is_bare = is_bare and not cell_at(header, 0).lower().startswith(("lemma", "lexeme"))
    separator = _bare_separator(cells[0]) if is_bare else None
    return found._replace(separator=separator, processes=None) if separator else None


def _is_header(row: Cells) -> bool:
    """Whether a row names its columns. "form, form" is a word and its analysis."""
    if len(row) == 1:
        return _LONE_HEADER.fullmatch(row[0]) is not None
    names = [cell for cell in row if re.fullmatch(r"[^\W\d][\w ]{0,40}", cell)]
    is_known = any(
        _ANALYSIS_HEADER.fullmatch(name) or _WORD_HEADER.fullmatch(name) for name in names
    )
    return is_known and len(names) > 1 and len({n.replace(" ", "") for n in names}) == len(names)


def _holds_tags(name: str, cells: Cells) -> bool:
    return bool(_TAG_HEADER.fullmatch(name)) if name else mostly(cells, COMMON.__contains__)


def _separator(analyses: Cells, words: Cells) -> str | None:
    """What cuts a good part of the analyses into pieces that spell their words, or nearly."""
    if any(f" {SIGMORPHON}" in analysis for analysis in analyses):
        return SIGMORPHON
    for separator in _SEPARATORS:
        cut, whole = [], []
        for word, analysis in zip(words, analyses, strict=True):
            morphs = split_morphs(analysis.lower(), separator)
            if len(morphs) == 1:
                whole.append(morphs[0] == word.lower())
            elif morphs and separator not in word:
                cut.append(SequenceMatcher(None, word.lower()[:60], "".join(morphs)[:60]))
        # In a table of bases and derivatives, the words with no hyphen differ too.
        if not cut or 5 * len(cut) < len(words) or (whole and not mostly(whole, bool)):
            continue
        if median(each.ratio() for each in cut) >= _LEAST_LIKENESS:
            return separator
    return None


def _bare_separator(lines: Cells) -> str | None:
    """What cuts a good part of the lines, into pieces of which some recur."""
    if not mostly(lines, lambda line: not re.search(r"[\t,;<>{}\\_]", line)):
        return None
    for separator in _SEPARATORS[:-2]:
        words = {split_morphs(line, separator) for line in lines}
        counts = Counter(morph for morphs in words for morph in set(morphs))
        is_cut = 5 * sum(len(morphs) > 1 for morphs in words) >= 2 * len(words)
        recurs = separator != "-" or max(counts.values(), default=0) > 1
        if is_cut and recurs and mostly(list(counts), lambda morph: morph.isalpha()):
            return separator
    return None


def split_morphs(analysis: str, separator: str) -> Morphs:
    """The morphs of one analysis."""
    pieces = analysis.replace("\u2010", "-").replace("\u2013", "-").split(separator)
    return tuple(morph for piece in pieces if (morph := piece.strip(" -")))
