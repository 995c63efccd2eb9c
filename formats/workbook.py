"""The cells of an xlsx, xls or ods workbook, as text."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Final
from weakref import WeakKeyDictionary

from derigraph.formats import limits
from derigraph.formats.containers import BLOCK, File
from derigraph.formats.source import Source, tidy
from derigraph.model.errors import DerigraphError

Sheets = dict[str, list[list[str]]]

_ZIP: Final = b"PK\x03\x04"
_OLE: Final = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FILLED_CELL: Final = re.compile(rb"""c\s[^<>]{0,200}?r=["']([A-Za-z]{1,9})(\d{1,12})[^<>]*[^/]>""")

# Each reader that tries to recognise a workbook looks at its sheets.
_opened: WeakKeyDictionary[Source, Sheets] = WeakKeyDictionary()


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
        if source.head.startswith(_ZIP):
            _check_size(zipfile.ZipFile(content), source.path)
        content.seek(0)
        workbook = CalamineWorkbook.from_filelike(content)
        sheets: Sheets = {}
        for name in _chosen(source, workbook.sheet_names):
            sheet = workbook.get_sheet_by_name(name)
            top = sheet.start[0] if sheet.start else 0
            limits.CELLS.check(sheet.height * sheet.width, source.path)
            rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=True)]
            sheets[name] = [[]] * top + rows
    except (DerigraphError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        hint = "Open it in a spreadsheet, and save it again as xlsx or CSV."
        raise source.error(f"cannot read this as a workbook: {error}", hint) from None
    return sheets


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
        if entry.filename.lower().startswith("xl/") and entry.filename.lower().endswith(".xml"):
            height = width = 0
            for text in _overlapping(File(path, entry.file_size, partial(archive.open, entry))):
                if cells := _FILLED_CELL.findall(text):
                    height = max(height, *(int(row) for _, row in cells))
                    width = max(width, *map(_column_number, {column for column, _ in cells}))
                    limits.CELLS.check(height * width, path)


def _overlapping(file: File) -> Iterator[bytes]:
    tail = b""
    for block in file.blocks():
        yield tail + block
        tail = block[-BLOCK // 64 :]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return (cell if cell.isascii() else tidy(cell)).strip()
    if isinstance(cell, bool):
        # A spreadsheet turns the word "true" into a truth value as it is typed.
        return str(cell).lower()
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
