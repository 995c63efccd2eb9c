"""What the search service and the annotation service have in common."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Final

from anyio.to_thread import current_default_thread_limiter
from fastapi import APIRouter, FastAPI
from starlette.types import ASGIApp, Receive, Scope, Send

from derigraph.service.admission import Admission
from derigraph.service.pages import serve_page
from derigraph.service.problems import ERROR_RESPONSES, answer_failures
from derigraph.service.schema import Application
from derigraph.service.settings import Settings

_SPARE_THREADS: Final = 16
"""For the page's files and the health check, when every other thread runs a query."""


def application(title: str, page: str, settings: Settings, *routers: APIRouter) -> FastAPI:
    """A page, the routes behind it, and their description at ``/openapi.json``."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        current_default_thread_limiter().total_tokens = settings.max_requests + _SPARE_THREADS
        yield

    app = Application(
        title=title,
        version=version("derigraph"),
        lifespan=lifespan,
        responses=ERROR_RESPONSES,
        # These two viewers would fetch their scripts from another host.
        docs_url=None,
        redoc_url=None,
    )
    app.state.settings = settings
    for router in routers:
        app.include_router(router)
    serve_page(app, page)
    answer_failures(app)
    app.add_middleware(Admission, settings=settings)
    app.add_middleware(_UnderPrefix, prefix=settings.root_path)
    return app


class _UnderPrefix:
    """Some proxies strip the path prefix and some do not. Routing expects it, so put it back."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app, self._prefix = app, f"/{prefix.strip('/')}".rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if self._prefix and scope["type"] == "http":
            scope["root_path"] = self._prefix
            if not f"{scope['path']}/".startswith(f"{self._prefix}/"):
                scope["path"] = self._prefix + scope["path"]
        await self._app(scope, receive, send)
