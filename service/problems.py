"""Every failure is answered in one JSON shape."""

from collections.abc import Mapping
from typing import Any, Final

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from derigraph.model.errors import (
    DerigraphError,
    NotFoundError,
    QueryError,
    QueryInterruptedError,
    StoreError,
)


class Problem(BaseModel):
    """Why a request failed. A fault in a pattern also says where it is."""

    error: str
    query: str | None = Field(None, description="The pattern at fault.")
    position: int | None = Field(None, description="In code points, from 0.")
    line: int | None = Field(None, description="From 1.")
    column: int | None = Field(None, description="From 1.")


PROBLEMS: Final[dict[int | str, dict[str, Any]]] = {
    "4XX": {"model": Problem, "description": "The request is at fault."},
    503: {"model": Problem, "description": "The service is full, or the database is away."},
    504: {"model": Problem, "description": "The query ran out of time."},
}

_STATUSES: Final = {NotFoundError: 404, StoreError: 503, QueryInterruptedError: 504}


def refusal(
    status: int, error: str, headers: Mapping[str, str] | None = None, **place: Any
) -> Response:
    """The answer to a request that failed."""
    body = Problem(error=error, **place).model_dump_json(exclude_none=True)
    retry = {"Retry-After": "1"} if status == 503 else {}
    return Response(body, status, {**retry, **(headers or {})}, "application/json")


def answer_failures(app: FastAPI) -> None:
    """Turn the library's errors, and the framework's, into problems."""

    @app.exception_handler(QueryError)
    async def faulty_pattern(_: Request, error: QueryError) -> Response:
        place = {"position": error.position, "line": error.line, "column": error.column}
        return refusal(400, error.cause, None, query=error.text, **place)

    @app.exception_handler(DerigraphError)
    async def refused(_: Request, error: DerigraphError) -> Response:
        statuses = (status for kind, status in _STATUSES.items() if isinstance(error, kind))
        return refusal(next(statuses, 400), str(error))

    @app.exception_handler(RequestValidationError)
    async def faulty_parameters(_: Request, error: RequestValidationError) -> Response:
        faults = (
            f"{'.'.join(map(str, fault['loc'][1:] or fault['loc']))}: {fault['msg']}"
            for fault in error.errors()[:5]
        )
        return refusal(400, "; ".join(faults))

    @app.exception_handler(HTTPException)
    async def unanswerable(_: Request, error: HTTPException) -> Response:
        return refusal(error.status_code, error.detail, error.headers)

    @app.exception_handler(Exception)
    async def broken(_: Request, __: Exception) -> Response:
        return refusal(500, "a fault in Derigraph itself; the server's log has the details")
