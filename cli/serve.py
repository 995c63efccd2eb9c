"""The commands that put a page in the browser: ``serve`` and ``annotate``."""

import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

import derigraph
from derigraph.cli.console import say
from derigraph.cli.options import Db
from derigraph.cli.reading import reading_options
from derigraph.model.errors import DerigraphWarning, InputError, StoreUnavailableError, warn
from derigraph.model.forest import Forest
from derigraph.model.output import refuse_to_overwrite

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions

commands = typer.Typer()

_ANNOTATION_PORT: Final = 8001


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
    """Search and compare resources in a browser, or over HTTP. Changes nothing in the store."""
    run_server(db, host, port)


def run_server(db: str | None, host: str | None = None, port: int | None = None) -> None:
    """Serve the store at ``db`` until Ctrl-C. None leaves a setting to the environment."""
    from derigraph.service import Settings, create_app
    from derigraph.service.server import run

    settings = Settings.from_environment(host=host, port=port)
    with derigraph.open(db, timeout=settings.timeout) as database, warnings.catch_warnings():
        try:
            if not database.resources():
                warn(f"{database.location} has no resources yet; `derigraph load FILE` adds one")
        except StoreUnavailableError as error:
            warn(f"{error}\nUntil the database answers, the service gives 503.")
        # A query's warnings go to the client that asked, as notes.
        warnings.simplefilter("ignore", DerigraphWarning)
        run(create_app(database, settings), settings.host, settings.port, _announce)


@commands.command(epilog="Example: derigraph annotate edges.tsv -o annotations.json")
@reading_options
def annotate(
    inputs: Annotated[list[Path], typer.Argument(metavar="INPUT...", help="One resource's files.")],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help="The annotation JSON; resumed if it exists."),
    ],
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="On 127.0.0.1; 0 takes any free port.")
    ] = _ANNOTATION_PORT,
    max_words: Annotated[
        int | None, typer.Option(min=2, help="Offer no family larger than this. [default: 60]")
    ] = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Decide in a browser which edges of the non-tree families to keep.

    Every step is saved, in the file that `harmonise --annotations` reads.
    """
    from derigraph.formats import read
    from derigraph.harmonise import rebuild
    from derigraph.harmonise.review import MAX_WORDS, Review
    from derigraph.service.annotation import create_annotation_app
    from derigraph.service.server import run

    refuse_to_overwrite(output, inputs)
    if not os.access(output.resolve().parent, os.W_OK):
        hint = "Name a file in a folder that exists and is writable."
        raise InputError("cannot write this file", path=output, hint=hint)
    content = read(inputs, reading).content
    network = rebuild(content) if isinstance(content, Forest) else content
    review = Review(network, output, max_words=max_words or MAX_WORDS)
    if review.notice:
        warn(f"{review.notice} --max-words raises the limit.")
    families = review.families()
    if not families:
        say("There is nothing to annotate: no family on offer needs a choice between edges.")
        return
    done = sum(family.annotated for family in families)
    say(f"Families to decide on: {len(families):,}, of which {done:,} are confirmed in {output}.")
    run(create_annotation_app(review, output), "127.0.0.1", port, _announce)


def _announce(address: str) -> None:
    say(f"Open {address} in a browser. Ctrl-C stops the server.")
