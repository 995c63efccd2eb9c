"""The cells of an xlsx, xls or ods workbook, as text."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Final, NamedTuple
from weakref import WeakKeyDictionary

from derigraph.formats.files import limits
from derigraph.formats.files.archives import File
from derigraph.formats.files.source import Source, tidy
from derigraph.model.errors import DerigraphError

Sheets = dict[str, list[list[str]]]
_Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of a merged cell's first corner, and of its last, counted from 0."""

_ZIP: Final = b"PK\x03\x04"
_OLE: Final = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_XLSX_CELL: Final = re.compile(rb"""c\s[^<>]{0,200}?r=["']([A-Za-z]{1,9})(\d{1,12})[^<>]*[^/]>""")
_ODS_TAG: Final = re.compile(rb"<(?:table|text):([\w-]+)([^<]*)")
_ODS_COUNT: Final = re.compile(rb"""(?:-repeated|text:c)\s*=\s*["'](\d{1,18})""")
_ODS_SPAN: Final = re.compile(rb"""number-rows-spanned\s*=\s*["'](\d{1,9})""")

# Each reader that tries to recognise a workbook looks at its sheets.
_opened: WeakKeyDictionary[Source, Sheets] = WeakKeyDictionary()


class NumberCell(str):
    """A number that a sheet stores as one, so that its point is decimal in any locale."""


def is_workbook(source: Source) -> bool:
    """Whether the file is a workbook. Other zip files are opened as archives before this."""
    return source.head.startswith((_ZIP, _OLE))


def sheet_rows(source: Source) -> Sheets:
    """The rows of each sheet, or of the one that the user named."""
    if source not in _opened:
        _opened[source] = _load(source)
    return _opened[source]


def _load(source: Source) -> Sheets:
    from python_calamine import CalamineWorkbook

    content = io.BytesIO()
    for block in source.file.blocks():
        content.write(block)
        limits.WORKBOOK_SIZE.check(content.tell(), source.path)
    try:
        merged: dict[int, list[_Merge]] = {}
        if source.head.startswith(_ZIP):
            archive = zipfile.ZipFile(content)
            _check_size(archive, source.path)
            merged = _merges_of_ods(archive, source.path)
        content.seek(0)
        workbook = CalamineWorkbook.from_filelike(content)
        sheets: Sheets = {}
        for name in _chosen(source, workbook.sheet_names):
            sheet = workbook.get_sheet_by_name(name)
            top, left = sheet.start or (0, 0)
            limits.CELLS.check(sheet.height * sheet.width, source.path)
            rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=True)]
            merges = sheet.merged_cell_ranges or merged.get(workbook.sheet_names.index(name), [])
            for (first, column), (last, _) in merges:
                _fill_merged(rows, first - top, last - top, column - left)
            sheets[name] = [[]] * top + rows
    except (DerigraphError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        hint = "Open it in a spreadsheet, and save it again as xlsx or CSV."
        raise source.error(f"cannot read this as a workbook: {error}", hint) from None
    return sheets


def _fill_merged(rows: list[list[str]], first: int, last: int, column: int) -> None:
    """A cell that is merged over several rows holds its value in each of them."""
    if 0 <= first < len(rows) and 0 <= column < len(rows[first]) and rows[first][column]:
        for at in range(first + 1, min(last + 1, len(rows))):
            if rows[at][column]:
                break
            rows[at][column] = rows[first][column]


def _merges_of_ods(archive: zipfile.ZipFile, path: Path) -> dict[int, list[_Merge]]:
    """The merged cells of each sheet, by its position. calamine reports only those of Excel."""
    merges: dict[int, list[_Merge]] = {}
    if "content.xml" in archive.namelist():
        part = File(path, 0, partial(archive.open, "content.xml"))
        for tag in _ods_tags(part):
            if span := _ODS_SPAN.search(tag.rest):
                row, column = tag.row - 1, tag.column - 1
                corners = (row, column), (row + int(span[1]) - 1, column)
                merges.setdefault(tag.sheet, []).append(corners)
    return merges


def _chosen(source: Source, names: list[str]) -> list[str]:
    if (wanted := source.options.sheet) is None:
        return names
    if found := [name for name in names if name.casefold() == wanted.casefold()]:
        return found
    raise source.error(f"there is no sheet {wanted!r}", f"Choose from {', '.join(names)}.")


def _check_size(archive: zipfile.ZipFile, path: Path) -> None:
    """calamine allocates the whole rectangle around a sheet's cells, so measure that first."""
    entries = archive.infolist()
    unpacked = sum(entry.file_size for entry in entries)
    limits.WORKBOOK_SIZE.check(unpacked, path)
    limits.check_unpacked(unpacked, sum(entry.compress_size for entry in entries), path)
    for entry in entries:
        name, part = (
            entry.filename.lower(),
            File(path, entry.file_size, partial(archive.open, entry)),
        )
        if name == "content.xml":
            _measure_ods(part)
        elif name.startswith("xl/") and name.endswith(".xml"):
            _measure_xlsx(part)


def _measure_xlsx(part: File) -> None:
    height = width = 0
    for text in _whole_tags(part):
        if cells := _XLSX_CELL.findall(text):
            height = max(height, *(int(row) for _, row in cells))
            width = max(width, *map(_column_number, {column for column, _ in cells}))
            limits.CELLS.check(height * width, part.path)


def _measure_ods(part: File) -> None:
    size = 0
    widths: dict[int, int] = {}
    for tag in _ods_tags(part):
        if not tag.name.endswith(b"table-cell"):
            size += tag.size
            limits.WORKBOOK_SIZE.check(size, part.path)
        elif b"value-type" in tag.rest:
            widths[tag.sheet] = max(widths.get(tag.sheet, 0), tag.column)
            limits.CELLS.check(tag.row * widths[tag.sheet], part.path)


class _OdsTag(NamedTuple):
    """A cell, or a piece of a cell's text. ``row`` and ``column`` count from 1."""

    name: bytes
    rest: bytes
    sheet: int
    row: int
    column: int
    size: int
    """Its bytes, times the number of cells that it stands for."""


def _ods_tags(part: File) -> Iterator[_OdsTag]:
    """In ods, a row, a cell or a space may stand for any number of the same."""
    sheet, row, column, rows, cells = -1, 0, 0, 1, 1
    for text in _whole_tags(part):
        for name, rest in _ODS_TAG.findall(text):
            count = int(found[1]) if (found := _ODS_COUNT.search(rest)) else 1
            if name == b"table":
                sheet, row = sheet + 1, 0
            elif name == b"table-row":
                row, column, rows = row + count, 0, count
            else:
                if name.endswith(b"table-cell"):
                    column, cells = column + count, count
                yield _OdsTag(name, rest, sheet, row, column, (len(rest) + count) * rows * cells)


def _whole_tags(part: File) -> Iterator[bytes]:
    begun = b""
    for block in part.blocks():
        whole, bracket, rest = (begun + block).rpartition(b"<")
        yield whole
        begun = bracket + rest
        limits.XML_SIZE.check(len(begun), part.path)
    yield begun


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return (cell if cell.isascii() else tidy(cell)).strip()
    if isinstance(cell, bool):
        # A spreadsheet turns the word "true" into a truth value as it is typed.
        return str(cell).lower()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else NumberCell(cell)
    return str(cell)
