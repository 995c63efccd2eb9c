"""The command that shows the whole way, from files to the web page, on small samples."""

import sys
from pathlib import Path
from typing import Annotated, Final

import typer

import derigraph
from derigraph import Metadata
from derigraph.cli.console import say, without_notices
from derigraph.cli.options import DiscardUnmatched
from derigraph.cli.serve import run_server
from derigraph.cli.tables import print_table
from derigraph.model.errors import warn

commands = typer.Typer()

SAMPLES: Final = Path(derigraph.__file__).with_name("samples")

_LEGEND: Final = (
    "So V(N,N,N) counts the verbs from which three or more nouns are derived, and V N A those "
    "with a noun that has an adjective of its own."
)


@commands.command(epilog="Example: derigraph demo --port 8080")
def demo(
    serve: Annotated[bool, typer.Option(help="Serve the web page afterwards.")] = True,
    host: Annotated[str | None, typer.Option(help="The address to listen on.")] = None,
    port: Annotated[int | None, typer.Option(help="The port to listen on.")] = None,
    # Not the usual store, where the samples would be added to the totals of real resources.
    db: Annotated[
        str, typer.Option("--db", envvar="DERIGRAPH_DB", metavar="STORE", help="The store.")
    ] = "derigraph-demo.db",
    discard_unmatched: DiscardUnmatched = False,
) -> None:
    """Harmonise and load model-written samples in five languages, print counts, and serve."""
    from derigraph.formats import read

    with derigraph.open(db) as database:
        names = []
        for path in sorted(SAMPLES.glob("*.tsv")):
            metadata = Metadata(f"sample-{path.stem}", path.stem, "MIT", "model-written sample")
            with without_notices():
                content = read([path]).content
            database.add(content, metadata, replace=True, discard_unmatched=discard_unmatched)
            names.append(metadata.name)
        say(f"Harmonised {len(names)} samples and loaded them into {database.location}.")
        if len(database.metadata()) > len(names):
            warn(
                "totals over this store now include the samples; `derigraph drop NAME` removes one"
            )
        print_table(database.counts("@table5", names))
        say(_LEGEND)
        say(f"""Try: derigraph query '[pos="VERB"]([],[],[])' --db {database.location}""")
    if serve:
        sys.stdout.flush()
        run_server(db, host, port)
