"""The formats that are read, and how a file's own is found."""

from typing import Final

from derigraph.formats.checks import excerpt
from derigraph.formats.format import Format
from derigraph.formats.headers import squeezed
from derigraph.formats.readers import (
    candidates,
    catvar,
    derivbase_ru,
    lemmas,
    morphosemantic,
    morphynet,
    own_table,
    ten_columns,
)
from derigraph.formats.source import Source
from derigraph.model.errors import DerigraphError, InputError

TEN_COLUMNS: Final = Format(ten_columns.NAME, ten_columns.recognise, lambda s, b: None)

FORMATS: Final = (
    TEN_COLUMNS,
    candidates.FORMAT,
    morphosemantic.FORMAT,
    derivbase_ru.FORMAT,
    morphynet.FORMAT,
    catvar.FORMAT,
    own_table.EDGES,
    own_table.WORDS,
    lemmas.FORMAT,
)
"""In the order in which they are tried: the most distinctive first."""


def named(name: str) -> Format:
    """The format that the user asked for."""
    for format in FORMATS:
        if squeezed(format.name) == squeezed(name):
            return format
    names = ", ".join(sorted(format.name for format in FORMATS))
    raise DerigraphError(f"unknown format {name!r}\nChoose from {names}.")


def recognise(source: Source) -> Format | None:
    """The format of a file, by its content."""
    tried = (own_table.EDGES, own_table.WORDS) if source.options.columns else FORMATS
    return next((format for format in tried if format.recognise(source)), None)


def unrecognised(source: Source) -> InputError:
    """Why a file has no format, and what would give it one."""
    if not source.sample:
        return source.error("the file is empty", "Check that it was saved or copied in full.")
    return source.error(
        f"cannot tell the format of a file that starts {excerpt(source.sample[0])}",
        f"Name it with --format. {own_table.COLUMNS_HINT}",
    )
