"""Printing a table on standard output."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any, cast

from derigraph.cli.console import say
from derigraph.model.errors import DerigraphError
from derigraph.model.provenance import ORIGINS, origin_shares, percent
from derigraph.output.cells import Cell, printable
from derigraph.output.table import Table
from derigraph.output.table_formats import TableFormat, encode_table


def print_table(table: Table[Any], format: TableFormat = TableFormat.TABLE) -> None:
    """Print a table. A key that the format has no place for joins the warnings on stderr."""
    if format.is_text:
        sys.stdout.writelines(cast(Iterator[str], format.writer(table, False)))
    elif sys.stdout.isatty():
        raise DerigraphError(
            f"a terminal cannot show {format}\n"
            f"Add `> {table.name}{format.extension}` to the command."
        )
    else:
        sys.stdout.buffer.writelines(encode_table(table, format))
    sys.stdout.flush()
    if not format.has_footnotes:
        for sentence in table.key():
            say(printable(sentence))


def origin_columns(origins: Mapping[str, int], format: TableFormat) -> dict[str, Cell]:
    """The shares of tree edges by origin: one short column for people, and four for programs."""
    shares = dict(zip(ORIGINS, origin_shares(origins), strict=True))
    if not format.is_for_people:
        return {f"{origin}_share": share for origin, share in shares.items()}
    named = (f"{origin} {percent(share)}" for origin, share in shares.items() if share)
    return {"edges from": ", ".join(named) or None}
