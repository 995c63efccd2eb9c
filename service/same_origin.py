"""Keeping other web sites away from a service that writes a file."""

from typing import Final

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from derigraph.service.problems import refusal

_LOOPBACK_NAMES: Final = ("127.0.0.1", "localhost")


class SameOrigin:
    """ASGI middleware. The host's name is checked too, since any name can point at loopback."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and not _is_local(Headers(scope=scope), scope["path"]):
            answer = refusal(403, "only the annotation page itself may use this service")
            await answer(scope, receive, send)
        else:
            await self._app(scope, receive, send)


def _is_local(headers: Headers, path: str) -> bool:
    host = headers.get("host", "")
    # A link from elsewhere, such as a notebook, may open the page; it may not call the API.
    from_here = path == "/" or headers.get("sec-fetch-site", "none") in ("none", "same-origin")
    return (
        host.partition(":")[0] in _LOOPBACK_NAMES
        and headers.get("origin") in (None, f"http://{host}")
        and from_here
    )
