"""The rows under a header, less comments, totals and repeated headers, each with its line."""

import re
from itertools import islice
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.values import parse_number
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.tables.evidence import cell_at
from derigraph.formats.tables.layout import TableLayout
from derigraph.formats.tables.locating import LocatedTable

_TOTAL: Final = re.compile(r"(?:(?:grand )?totals?|sum):?", re.IGNORECASE)


class TableBody(NamedTuple):
    """Rows as wide as the header, and the line of each."""

    rows: list[Cells]
    lines: list[int]


def load_body(source: Source, table: LocatedTable) -> TableBody:
    """Read every row. They are kept, since what a cell means may depend on all the others."""
    layout, rows, body = table.layout, table.grid.rows(), TableBody([], [])
    for title in islice(rows, table.titles):
        if not is_comment(title[0]):
            source.note(Check.OUTSIDE_TABLE, excerpt(" ".join(title).strip()))
    header = list(islice(rows, table.header_rows))
    width, texts = layout.width, dict[str, str]()
    for row in rows:
        if row in header and len(row) > 1:
            source.note(Check.OUTSIDE_TABLE, "the header again")
        elif _TOTAL.fullmatch(row[0]) and _is_sums(row[1:]) and width > 2:
            source.note(Check.OUTSIDE_TABLE, "a row of totals")
        elif is_comment(row[0]) and not (row[0] == "#" and any(row[1:])):
            if any(row[1:]):
                source.note(Check.OUTSIDE_TABLE, f"the comment {excerpt(' | '.join(row))}")
        elif table.grid.delimiter == "|" and not "".join(row).strip("-: "):
            continue  # The rule under the header of a Markdown table.
        elif (len(row) != width or not "".join(row).isprintable()) and (
            fault := _fault(layout, row)
        ):
            source.note(Check.MALFORMED, fault)
        else:
            # Equal cells share one string, which saves most of the memory.
            cells = list(map(texts.setdefault, row, row))
            body.rows.append(cells if len(row) == width else (cells + [""] * width)[:width])
            body.lines.append(source.line or 0)
    return body


def _is_sums(cells: Cells) -> bool:
    return any(cells) and all(parse_number(cell) is not None for cell in cells if cell)


def _fault(layout: TableLayout, row: Cells) -> str | None:
    if len(row) != layout.width and (any(row[layout.width :]) or _is_cut_short(layout, row)):
        header = "the header" if layout.has_header else "--columns"
        return f"expected {layout.width} columns, as in {header}, but found {len(row)}"
    for column in layout.words:
        cell = cell_at(row, column.at)
        if not cell.isprintable() and (
            "\t" in cell or ("\n" in cell and not column.name.is_plural)
        ):
            return f"the word {excerpt(cell)} holds a tab or a line break"
    return None


def _is_cut_short(layout: TableLayout, row: Cells) -> bool:
    """A row may end early, but not before its own word, or between a word and its tag."""
    own = [column for column in layout.words if column.role == "derived"]
    if len(own) == 1 and own[0].at >= len(row) and not own[0].name.is_plural:
        return True
    return any(
        cell_at(row, column.at) and column.details.get("pos", 0) >= len(row)
        for column in layout.words
    )
