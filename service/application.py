"""What the search service and the annotation service have in common."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Final

from anyio.to_thread import current_default_thread_limiter
from fastapi import APIRouter, Depends, FastAPI, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from derigraph.model.errors import DerigraphError
from derigraph.service.admission import Admission
from derigraph.service.pages import serve_page
from derigraph.service.problems import ERROR_RESPONSES, answer_failures
from derigraph.service.same_origin import KnownHost, host_name
from derigraph.service.settings import Settings

_SPARE_THREADS: Final = 16
"""For the page's files and the health check, when every other thread runs a query."""


def application(title: str, page: str, settings: Settings, *routers: APIRouter) -> FastAPI:
    """A page, the routes behind it, and their description at ``/openapi.json``."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        current_default_thread_limiter().total_tokens = settings.max_requests + _SPARE_THREADS
        yield

    app = FastAPI(
        title=title,
        version=version("derigraph"),
        lifespan=lifespan,
        responses=ERROR_RESPONSES,
        dependencies=[Depends(_refuse_repeats)],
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
    public_hosts = set(map(host_name, settings.public_hosts.replace(",", " ").split()))
    app.add_middleware(KnownHost, public_hosts=public_hosts)
    return app


async def _refuse_repeats(request: Request) -> None:
    """FastAPI would take the last of ``?q=a&q=b``, and count something else than was meant."""
    given = request.query_params
    if len(given.multi_items()) > len(given):
        operations = request.app.openapi()["paths"].get(request.scope["route"].path_format, {})
        for parameter in operations.get(request.method.lower(), {}).get("parameters", ()):
            name, kinds = parameter["name"], parameter["schema"].get("anyOf", [parameter["schema"]])
            if len(given.getlist(name)) > 1 and all(each.get("type") != "array" for each in kinds):
                raise DerigraphError(f"{name}: give it only once")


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
