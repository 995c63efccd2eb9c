"""Lists of segmented words: SIGMORPHON's ``un @@kind @@ness``, or one's own ``un-kind-ness``."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import permutations
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, Grid, chosen_grids, grids
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.parsing import segmentation
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format, mostly
from derigraph.formats.parsing.roots import Morphs, RootFinder
from derigraph.formats.parsing.segmentation import ROOT, Analysis
from derigraph.formats.parsing.tags import COMMON
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import universal_gender
from derigraph.model.progress import notify

_SIGMORPHON: Final = "@@"
_SEPARATORS: Final = (_SIGMORPHON, "+", "|", "·", "/", "=", "-", ".", " ")
"""In the order in which they are tried: a word may itself have a hyphen or a space."""
_ANALYSIS_HEADER: Final = re.compile(r".*(?:segment|morph|analys|split|structure|parse).*", re.I)
_WORD_HEADER: Final = re.compile(r"(?:word|lemma|lexeme|form|item|token)\W?(?:s|forms?)?", re.I)
_TAG_HEADER: Final = re.compile(r"u?pos|part.of.speech|tag|category|word.class", re.I)
_PROCESSES: Final = re.compile("[01]{3}")
"""SIGMORPHON's third column: whether a word is inflected, derived, and a compound."""
_WIDEST: Final = 8
"""The words and their analyses are sought in this many columns."""
_DEEPEST: Final = 4


class _Columns(NamedTuple):
    word: int | None
    """None in a bare list, where the morphs spell the word."""
    analysis: int
    separator: str
    header: Cells
    tag: int | None = None
    processes: int | None = None


class _SegmentedWord(NamedTuple):
    morphs: Morphs
    is_compound: bool | None


def _columns(grid: Grid) -> _Columns | None:
    """The columns of words and analyses, by their content. A header must not contradict that."""
    rows = [row for row in grid.sample if not is_comment(row[0])]
    top = next((at for at, row in enumerate(rows[:5]) if _is_header(row)), None)
    header, rows = ([], rows) if top is None else (rows[top], rows[top + 1 :])
    if not rows or grid.delimiter == " ":
        return None
    width = min(Counter(map(len, rows)).most_common(1)[0][0], _WIDEST)
    cells = [[_cell(row, at) for row in rows] for at in range(width)]
    tags = (at for at in range(width) if _holds_tags(_cell(header, at), cells[at]))
    flags = (at for at in range(width) if mostly(cells[at], _PROCESSES.fullmatch))
    found = _Columns(None, 0, "", header, next(tags, None), next(flags, None))
    for word, analysis in permutations(range(width), 2):
        named = not header or _ANALYSIS_HEADER.fullmatch(_cell(header, analysis))
        if named and (separator := _separator(cells[analysis], cells[word])):
            processes = found.processes if separator == _SIGMORPHON else None
            return found._replace(
                word=word, analysis=analysis, separator=separator, processes=processes
            )
    is_bare = width == 1 or (width == 2 and found.tag == 1)
    separator = _bare_separator(cells[0]) if is_bare else None
    return found._replace(separator=separator, processes=None) if separator else None


def _is_header(row: Cells) -> bool:
    names = [
        any(name.fullmatch(cell) for name in (_WORD_HEADER, _ANALYSIS_HEADER, _TAG_HEADER))
        for cell in row
        if cell and len(cell) < 40 and not re.search(r"[-+@|]", cell)
    ]
    # The word "form" is segmented as "form", and "morphology" is a word too.
    if len(row) == 1:
        return re.fullmatch(r"words?|lemmas?|segment(?:ed|ation)|morph(?:eme)?s", row[0], re.I) is not None
    return len(names) > 1 and len(set(row)) > 1 and any(names) and not any(map(_has_digit, row))


def _has_digit(cell: str) -> bool:
    return cell[:1].isdecimal()


def _holds_tags(name: str, cells: Cells) -> bool:
    return bool(_TAG_HEADER.fullmatch(name)) if name else mostly(cells, COMMON.__contains__)


def _separator(analyses: Cells, words: Cells) -> str | None:
    """What cuts a good part of the analyses into pieces that spell their words, or nearly."""
    for separator in _SEPARATORS:
        cut = [
            (word, "".join(morphs))
            for word, analysis in zip(words, analyses, strict=True)
            if len(morphs := _split(analysis, separator)) > 1 and separator not in word
        ]
        if cut and 5 * len(cut) >= len(words):
            likeness = (SequenceMatcher(None, a[:60].lower(), b[:60].lower()) for a, b in cut)
            if sum(each.ratio() for each in likeness) >= 0.84 * len(cut):
                return separator
    return None


def _bare_separator(lines: Cells) -> str | None:
    """What cuts a good part of the lines, into pieces of which some recur."""
    if not mostly(lines, lambda line: not re.search(r"[\t,;<>{}\\_]", line)):
        return None
    for separator in _SEPARATORS[:-2]:
        words = {_split(line, separator) for line in lines}
        counts = Counter(morph for morphs in words for morph in set(morphs))
        is_cut = 5 * sum(len(morphs) > 1 for morphs in words) >= 2 * len(words)
        recurs = separator != "-" or max(counts.values(), default=0) > 1
        if is_cut and recurs and mostly(list(counts), lambda morph: morph.isalpha()):
            return separator
    return None


def _split(analysis: str, separator: str) -> Morphs:
    pieces = analysis.replace("\u2010", "-").replace("\u2013", "-").split(separator)
    return tuple(morph for piece in pieces if (morph := piece.strip(" -")))


