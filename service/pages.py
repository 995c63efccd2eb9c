"""Serving a page and its scripts, which come from this process and from nowhere else."""

from pathlib import Path
from typing import Any, Final

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

_FOLDER: Final = Path(__file__).resolve().with_name("page")
_HEADERS: Final = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    # The modules' names hold no version, so a browser must ask whether its copy is current.
    "Cache-Control": "no-cache",
}


class _PageFiles(StaticFiles):
    def file_response(self, *arguments: Any, **options: Any) -> Response:
        response = super().file_response(*arguments, **options)
        response.headers.update(_HEADERS)
        # The registry of some Windows machines calls JavaScript plain text, which no browser runs.
        if str(arguments[0]).endswith(".js"):
            response.headers["Content-Type"] = "text/javascript; charset=utf-8"
        return response


def serve_page(app: FastAPI, name: str) -> None:
    """Put this HTML file at ``/``, and the rest of the folder under ``/page``."""

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> Response:
        return FileResponse(_FOLDER / name, headers=_HEADERS)

    app.mount("/page", _PageFiles(directory=_FOLDER))
