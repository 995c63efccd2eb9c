"""Writing tables of results. Each output format is one row of ``TableFormat``."""

import csv
import io
import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from itertools import chain, islice
from typing import Final, Self

from derigraph.model.errors import DerigraphError
from derigraph.output.latex import latex_table
from derigraph.output.marked_zero import MarkedZero
from derigraph.output.spreadsheet import defuse, workbook

Cell = str | int | float | None
"""None is "does not apply": null in JSON and a dash elsewhere, unlike empty text."""

Rows = Iterable[Sequence[Cell]]
TableWriter = Callable[[Sequence[str], Rows, Sequence[str]], Iterator[str] | Iterator[bytes]]
"""Takes a header, rows and footnotes, and yields the file piece by piece."""

_DASH: Final = "-"
_PIECES_IN_A_CHUNK: Final = 2000


def is_mark(cell: Cell) -> bool:
    """Whether people see a mark in the place of a number: a dash, or ``0*``."""
    return cell is None or isinstance(cell, MarkedZero)


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(f"\\x{ord(c):02x}" if unicodedata.category(c) == "Cc" else c for c in text)


def rounded_text(cell: Cell) -> str:
    """A cell as people read it. A small share keeps three digits, so it never reads as zero."""
    if cell is None:
        return _DASH
    if isinstance(cell, MarkedZero):
        return "0*"
    if isinstance(cell, float):
        return f"{cell:#.3g}" if 0 < abs(cell) < 1 else f"{cell:.2f}"
    return printable(str(cell))


def _spreadsheet_safe(cell: Cell) -> Cell:
    if cell is None:
        return _DASH
    return defuse(cell) if isinstance(cell, str) else cell


def _numeric_columns(width: int, rows: Sequence[Sequence[Cell]]) -> list[bool]:
    return [not any(isinstance(row[at], str) for row in rows) for at in range(width)]


def _width(text: str) -> int:
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def _aligned(header: Sequence[str], rows: Rows, _footnotes: Sequence[str]) -> Iterator[str]:
    rows = list(rows)
    lines = [[rounded_text(cell) for cell in row] for row in (header, *rows)]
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
    delimiter: str, header: Sequence[str], rows: Rows, _footnotes: Sequence[str]
) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    for row in chain([header], rows):
        writer.writerow(map(_spreadsheet_safe, row))
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def _json(header: Sequence[str], rows: Rows, footnotes: Sequence[str]) -> Iterator[str]:
    # A list has no place for footnotes but in its records.
    notes = {"notes": list(footnotes)} if footnotes and "notes" not in header else {}
    yield "["
    for at, row in enumerate(rows):
        record = json.dumps({**dict(zip(header, row, strict=True)), **notes}, ensure_ascii=False)
        yield f"{',' if at else ''}\n  {record}"
    yield "\n]\n"


def _latex(header: Sequence[str], rows: Rows, footnotes: Sequence[str]) -> Iterator[str]:
    rows = list(rows)
    texts = [["--" if cell is None else rounded_text(cell) for cell in row] for row in rows]
    numeric = _numeric_columns(len(header), rows)
    return latex_table(list(map(printable, header)), texts, numeric, footnotes)


class TableFormat(StrEnum):
    """The formats of a table: name, file extension, media type, and the function that writes it."""

    extension: str
    media_type: str
    writer: TableWriter

    def __new__(cls, name: str, *row: object) -> Self:
        member = str.__new__(cls, name)
        member._value_ = name
        vars(member).update(zip(("extension", "media_type", "writer"), row, strict=True))
        return member

    TABLE = "table", ".txt", "text/plain", _aligned
    TSV = "tsv", ".tsv", "text/tab-separated-values", partial(_delimited, "\t")
    CSV = "csv", ".csv", "text/csv", partial(_delimited, ",")
    JSON = "json", ".json", "application/json", _json
    LATEX = "latex", ".tex", "text/x-tex", _latex
    XLSX = (
        "xlsx",
        ".xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        workbook,
    )

    @property
    def is_text(self) -> bool:
        """Whether a terminal can show it."""
        return self.media_type.startswith("text/") or self.media_type.endswith("json")


def render_table(
    header: Sequence[str], rows: Rows, format: TableFormat, footnotes: Sequence[str] = ()
) -> Iterator[str]:
    """The table as pieces of text. TSV, CSV and the aligned table leave the footnotes out."""
    for piece in format.writer(header, rows, footnotes):
        if isinstance(piece, bytes):
            raise DerigraphError(f"{format} is not text\nWrite it to a file.")
        yield piece


def encode_table(
    header: Sequence[str], rows: Rows, format: TableFormat, footnotes: Sequence[str] = ()
) -> Iterator[bytes]:
    """The table as the bytes of a file, in chunks. Text is in UTF-8."""
    pieces: Iterator[str | bytes] = format.writer(header, rows, footnotes)
    while chunk := list(islice(pieces, _PIECES_IN_A_CHUNK if format.is_text else 1)):
        yield b"".join(piece.encode() if isinstance(piece, str) else piece for piece in chunk)
