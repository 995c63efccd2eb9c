"""Lists of segmented words: SIGMORPHON's ``un @@kind @@ness``, or one's own ``un-kind-ness``."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, Grid, chosen_grids, grids
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.parsing import segmentation
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.roots import Morphs, RootFinder
from derigraph.formats.parsing.segmentation import ROOT, Analysis
from derigraph.formats.parsing.tags import COMMON
from derigraph.formats.readers import lemmas, own_table
from derigraph.formats.readers.segmented_columns import (
    PROCESSES,
    SIGMORPHON,
    SegmentedColumns,
    find_columns,
    split_morphs,
)
from derigraph.formats.tables.evidence import cell_at
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import universal_gender
from derigraph.output.progress import notify

_DEEPEST: Final = 4
"""How often a root is replaced by the morphemes of its own entry."""


class _SegmentedWord(NamedTuple):
    morphs: Morphs
    is_compound: bool | None


def _recognise(source: Source) -> bool:
    # A file that is named for a part of speech, such as nouns.txt, lists lemmas.
    return any(
        not (columns.may_be_hyphenated_words and lemmas.FORMAT.recognise(source))
        for columns in filter(None, map(find_columns, grids(source)))
    )


def _read(source: Source, builder: Builder) -> None:
    if not (tables := chosen_grids(source, grids(source), find_columns)):
        raise source.error(
            "found no column of segmented words",
            "Write a word a line, as in unkindness,un-kind-ness, with morphs that spell the word.",
        )
    for grid in tables:
        columns = find_columns(grid)
        if columns and columns.may_be_hyphenated_words and not builder.expects_relations:
            (own_table.WORDS if columns.header else lemmas.FORMAT).read(source, builder)
            return
        if columns:
            builder.carried(_SegmentedList).read(_rows(source, grid, columns), columns)


def _rows(source: Source, grid: Grid, columns: SegmentedColumns) -> Iterator[Cells]:
    begun = False
    for row in grid.rows():
        is_title = bool(columns.header) or (columns.word is not None and sum(map(bool, row)) == 1)
        if row == columns.header:
            begun = True
        elif is_comment(row[0]) and not cell_at(row, columns.analysis or 1):
            continue
        elif is_title and not begun:
            source.note(Check.OUTSIDE_TABLE, excerpt(" ".join(row).strip()))
        elif columns.word is not None and not cell_at(row, columns.word):
            source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
        else:
            begun = True
            yield row


class _SegmentedList:
    """The words of all a resource's files, since roots are told from affixes over the whole."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._words: dict[int, _SegmentedWord] = {}

    def read(self, rows: Iterator[Cells], columns: SegmentedColumns) -> None:
        source, inflected = self._builder.source, 0
        for row in rows:
            processes = cell_at(row, columns.processes)
            if columns.processes is not None and not PROCESSES.fullmatch(processes):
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
            located = segmentation.locate_morphs(builder.lexemes[at].lemma, analysis)
            builder.enrich(at, SourceLexeme("", morphs=located))
            # Only SIGMORPHON's lists say which words are compounds, and their morphs are canonical.
            analyses[at] = finder.canonical(analysis) if is_compound is None else analysis
        by_spelling = {builder.lexemes[at].lemma: at for at in analyses}
        by_spelling = {lemma.casefold(): at for lemma, at in by_spelling.items()} | by_spelling
        expanded = {at: _expanded(each, analyses, by_spelling) for at, each in analyses.items()}
        segmentation.link_by_morphemes(builder, expanded, by_spelling)

    def _add(self, row: Cells, columns: SegmentedColumns, is_compound: bool | None) -> None:
        source, text = self._builder.source, cell_at(row, columns.analysis)
        morphs = split_morphs(text, columns.separator)
        limits.MORPHEMES.check(len(morphs), source.path, source.line)
        lemma = "".join(morphs) if columns.word is None else row[columns.word]
        if not lemma or re.search("[\t\n]", lemma):
            source.note(Check.MALFORMED, f"expected one word, not {excerpt(lemma or text)}")
            return
        lexeme = _lexeme(lemma, row, columns)
        word = self._builder.entry(lexeme)
        if morphs:
            self._words.setdefault(word, _SegmentedWord(morphs, is_compound))

    def _report(self, columns: SegmentedColumns, inflected: int) -> None:
        source = self._builder.source
        if columns.may_be_hyphenated_words:
            assumed = (
                "hyphens are taken to separate morphs; --format lemmas keeps them in the words"
            )
            source.note(Check.ASSUMED, assumed)
        notify(f"{source.path} does not label its morphs, so each word's root is guessed.")
        if columns.processes is not None:
            notify(f"Left out of it: {inflected:,} words that it marks as inflected.")
        elif columns.separator == SIGMORPHON:
            source.note(Check.ASSUMED, "inflected forms are not marked, so each counts as a lexeme")
        else:
            notify("Each of its words counts as a lexeme, inflected or not.")


def _lexeme(lemma: str, row: Cells, columns: SegmentedColumns) -> SourceLexeme:
    used = (columns.word, columns.analysis, columns.tag)
    misc: dict[str, object] = {
        name.lower(): int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 16 else cell
        for at, name in enumerate(columns.header)
        if name and at not in used and (cell := cell_at(row, at))
    }
    gender = misc.pop("gender", None)
    if analysis := cell_at(row, columns.analysis):
        misc[segmentation.SEGMENTATION] = analysis
    lexeme = COMMON.lexeme(lemma, cell_at(row, columns.tag))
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


FORMAT: Final = Format("segmented", _recognise, _read)
