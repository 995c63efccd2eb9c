"""Tables as files to download. None is ever held in memory whole."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, Final

from fastapi.responses import StreamingResponse

from derigraph.output.table_formats import Rows, TableFormat, encode_table


def file_responses(media_types: Iterable[str]) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of an answer that is a file."""
    return {200: {"description": "A file.", "content": {name: {} for name in media_types}}}


TABLE_FILES: Final = file_responses(format.media_type for format in TableFormat)


def attachment(file_name: str) -> dict[str, str]:
    """The header that makes a browser save an answer under this name."""
    return {"Content-Disposition": f'attachment; filename="{file_name}"'}


def download(
    name: str, header: Sequence[str], rows: Rows, format: TableFormat, footnotes: Sequence[str] = ()
) -> StreamingResponse:
    """Stream a table. A failure after the first chunk breaks the connection, so that it shows."""
    chunks = encode_table(header, rows, format, footnotes)
    first = next(chunks)
    headers = attachment(name + format.extension)
    return StreamingResponse(chain([first], chunks), 200, headers, format.media_type)
