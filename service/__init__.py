"""The HTTP API and the web page: a thin, read-only shell over the library."""

from fastapi import FastAPI

from derigraph.database import Database
from derigraph.service.application import application
from derigraph.service.routes import counting, families, grouping, resources, searching, studies
from derigraph.service.settings import Settings

__all__ = ["Settings", "create_app"]


def create_app(db: Database, settings: Settings | None = None) -> FastAPI:
    """An ASGI application over an open store. The settings default to the environment's."""
    routers = (
        module.router for module in (searching, counting, grouping, families, studies, resources)
    )
    app = application("Derigraph", "index.html", settings or Settings.from_environment(), *routers)
    db.disable_server_upgrades()
    app.state.db = db
    return app
