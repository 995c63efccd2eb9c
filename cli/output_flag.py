"""``--output`` names a file on some commands and a format on others. A wrong guess is explained."""

import inspect
import shlex
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, Final, get_args

from derigraph.model.errors import DerigraphError
from derigraph.output.table_formats import TableFormat

_FLAGS: Final = ("--output", "--out", "-o")
_FORMAT_NAMES: Final = {*TableFormat, "tex", "jsonl", "graphml", "parquet", "svg", "tikz"}
"""Nobody means these as the whole name of a file."""


def check_output_flag(command: Any, arguments: Sequence[str]) -> None:
    """Raise DerigraphError if a format is given where the command takes a file, or the reverse."""
    typed = command.name
    while arguments and arguments[0] in getattr(command, "commands", ()):
        command, arguments = command.commands[arguments[0]], arguments[1:]
        typed += f" {command.name}"
    parameters = {flag: parameter.name for parameter in command.params for flag in parameter.opts}
    for flag, value in _output_flags(arguments):
        if name := parameters.get(flag) or parameters.get("--output"):
            # Not get_type_hints: from Python 3.14, Typer's wrapper loses annotations set by hand.
            annotated = inspect.signature(command.callback).parameters[name].annotation
            annotation = get_args(annotated)[0]
            if Path in (annotation, *get_args(annotation)):
                _check_file(typed, flag, value)
            else:
                _check_format(typed, flag, value)


def _output_flags(arguments: Sequence[str]) -> Iterator[tuple[str, str]]:
    options = list(takewhile(lambda argument: argument != "--", arguments))
    for option, following in zip(options, [*options[1:], ""], strict=False):
        flag, equals, value = option.partition("=")
        if flag in _FLAGS:
            yield flag, value if equals else following


def _check_file(command: str, flag: str, value: str) -> None:
    if value.lower() in _FORMAT_NAMES and not Path(value).is_dir():
        raise DerigraphError(
            f"`{command} {flag}` takes the name of a file to write, and {value} is a format\n"
            f"Type {flag} and a file's name with its extension, "
            f"or {flag} ./{value} for a file called {value}."
        )


def _check_format(command: str, flag: str, value: str) -> None:
    path = Path(value)
    if path.suffix or path.name != value:
        fitting = (each for each in TableFormat if each.extension == path.suffix.lower())
        raise DerigraphError(
            f"`{command}` prints its result, and its --output takes a format, not a file\n"
            f"Type: --output {next(fitting, TableFormat.TSV)} > {shlex.quote(value)}"
        )
    if flag != "--output" and value in list(TableFormat):
        raise DerigraphError(f"`{command}` has no {flag}\nType: --output {value}")
