"""The command that makes enriched copies of resources."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import derigraph
from derigraph.cli.console import say
from derigraph.cli.options import Db, DiscardUnmatched, Replace
from derigraph.cli.reading import reading_options

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions

commands = typer.Typer()


@commands.command(epilog="Example: derigraph enrich german czech --top 20000")
@reading_options
def enrich(
    resources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RESOURCE]...", help="Loaded resources; all if none is named."),
    ] = None,
    add: Annotated[
        list[str] | None,
        typer.Option(metavar="STEPS", help="Of tags,links,frequency; otherwise all that it can."),
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(metavar="N", help="Take the language's N most frequent lemmas as the words."),
    ] = None,
    vocabulary: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Take them from this frequency list or CoNLL-U corpus."),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(help="What to call the copy, if not RESOURCE-enriched or RESOURCE-topN."),
    ] = None,
    replace: Replace = False,
    discard_unmatched: DiscardUnmatched = False,
    db: Db = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Copy a resource, and infer its missing tags, links and frequencies.

    The source stays as it is. In the copy, all that was added is marked as inferred. --lang is
    for a resource that has no language, and the options for files are for --vocabulary.
    """
    with derigraph.open(db) as database:
        report = database.enrich(
            resources or None,
            add=add or (),
            top=top,
            vocabulary=vocabulary,
            name=name,
            lang=reading.lang,
            replace=replace,
            discard_unmatched=discard_unmatched,
            options=reading,
        )
    for line in report.lines():
        say(line)
