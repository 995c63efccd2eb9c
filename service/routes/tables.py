"""The routes of a table: as an answer in JSON, and as a file to download."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Annotated, Any, ClassVar, Final

from fastapi import APIRouter, Query
from fastapi.responses import StreamingResponse
from pydantic import Field, create_model

from derigraph import Database, Table
from derigraph.output.table_formats import TableFormat, encode_table
from derigraph.service.routes.context import Context, GuessedShares, Parameters, Repairs


class TableParameters(Parameters):
    """What a table is asked for with. A subclass adds its own parameters, and ``run``."""

    notes: bool = Field(
        False,
        description="In a download, spell out `0*`, and add footnotes to TSV and CSV after `#`.",
    )

    page_size: ClassVar[int | None] = None
    """How many rows an answer has unless a `limit` is given; None for all."""
    reads_whole_resources: ClassVar[bool] = False
    """Whether an answer needs the time limit of a download."""

    def run(self, db: Database) -> Any:
        """The library's table."""
        raise NotImplementedError

    def answer(self, db: Database, offset: int, limit: int | None) -> Any:
        """Some rows of the table, in JSON."""
        table = self.run(db)
        total = {"total": len(table.rows)} if offset or limit is not None else {}
        return table.page(offset, limit).as_json() | total

    def file(self, db: Database) -> Table[Any]:
        """The table as it is downloaded."""
        table: Table[Any] = self.run(db)
        return table


class TableAnswer(GuessedShares):
    """A table. Null stands for no value."""

    total: int = Field(0, description="With a `limit`: the number of rows, on this page or not.")
    columns: Sequence[str]
    rows: Sequence[Any] = Field(description="For each row, its cells by the names of `columns`.")
    unit: str = Field(description="What the numbers are, where `columns` does not say.")
    legend: Sequence[str] = Field(description="What the headings and the marks stand for.")
    notes: Sequence[str] = Field(description="What could make the numbers mislead.")
    repairs: Repairs


def file_responses(media_types: Iterable[str]) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI description of an answer that is a file."""
    return {200: {"description": "A file.", "content": {name: {} for name in media_types}}}


def attachment(file_name: str) -> dict[str, str]:
    """The header that makes a browser save an answer under this name."""
    return {"Content-Disposition": f'attachment; filename="{file_name}"'}


_FILES: Final[Mapping[str, Any]] = {
    "response_class": StreamingResponse,
    "responses": file_responses(format.media_type for format in TableFormat),
}


def serve_table(
    router: APIRouter, name: str, parameters: type[TableParameters], answer: Any = TableAnswer
) -> None:
    """Add ``/NAME``, whose JSON is of the type ``answer``, and ``/NAME/export``."""
    paged = create_model(
        f"{name.title()}Request",
        __base__=parameters,
        __doc__=parameters.__doc__,
        offset=(int, Field(0, ge=0)),
        limit=(int | None, Field(parameters.page_size, ge=0)),
    )

    def respond(context: Context, request: Any) -> Any:
        db = context.export_db if parameters.reads_whole_resources else context.db
        return request.answer(db, request.offset, request.limit)

    options = {"response_model": answer, "response_model_exclude_unset": True}
    _add_routes(router, f"/{name}", paged, respond, options)
    serve_download(router, name, parameters)


def serve_download(router: APIRouter, name: str, parameters: type[TableParameters]) -> None:
    """Add ``/NAME/export``, which streams the whole table as a file."""
    exported = create_model(
        f"{name.title()}Export",
        __base__=parameters,
        __doc__=f"All the rows of `/api/{name}`, as a file.",
        format=(TableFormat, TableFormat.TSV),
    )

    def download(context: Context, request: Any) -> StreamingResponse:
        table, format = request.file(context.export_db), request.format
        chunks = encode_table(table, format, annotated=request.notes)
        # A failure here is an error's answer. A later one breaks the connection, so that it shows.
        first = next(chunks)
        headers = attachment(table.name + format.extension)
        return StreamingResponse(chain([first], chunks), 200, headers, format.media_type)

    _add_routes(router, f"/{name}/export", exported, download, _FILES)


def _add_routes(
    router: APIRouter, path: str, model: Any, handle: Any, options: Mapping[str, Any]
) -> None:
    """GET takes the parameters in the address, and POST as a JSON object."""

    def get(context: Context, request: Annotated[model, Query()]) -> Any:
        return handle(context, request)

    def post(context: Context, request: model) -> Any:
        return handle(context, request)

    described = {"name": path[1:].replace("/", "_"), "description": model.__doc__, **options}
    router.get(path, **described)(get)
    router.post(path, **described)(post)
