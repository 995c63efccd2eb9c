"""The commands that work on files alone: validate and fetch."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from derigraph.cli.console import say
from derigraph.cli.reading import reading_options
from derigraph.cli.tables import print_table
from derigraph.model.table import TableFormat, printable

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions
    from derigraph.formats.checks import Check

commands = typer.Typer()


@commands.command(epilog="Example: derigraph validate my-words.xlsx")
@reading_options
def validate(
    files: Annotated[list[Path], typer.Argument(help="Files, folders or archives.")],
    *,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    output: Annotated[TableFormat | None, typer.Option(help="Print a table instead.")] = None,
    reading: "ReadOptions",
) -> None:
    """List every problem of a resource, with its line. Fails if one of them is an error."""
    from derigraph import formats

    problems = [problem for file in files for problem in formats.validate(file, reading)]
    if output:
        rows = ((str(p.path), p.line, p.check.code, p.check.subject, p.detail) for p in problems)
        print_table(("file", "line", "check", "problem", "detail"), rows, output)
    else:
        for each in problems:
            print(printable(f"{each.place}: {each.check.code} {each.check.subject}: {each.detail}"))
    counts: Counter[Check] = Counter()
    for problem in problems:
        counts[problem.check] += problem.times
    for check in sorted(counts, key=lambda check: check.code):
        say(f"{check.code} {check.subject}: {counts[check]:,} ({check.remedy})")
    errors = sum(count for check, count in counts.items() if check.is_error)
    say(f"errors: {errors:,}; warnings: {counts.total() - errors:,}")
    if errors or (strict and problems):
        raise typer.Exit(1)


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
    from derigraph.formats.catalogue import BUILT_IN, find_entry, read_catalogue
    from derigraph.formats.download import download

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
