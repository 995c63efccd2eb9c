"""Every failure is answered in one JSON shape."""

import logging
from collections.abc import Mapping
from typing import Any, Final

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict, Field
from starlette.exceptions import HTTPException

from derigraph.loader.store import UpgradeNeededError
from derigraph.model.errors import (
    DerigraphError,
    NotFoundError,
    QueryError,
    QueryInterruptedError,
    ResourceChangedError,
    StoreError,
    StoreUnavailableError,
)


class SuggestedRepair(BaseModel):
    """A change to a pattern that has been checked to help."""

    model_config = ConfigDict(from_attributes=True)

    description: str
    pattern: str = Field(description="The pattern after the change.")
    syntax: str


class ErrorBody(BaseModel):
    """Why a request failed. A fault in a pattern also says where it is."""

    error: str
    query: str | None = Field(None, description="The pattern at fault.")
    position: int | None = Field(None, description="In code points, from 0.")
    line: int | None = Field(None, description="From 1.")
    column: int | None = Field(None, description="From 1.")
    repair: SuggestedRepair | None = None


ERROR_RESPONSES: Final[dict[int | str, dict[str, Any]]] = {
    "4XX": {"model": ErrorBody, "description": "The request is at fault."},
    503: {"model": ErrorBody, "description": "The service is full, or the database is away."},
    504: {"model": ErrorBody, "description": "The query ran out of time."},
}

_STATUSES: Final = {NotFoundError: 404, QueryInterruptedError: 504}
_LOG: Final = logging.getLogger("derigraph.service")


def refusal(
    status: int, error: str, headers: Mapping[str, str] | None = None, **place: Any
) -> Response:
    """The answer to a request that failed."""
    body = ErrorBody(error=error, **place).model_dump_json(exclude_none=True)
    retry = {"Retry-After": "1"} if status == 503 else {}
    return Response(body, status, {**retry, **(headers or {})}, "application/json")


def answer_failures(app: FastAPI) -> None:
    """Turn the library's errors, and the framework's, into answers of one shape."""

    @app.exception_handler(QueryError)
    async def faulty_pattern(_: Request, error: QueryError) -> Response:
        place = {"position": error.position, "line": error.line, "column": error.column}
        return refusal(400, error.cause, None, query=error.text, repair=error.repair, **place)

    @app.exception_handler(StoreError)
    async def unusable_store(_: Request, error: StoreError) -> Response:
        if isinstance(error, ResourceChangedError):
            return refusal(503, str(error))
        if isinstance(error, UpgradeNeededError):
            return refusal(503, error.without_location)
        # The message names the store's folder or address, which is not for visitors.
        _LOG.warning("%s", error)
        if isinstance(error, StoreUnavailableError):
            return refusal(503, "the database cannot be reached; try again in a moment")
        return refusal(503, "the store cannot be read; the server's log says why")

    @app.exception_handler(DerigraphError)
    async def refused(request: Request, error: DerigraphError) -> Response:
        statuses = (status for kind, status in _STATUSES.items() if isinstance(error, kind))
        message = str(error)
        if db := getattr(request.app.state, "db", None):
            message = message.replace(f"the store {db.location}", "the store")
        return refusal(next(statuses, 400), message)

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
