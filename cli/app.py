"""The ``derigraph`` command: gathers the subcommands, and turns errors into messages."""

import sys

import typer

from derigraph.cli import files, harmonise, induce
from derigraph.cli.console import console_session, report_error
from derigraph.model.errors import DerigraphError

app = typer.Typer(
    help="Harmonise word-formation resources into trees, and query them across languages.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (harmonise, files, induce):
    app.add_typer(module.commands)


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
