"""Limits on API requests: their number, their size, and cancelling when the client leaves."""

import asyncio
import threading

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from derigraph.service.problems import refusal
from derigraph.service.settings import Settings, variable


class Admission:
    """ASGI middleware. There is no queue, so no request waits behind a slow one.

    ``request.state.cancel`` is an event that is set when the client goes away.
    """

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._running = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not scope.get("path", "").startswith(f"{scope.get('root_path', '')}/api/"):
            return await self._app(scope, receive, send)
        body = await self._read_body(receive)
        if body is None:
            cause = f"the request is larger than {self._settings.max_body:,} bytes"
            return await refusal(413, f"{cause} ({variable('max_body')})")(scope, receive, send)
        if self._running >= self._settings.max_requests:
            cause = f"the service is busy with {self._running} requests; try again in a moment"
            return await refusal(503, cause)(scope, receive, send)
        self._running += 1
        try:
            await self._run(scope, body, receive, send)
        finally:
            self._running -= 1

    async def _read_body(self, receive: Receive) -> bytes | None:
        body = bytearray()
        while True:
            message = await receive()
            body += message.get("body", b"")
            if len(body) > self._settings.max_body:
                return None
            if not message.get("more_body"):
                return bytes(body)

    async def _run(self, scope: Scope, body: bytes, receive: Receive, send: Send) -> None:
        cancel = scope.setdefault("state", {})["cancel"] = threading.Event()
        # Once the body has been read, the only message left is that the client has gone.
        departure = asyncio.ensure_future(receive())
        departure.add_done_callback(lambda _: cancel.set())
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return unread.pop() if unread else await asyncio.shield(departure)

        try:
            await self._app(scope, replay, send)
        finally:
            departure.cancel()
