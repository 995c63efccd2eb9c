"""The cells of an xlsx, xls or ods workbook, as text."""

import io
import re
import unicodedata
import zipfile
from functools import lru_cache
from typing import Final

from derigraph.formats import limits
from derigraph.formats.source import Source

_SIGNATURES: Final = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")


def is_workbook(source: Source) -> bool:
    """Whether the file is a workbook. Other zip files are opened as archives before this."""
    return source.head.startswith(_SIGNATURES)


def sheet_rows(source: Source) -> dict[str, list[list[str]]]:
    """The rows of each sheet, or of the one that the user named."""
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(b"".join(source.blocks())))
    return {
        name: [
            [str(cell).strip() for cell in row]
            for row in workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        ]
        for name in workbook.sheet_names
    }
