"""The command that downloads open resources."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from derigraph.cli.console import say
from derigraph.cli.tables import print_table

if TYPE_CHECKING:
    pass

commands = typer.Typer()


@commands.command(epilog="Example: derigraph fetch uder -o downloads")
def fetch(
    name: Annotated[str | None, typer.Argument(help="Leave it out to see the catalogue.")] = None,
    folder: Annotated[Path, typer.Option("--output", "-o", help="Where to put it.")] = Path(),
    catalogue: Annotated[
        Path | None,
        typer.Option(envvar="DERIGRAPH_CATALOGUE", help="A catalogue of your own, in TOML."),
    ] = None,
) -> None:
    """Download an open resource, and print its path. A broken download is resumed."""
    from derigraph.formats.fetch.catalogue import BUILT_IN, find_entry, read_catalogue
    from derigraph.formats.fetch.download import download

    entries = read_catalogue(catalogue or BUILT_IN)
    if name is None:
        rows = ((each.name, each.title, each.licence) for each in entries.values())
        print_table(("name", "resource", "licence"), rows)
        return
    entry = find_entry(entries, name)
    say(f"{entry.title or entry.name}\nLicence: {entry.licence}")
    path = download(entry, folder)
    say("Its checksum is right." if entry.sha256 else "No checksum is known for it.")
    print(path)
