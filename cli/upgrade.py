"""The command that brings a store's derived data up to date."""

import typer

import derigraph
from derigraph.cli.console import say
from derigraph.cli.options import Db, Resources

commands = typer.Typer()


@commands.command(epilog="Example: derigraph upgrade --db bolt://localhost:7687")
def upgrade(db: Db = None, resource: Resources = None) -> None:
    """Rebuild indexes that another release made.

    A query does this by itself, except in a store that it cannot write to and in a Neo4j that is
    being served. Damaged indexes are rebuilt too. The resources' own data does not change.
    """
    with derigraph.open(db) as database:
        names = [info.name for info in database.upgrade(resource or None)]
        # A mistyped --db must not pass for a store that is up to date.
        database.resources(resource or None, required=True)
        say(f"Upgraded {', '.join(names)}." if names else "Nothing needs an upgrade.")
