"""The command that makes enriched copies of resources."""

from typing import Annotated

import typer

import derigraph
from derigraph.cli.console import say
from derigraph.cli.options import Db, DiscardUnmatched, Replace

commands = typer.Typer()


@commands.command(epilog="Example: derigraph enrich german --add tags,frequency")
def enrich(
    resources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RESOURCE]...", help="Loaded resources; all if none is named."),
    ] = None,
    add: Annotated[
        list[str] | None,
        typer.Option(metavar="STEPS", help="Of tags,links,frequency; otherwise all that it can."),
    ] = None,
    name: Annotated[
        str | None, typer.Option(help="What to call the copy, if not RESOURCE-enriched.")
    ] = None,
    lang: Annotated[
        str | None,
        typer.Option(metavar="LANGUAGE", help="A code or name, for a resource that has none."),
    ] = None,
    replace: Replace = False,
    discard_unmatched: DiscardUnmatched = False,
    db: Db = None,
) -> None:
    """Copy a resource, and infer its missing tags, links and frequencies.

    The source stays as it is. In the copy, all that was added is marked as inferred.
    """
    with derigraph.open(db) as database:
        report = database.enrich(
            resources or None,
            add=add or (),
            name=name,
            lang=lang,
            replace=replace,
            discard_unmatched=discard_unmatched,
        )
    for line in report.lines():
        say(line)
