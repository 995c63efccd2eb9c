"""The options that settle how a file is read, shared by every command that reads one.

@commands.command()
@reading_options
def harmonise(inputs: list[Path], *, reading: "ReadOptions") -> None: ...
"""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, Final

import typer

_OPTIONS: Final = {
    "format": ("NAME", "The input's format, if its content does not tell."),
    "encoding": ("NAME", "The input's encoding, such as cp1250, if it is not UTF-8."),
    "lang": ("LABEL", "The language. It also picks one out of a file that holds several."),
    "columns": (
        "LIST",
        "What a table's columns hold: base=HEADER,derived=HEADER; or, in a table with no "
        "header, their order: base,base_pos,derived,derived_pos. Add :TAG to give a column of "
        "words a fixed tag: base=HEADER:VERB; or :text to keep a column as text.",
    ),
    "header": ("yes|no", "Whether a table's first row is a header, if its names do not tell."),
    "delimiter": ("CHAR", "What separates a table's columns: a character, or tab or space."),
    "sheet": ("NAME", "The sheet of a workbook to read."),
    "na": ("LIST", "The words that stand for no word or value, such as none,root (or: empty)."),
    "split_cells": ("CHARS", "What separates several words in a cell (or: space, none)."),
    "empty_base": ("above|root", "Whether an empty base repeats the one above, or marks a root."),
    "own_base": ("root|conversion", "What it means where a word is its own, untagged base."),
    "decimal": ("comma|point", "The decimal mark of numbers such as 4,523 and 1.234."),
    "prefer_pos": (
        "TAGS",
        "Which homonym an untagged word means, such as VERB,NOUN in that order (or: none).",
    ),
    "stress": ("join|keep", "What to do with lemmas that differ only by a stress mark."),
}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags of ``ReadOptions`` in place of its parameter ``reading``."""
    kept = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                str | None,
                typer.Option(f"--{name.replace('_', '-')}", metavar=kind, help=text),
            ],
        )
        for name, (kind, text) in _OPTIONS.items()
    ]

    @functools.wraps(command)
    def with_options(**arguments: Any) -> None:
        from derigraph.formats import ReadOptions

        reading = ReadOptions(**{name: arguments.pop(name) for name in _OPTIONS})
        command(**arguments, reading=reading)

    with_options.__signature__ = inspect.Signature([*kept, *added])  # type: ignore[attr-defined]
    with_options.__annotations__ = {p.name: p.annotation for p in (*kept, *added)}
    return with_options
