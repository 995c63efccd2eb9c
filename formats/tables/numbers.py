"""The numbers of a column. ``4,523`` is read only where its mark is known to be decimal or not."""

import re
import shlex
from typing import Final

from derigraph.formats.cells.values import decimal_mark, is_ambiguous, is_placeholder, parse_number
from derigraph.formats.checks import excerpt
from derigraph.formats.files.workbooks import NumberCell
from derigraph.formats.tables.layout import TEXT, Question, Table
from derigraph.formats.tables.missing import listed_markers

Numbers = dict[str, int | float]
"""The number of each cell that has one."""

_MARKS: Final = {"comma": ",", "point": "."}
_CODE: Final = re.compile(r"0\d+|\d{16,}")


def read_numbers(table: Table, at: int) -> Numbers | None:
    """None if the column holds text, or codes such as ``007``."""
    layout, listed = table.layout, listed_markers(table)
    is_frequency = any(column.details.get("frequency") == at for column in layout.words)
    cells = [row[at] for row in table.rows if row[at] and row[at] not in listed]
    distinct = list(dict.fromkeys(cells))
    if layout.given.get(at, "").endswith(TEXT) or (
        not is_frequency and any(map(_CODE.fullmatch, distinct))
    ):
        return None
    numbers = {cell: number for cell in distinct if (number := parse_number(cell)) is not None}
    if texts := [cell for cell in distinct if cell not in numbers and not is_placeholder(cell)]:
        if 2 * sum(cell in numbers for cell in cells) <= len(cells):
            return None
        answers = {
            f"--na {shlex.quote(','.join(sorted(listed) + texts[:20]))}": "to leave such cells out",
            layout.flag({at: layout.as_attribute(at)}): "to keep the column as text",
        }
        cause = f"{excerpt(texts[0])} in {layout.label(at)} is no number"
        raise Question(cause, answers).error(table.source, _line(table, at, texts[0]))
    typed = [cell for cell in numbers if not (cell.isdecimal() or isinstance(cell, NumberCell))]
    numbers |= {cell: float(cell) for cell in numbers if isinstance(cell, NumberCell)}
    if unclear := list(filter(is_ambiguous, typed)):
        mark = _MARKS.get(table.source.options.decimal or "") or decimal_mark(typed)
        mark = mark or _usual_mark(table, at, unclear, is_frequency=is_frequency)
        numbers |= {cell: parse_number(cell, mark) or 0 for cell in unclear}
    return numbers if numbers or is_frequency or not cells else None


def _usual_mark(table: Table, at: int, cells: list[str], *, is_frequency: bool) -> str:
    """Between commas, ``"1,234"`` is a count and ``1.234`` a measure. All else is a question."""
    if table.grid.delimiter == "," and all(("," in cell) == is_frequency for cell in cells):
        return "."
    answers = {
        f"--decimal {name}": f"if it is {parse_number(cells[0], mark)}"
        for name, mark in sorted(_MARKS.items(), key=lambda item: item[1] not in cells[0])
    }
    cause = f"cannot tell which number {excerpt(cells[0])} in {table.layout.label(at)} is"
    raise Question(cause, answers).error(table.source, _line(table, at, cells[0]))


def _line(table: Table, at: int, cell: str) -> int:
    return next(line for row, line in zip(table.rows, table.lines, strict=True) if row[at] == cell)
