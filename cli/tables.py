"""Printing a table on standard output."""

import sys
from collections.abc import Mapping, Sequence

from derigraph.model.errors import DerigraphError
from derigraph.model.provenance import ORIGINS, origin_shares, percent
from derigraph.output.table_formats import Cell, Rows, TableFormat, encode_table, render_table


def print_table(
    header: Sequence[str],
    rows: Rows,
    format: TableFormat = TableFormat.TABLE,
    footnotes: Sequence[str] = (),
) -> None:
    """Write a table to standard output. Only LaTeX, JSON and xlsx carry the footnotes."""
    if format.is_text:
        sys.stdout.writelines(render_table(header, rows, format, footnotes))
    elif sys.stdout.isatty():
        raise DerigraphError(
            f"a terminal cannot show {format}\nAdd `> table{format.extension}` to the command."
        )
    else:
        sys.stdout.buffer.writelines(encode_table(header, rows, format, footnotes))


def origin_columns(origins: Mapping[str, int], format: TableFormat) -> dict[str, Cell]:
    """The shares of tree edges by origin: one short column for people, and four for programs."""
    shares = dict(zip(ORIGINS, origin_shares(origins), strict=True))
    if format not in (TableFormat.TABLE, TableFormat.LATEX):
        return {f"{origin}_share": share for origin, share in shares.items()}
    named = (f"{origin} {percent(share)}" for origin, share in shares.items() if share)
    return {"edges from": ", ".join(named) or None}
