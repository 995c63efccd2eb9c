"""The ``derigraph`` command: runs a subcommand, and turns errors into messages."""

import sys
from typing import Annotated

import typer

from derigraph import __version__
from derigraph.cli.commands import AllCommands
from derigraph.cli.console import console_session, report_error
from derigraph.model.errors import DerigraphError

app = typer.Typer(
    cls=AllCommands,
    help="Harmonise word-formation resources into trees, and query them across languages.",
    epilog="Example: derigraph demo",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"derigraph {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line."""
    with console_session():
        try:
            app(prog_name="derigraph")
        except DerigraphError as error:
            report_error(str(error))
            sys.exit(1)
        except OSError as error:
            report_error(f"{error.filename}: {error.strerror}" if error.filename else str(error))
            sys.exit(1)
        except MemoryError:
            report_error("out of memory\nClose other programs, or split the input.")
            sys.exit(1)
