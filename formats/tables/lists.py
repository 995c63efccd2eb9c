"""Several words in one cell: ``teacher, teaching`` or ``sun + dial``.

A lemma may hold a comma or a space too. So a column is split if its name is a plural, or if the
pieces are kin to the other word of their row; and a doubt is reported.
"""

import re
import shlex
from collections.abc import Sequence
from typing import Final

from derigraph.formats.cells.grid import Cells
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.layout import TableLayout, WordColumn

_MARKS: Final = ",;|/+\n"
_MARK: Final = re.compile(f"[^{_MARKS}][{_MARKS}]\\s*[^{_MARKS}]")
_NAMED: Final = {"space": " ", "none": "", "comma": ",", "semicolon": ";", "bar": "|"}
_NAME_OF: Final = {mark: name for name, mark in _NAMED.items()}


def split_cell(cell: str, separators: str) -> list[str]:
    """The words of a cell. What stands in brackets is not split."""
    if not separators or cell.isalpha():
        return [cell] if cell else []
    marks = re.escape(separators)
    pieces = re.findall(rf"(?: ?\([^()]{{0,60}}\)|[^{marks}])+", cell)
    return [word for piece in pieces if (word := piece.strip())] or ([cell] if cell else [])


def separators_of(source: Source, layout: TableLayout, body: TableBody, column: WordColumn) -> str:
    """The characters that separate words in a column; empty if each cell is one word."""
    if column.holds_ids:
        return ",;|+ "
    if (given := source.options.split_cells) is not None:
        is_headword = column is layout.headword and layout.links
        return "" if is_headword else _NAMED.get(given, given)
    partner = _partner(layout, column)
    places = [at for at, row in enumerate(body.rows) if not row[column.at].isalpha()]
    marked = [at for at in places if _MARK.search(evidence.without_tag(body.rows[at][column.at]))]
    if marked:
        return _punctuation(source, layout, body, column, partner, marked)
    spaced = [at for at in places if " " in evidence.without_tag(body.rows[at][column.at])]
    if spaced and partner and column is not layout.headword and not layout.has_export_header:
        return _space(source, layout, body, column, partner, spaced)
    return ""


def _partner(layout: TableLayout, column: WordColumn) -> WordColumn | None:
    """The column that this one's words are related to."""
    for link in layout.links:
        if column in link.bases or column in link.derived:
            return link.derived[0] if column in link.bases else link.bases[0]
    return None


def _punctuation(
    source: Source,
    layout: TableLayout,
    body: TableBody,
    column: WordColumn,
    partner: WordColumn | None,
    marked: Sequence[int],
) -> str:
    rows = [body.rows[at] for at in evidence.spread(marked)]
    cells = [evidence.without_tag(row[column.at]) for row in rows]
    marks = "".join(mark for mark in _MARKS if any(mark in cell for cell in cells))
    if "/" in marks and any(map(evidence.inline_tag, split_cell(rows[0][column.at], ",;|+"))):
        marks = marks.replace("/", "")
    if column.name.is_plural and column is not layout.headword:
        return marks
    is_list = evidence.share(rows, lambda row: partner and _is_list(row, column, partner, marks))
    splits = is_list >= 0.75 and column is not layout.headword and not layout.has_export_header
    is_common = len(marked) >= 0.05 * len(body.rows)
    if (splits and "+" in marks) or (not splits and (is_list >= 0.5 or is_common)):
        _note(source, layout, body, column, marked, marks if splits else "", marks)
    return marks if splits else ""


def _is_list(row: Cells, column: WordColumn, partner: WordColumn, marks: str) -> bool:
    other = evidence.without_tag(row[partner.at])
    if not other or any(mark in other for mark in marks):
        return False
    words = map(evidence.without_tag, split_cell(row[column.at], marks))
    return all(evidence.are_kin(word.strip("-"), other) for word in words)


def _space(
    source: Source,
    layout: TableLayout,
    body: TableBody,
    column: WordColumn,
    partner: WordColumn,
    spaced: Sequence[int],
) -> str:
    """Spaces separate only under a plural name, and where other cells bear it out."""
    listed = {row[partner.at] for row in body.rows}
    rows = [body.rows[at] for at in evidence.spread(spaced)]
    is_list = evidence.share(
        rows, lambda row: row[column.at] not in listed and _is_list(row, column, partner, " ")
    )
    are_listed = evidence.share(rows, lambda row: listed.issuperset(row[column.at].split()))
    if is_list < 0.75:
        return ""
    if column.name.is_plural and (are_listed >= 0.75 or column.role != "base"):
        return " "
    if column.name.is_plural or are_listed >= 0.75 or 2 * len(spaced) > len(body.rows):
        _note(source, layout, body, column, spaced, "", " ")
    return ""


def _note(
    source: Source,
    layout: TableLayout,
    body: TableBody,
    column: WordColumn,
    places: Sequence[int],
    used: str,
    marks: str,
) -> None:
    example = excerpt(body.rows[places[0]][column.at])
    flag = _NAME_OF.get(marks) or shlex.quote(marks.replace("\n", ""))
    taken = "several words" if used else "one word"
    detail = (
        f"{example} in {layout.label(column.at)} is taken for {taken} (cells like it: "
        f"{len(places):,}); --split-cells {flag} splits them, and --split-cells none does not"
    )
    source.note(Check.ASSUMED, detail, body.lines[places[0]])