def _cell(row: Cells, at: int | None) -> str:
    return row[at] if at is not None and at < len(row) else ""


def _read(source: Source, builder: Builder) -> None:
    if not (tables := chosen_grids(source, grids(source), _columns)):
        raise source.error(
            "found no column of segmented words",
            "Write a word a line, as in unkindness,un-kind-ness, with morphs that spell the word.",
        )
    for grid in tables:
        if columns := _columns(grid):
            builder.carried(_SegmentedList).read(_rows(source, grid, columns), columns)


def _rows(source: Source, grid: Grid, columns: _Columns) -> Iterator[Cells]:
    begun = not columns.header
    for row in grid.rows():
        if row == columns.header:
            begun = True
        elif is_comment(row[0]) and not _cell(row, columns.analysis or 1):
            continue
        elif not begun:
            source.note(Check.OUTSIDE_TABLE, excerpt(" ".join(row).strip()))
        elif columns.word is not None and not _cell(row, columns.word):
            source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
        else:
            yield row


class _SegmentedList:
    """The words of all a resource's files, since roots are told from affixes over the whole."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._words: dict[int, _SegmentedWord] = {}

    def read(self, rows: Iterator[Cells], columns: _Columns) -> None:
        source, inflected = self._builder.source, 0
        for row in rows:
            processes = _cell(row, columns.processes)
            if columns.processes is not None and not _PROCESSES.fullmatch(processes):
                cause = f"expected a word, its morphs and three digits: {excerpt(' | '.join(row))}"
                source.note(Check.MALFORMED, cause)
            elif processes.startswith("1"):
                inflected += 1
            else:
                self._add(row, columns, processes.endswith("1") if processes else None)
        self._report(columns, inflected)

    def finish(self) -> None:
        builder = self._builder
        finder = RootFinder(word.morphs for word in self._words.values())
        analyses: dict[int, Analysis] = {}
        for at, (morphs, is_compound) in self._words.items():
            analysis = finder.analysis(morphs, is_compound=is_compound)
            placed = segmentation.placed(builder.lexemes[at].lemma, analysis)
            builder.enrich(at, SourceLexeme("", morphs=placed))
            # A list that says which words are compounds is SIGMORPHON's, whose morphs are canonical.
            analyses[at] = finder.canonical(analysis) if is_compound is None else analysis
        by_spelling = {builder.lexemes[at].lemma: at for at in analyses}
        by_spelling = {lemma.casefold(): at for lemma, at in by_spelling.items()} | by_spelling
        expanded = {at: _expanded(each, analyses, by_spelling) for at, each in analyses.items()}
        segmentation.link_by_morphemes(builder, expanded, by_spelling)

    def _add(self, row: Cells, columns: _Columns, is_compound: bool | None) -> None:
        source, text = self._builder.source, _cell(row, columns.analysis)
        morphs = _split(text, columns.separator)
        limits.MORPHEMES.check(len(morphs), source.path, source.line)
        lemma = "".join(morphs) if columns.word is None else row[columns.word]
        if not lemma or re.search("[\t\n]", lemma):
            source.note(Check.MALFORMED, f"expected one word, not {excerpt(lemma or text)}")
            return
        lexeme = _lexeme(lemma, row, columns)
        word = self._builder.entry(lexeme)
        if morphs:
            self._words.setdefault(word, _SegmentedWord(morphs, is_compound))

    def _report(self, columns: _Columns, inflected: int) -> None:
        source = self._builder.source
        if columns.word is None and columns.separator == "-":
            assumed = "hyphens are taken to separate morphs; --format lemmas keeps them in the words"
            source.note(Check.ASSUMED, assumed)
        notify(f"{source.path} does not label its morphs, so each word's root is guessed.")
        if columns.processes is not None:
            notify(f"Left out of it: {inflected:,} words that it marks as inflected.")
        elif columns.separator == _SIGMORPHON:
            source.note(Check.ASSUMED, "inflected forms are not marked, so each counts as a lexeme")
        else:
            notify("Each of its words counts as a lexeme, inflected or not.")


def _lexeme(lemma: str, row: Cells, columns: _Columns) -> SourceLexeme:
    used = (columns.word, columns.analysis, columns.tag)
    misc: dict[str, object] = {
        name.lower(): int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 16 else cell
        for at, name in enumerate(columns.header)
        if name and at not in used and (cell := _cell(row, at))
    }
    gender = misc.pop("gender", None)
    if analysis := _cell(row, columns.analysis):
        misc[segmentation.SEGMENTATION] = analysis
    lexeme = COMMON.lexeme(lemma, _cell(row, columns.tag))
    feats = {"Gender": universal_gender(str(gender))} if gender else lexeme.feats
    return lexeme._replace(feats=feats, misc={**lexeme.misc, **misc})


def _expanded(
    analysis: Analysis, analyses: dict[int, Analysis], by_spelling: dict[str, int]
) -> Analysis:
    """*un focalize* as *un focal ize*, if the list cuts *focalize* further. Compounds stay."""
    for _ in range(_DEEPEST):
        roots = [at for at, morpheme in enumerate(analysis) if morpheme.type == ROOT]
        if len(roots) > 1 or (word := by_spelling.get(analysis[roots[0]].text)) is None:
            break
        if len(inner := analyses[word]) == 1 or analysis[roots[0]] in inner:
            break
        analysis = analysis[: roots[0]] + inner + analysis[roots[0] + 1 :]
    return analysis


FORMAT: Final = Format("segmented", lambda source: any(map(_columns, grids(source))), _read)
