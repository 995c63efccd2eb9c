"""Tables of results as text, for people (aligned, LaTeX) or for programs (TSV, CSV, JSON)."""

import csv
import io
import json
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import chain
from typing import Final

from derigraph.model.latex import escape_latex
from derigraph.model.spreadsheet import defuse

Cell = str | int | float | None
"""None is "does not apply": null in JSON and a dash elsewhere, unlike empty text."""

_DASH: Final = "-"


class TableFormat(StrEnum):
    """The ways to write a table."""

    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSON = "json"
    LATEX = "latex"


def render_table(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], format: TableFormat
) -> Iterator[str]:
    """The table in pieces, to be written one after another. TSV, CSV and JSON stream."""
    match format:
        case TableFormat.TABLE:
            return _aligned(header, list(rows))
        case TableFormat.TSV | TableFormat.CSV:
            return _delimited(header, rows, "\t" if format == TableFormat.TSV else ",")
        case TableFormat.JSON:
            return _json(header, rows)
        case TableFormat.LATEX:
            return _latex(header, list(rows))


def printable(text: str) -> str:
    """Spell out control characters, which would otherwise command the terminal."""
    if text.isprintable():
        return text
    return "".join(f"\\x{ord(c):02x}" if unicodedata.category(c) == "Cc" else c for c in text)


def _for_people(cell: Cell) -> str:
    if cell is None:
        return _DASH
    if isinstance(cell, float):
        # A small share keeps three digits, so that it never reads as zero.
        return f"{cell:#.3g}" if 0 < abs(cell) < 1 else f"{cell:.2f}"
    return printable(str(cell))


def _for_programs(cell: Cell) -> Cell:
    if cell is None:
        return _DASH
    return defuse(cell) if isinstance(cell, str) else cell


def _numeric_columns(width: int, rows: Sequence[Sequence[Cell]]) -> list[bool]:
    return [not any(isinstance(row[at], str) for row in rows) for at in range(width)]


def _width(text: str) -> int:
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def _aligned(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Iterator[str]:
    lines = [[_for_people(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    numeric = _numeric_columns(len(header), rows)
    for line in lines:
        gaps = (" " * (width - _width(text)) for text, width in zip(line, widths, strict=True))
        cells = (
            gap + text if right else text + gap
            for text, gap, right in zip(line, gaps, numeric, strict=True)
        )
        yield "  ".join(cells).rstrip() + "\n"


def _delimited(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], delimiter: str
) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    for row in chain([header], rows):
        writer.writerow(map(_for_programs, row))
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def _json(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[str]:
    yield "["
    for at, row in enumerate(rows):
        record = json.dumps(dict(zip(header, row, strict=True)), ensure_ascii=False)
        yield f"{',' if at else ''}\n  {record}"
    yield "\n]\n"


def _latex(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Iterator[str]:
    def line(row: Sequence[Cell]) -> str:
        cells = ("--" if cell is None else escape_latex(_for_people(cell)) for cell in row)
        return " & ".join(cells) + " \\\\\n"

    alignment = "".join("r" if right else "l" for right in _numeric_columns(len(header), rows))
    yield f"\\begin{{tabular}}{{{alignment}}}\n\\hline\n{line(header)}\\hline\n"
    yield from map(line, rows)
    yield "\\hline\n\\end{tabular}\n"
