"""The command that opens the annotation page."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Final

import typer

from derigraph.cli.console import say
from derigraph.cli.reading import reading_options
from derigraph.cli.serve import announce
from derigraph.model.errors import InputError, warn
from derigraph.model.forest import Forest
from derigraph.model.output import refuse_to_overwrite

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions

commands = typer.Typer()

_ANNOTATION_PORT: Final = 8001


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
    from derigraph.harmonise.annotation.review import MAX_WORDS, Review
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
    run(create_annotation_app(review, output), "127.0.0.1", port, announce)
