"""The command that serves the search page and the HTTP API."""

import warnings
from typing import Annotated

import typer

import derigraph
from derigraph.cli.console import say
from derigraph.cli.options import Db
from derigraph.model.errors import DerigraphWarning, StoreUnavailableError, warn

commands = typer.Typer()


@commands.command(epilog="Example: derigraph serve --db my-store --port 8080")
def serve(
    db: Db = None,
    host: Annotated[
        str | None,
        typer.Option(help="The address to listen on. [default: DERIGRAPH_HOST, or 127.0.0.1]"),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(help="0 takes any free port. [default: DERIGRAPH_PORT, or 8000]"),
    ] = None,
) -> None:
    """Search and compare resources in a browser, or over HTTP.

    Visitors cannot change the store, and nothing is ever written to a Neo4j.
    """
    run_server(db, host, port)


def run_server(db: str | None, host: str | None = None, port: int | None = None) -> None:
    """Serve the store at ``db`` until Ctrl-C. None leaves a setting to the environment."""
    from derigraph.service import Settings, create_app
    from derigraph.service.server import run

    settings = Settings.from_environment(host=host, port=port)
    with derigraph.open(db, timeout=settings.timeout) as database, warnings.catch_warnings():
        app = create_app(database, settings)
        try:
            # An old embedded store is upgraded here, before the first visitor comes.
            if not database.resources():
                warn(f"{database.location} has no resources yet; `derigraph load FILE` adds one")
        except StoreUnavailableError as error:
            warn(f"{error}\nUntil the database answers, the service gives 503.")
        except derigraph.UpgradeNeededError as error:
            warn(str(error))
        # A query's warnings go to the client that asked, as notes.
        warnings.simplefilter("ignore", DerigraphWarning)
        run(app, settings.host, settings.port, announce)


def announce(address: str) -> None:
    """Tell the user where the page is."""
    say(f"Open {address} in a browser. Ctrl-C stops the server.")
