"""MorphoLex, English and French: sheets of words segmented as ``<ab<(baisser)>ment>``."""

import re
from collections.abc import Callable
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, Grid, cell_at, chosen_grids, grids
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files import limits
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.parsing import segmentation
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder
from derigraph.formats.parsing.format import Format, content, mostly
from derigraph.formats.parsing.segmentation import PREFIX, ROOT, SUFFIX, Analysis, Morpheme
from derigraph.formats.parsing.tags import ORIGINAL_TAG, Tagset

_TAGS: Final = Tagset(NN="NOUN", JJ="ADJ", RB="ADV", minor="X", encl="X")
_HEADERS: Final = {"morpholexsegm", "canon_segm"}
_WELL_FORMED: Final = re.compile(r"(?:[{}]|<[^<>(){}]+<|\([^<>(){}]+\)|>[^<>(){}]+>)+")
_HAS_ROOT: Final = re.compile(r"\([^\W\d]")
_MORPHEME: Final = re.compile(r"([<(>]?)([^<>(){}]+(?:\([^()<>]*\)(?=\)))?)(?=([<)>]?))")
_TYPES: Final = {"<": PREFIX, ">": SUFFIX}


class _Columns(NamedTuple):
    word: int
    analysis: int
    names: list[str]


def _columns(grid: Grid) -> _Columns | None:
    """The columns are found by their content, since not every sheet has a header."""
    rows = content(grid.sample)
    header = next((row for row in rows[:5] if _HEADERS.intersection(map(str.lower, row))), [])
    rows = [row for row in rows if row != header]

    def first(stop: int, fits: Callable[[str], object]) -> int | None:
        columns = ((at, [cell_at(row, at) for row in rows]) for at in range(stop))
        return next((at for at, cells in columns if mostly(cells, fits)), None)

    analysis = first(20, lambda cell: _WELL_FORMED.fullmatch(cell) and _HAS_ROOT.search(cell))
    word = first(analysis or 0, lambda cell: re.search(r"[^\W\d]", cell))
    if word is None or analysis is None:
        return None
    return _Columns(word, analysis, [name.lower() for name in header])


def _recognise(source: Source) -> bool:
    return any(
        found.names or any(re.search("[<>{]", cell) for row in grid.sample for cell in row)
        for grid in grids(source)
        if (found := _columns(grid))
    )


def _read(source: Source, builder: Builder) -> None:
    analyses: dict[int, Analysis] = {}
    for grid in chosen_grids(source, grids(source), _columns):
        if columns := _columns(grid):
            begun = False
            for row in grid.rows():
                if is_comment(row[0]) or _HEADERS.intersection(map(str.lower, row[:20])):
                    continue
                begun = begun or bool(cell_at(row, columns.analysis))
                if begun and cell_at(row, columns.word):
                    _add_word(builder, row, columns, analyses)
                else:
                    source.note(Check.OUTSIDE_TABLE, excerpt(" ".join(row).strip()))
    segmentation.link_by_morphemes(builder, analyses)


def _add_word(
    builder: Builder, row: Cells, columns: _Columns, analyses: dict[int, Analysis]
) -> None:
    source, lemma, text = builder.source, row[columns.word], cell_at(row, columns.analysis)
    if text and not _WELL_FORMED.fullmatch(text):
        source.note(Check.BRACKETS, excerpt(text))
    analysis = tuple(
        Morpheme(form, _TYPES.get(before or after, ROOT))
        for before, form, after in _MORPHEME.findall(text)
    )
    limits.MORPHEMES.check(len(analysis), source.path, source.line)
    named = dict(zip(columns.names, row, strict=False))
    tags = named.get("pos", "")
    number = named.get("elp_itemid")
    misc = {segmentation.SEGMENTATION: text, ORIGINAL_ID: number, ORIGINAL_TAG: tags}
    lexeme = _TAGS.lexeme(lemma, tags.partition("|")[0], **{k: v for k, v in misc.items() if v})
    word = builder.entry(lexeme._replace(morphs=segmentation.locate_morphs(lemma, analysis)))
    analyses.setdefault(word, analysis)


FORMAT: Final = Format("morpholex", _recognise, _read)
