"""Tables as files to download. None is ever held in memory whole."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import IO, Any, Final, Literal

from fastapi.responses import StreamingResponse

from derigraph.model.errors import DerigraphError
from derigraph.model.table import Cell, TableFormat, render_table

DownloadFormat = Literal["tsv", "csv", "json", "latex", "xlsx"]

_MEDIA_TYPES: Final = {
    "tsv": "text/tab-separated-values",
    "csv": "text/csv",
    "json": "application/json",
    "latex": "text/x-tex",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_SHEET_ROWS: Final = 1_048_576
_ROWS_AT_ONCE: Final = 2000
_BYTES_AT_ONCE: Final = 2**18


def media_types(types: Iterable[str] = _MEDIA_TYPES.values()) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of an answer that is a file."""
    return {200: {"description": "A file.", "content": {name: {} for name in types}}}


def download(
    name: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], format: DownloadFormat
) -> StreamingResponse:
    """An early failure is answered as usual; a late one breaks the transfer, so that it shows."""
    chunks = _workbook(header, rows) if format == "xlsx" else _text(header, rows, format)
    first = next(chunks)
    extension = "tex" if format == "latex" else format
    headers = {"Content-Disposition": f'attachment; filename="{name}.{extension}"'}
    return StreamingResponse(chain([first], chunks), 200, headers, _MEDIA_TYPES[format])


def _text(header: Sequence[str], rows: Iterable[Sequence[Cell]], format: str) -> Iterator[bytes]:
    pieces = render_table(header, rows, TableFormat(format))
    while chunk := "".join(islice(pieces, _ROWS_AT_ONCE)):
        yield chunk.encode()


def _workbook(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as file:
        _write_workbook(file, header, rows)
        file.seek(0)
        while chunk := file.read(_BYTES_AT_ONCE):
            yield chunk


def _write_workbook(file: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    from xlsxwriter import Workbook

    with Workbook(file, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(header) - 1, 16)
        for at, row in enumerate(chain([header], rows)):
            if at == _SHEET_ROWS:
                raise DerigraphError(f"a sheet holds only {_SHEET_ROWS:,} rows; download TSV")
            for column, cell in enumerate(row):
                # ``write`` would take a lemma such as =1+1 for a formula.
                if isinstance(cell, str):
                    sheet.write_string(at, column, cell)
                elif cell is not None:
                    sheet.write_number(at, column, cell)
