"""Printing a table on standard output."""

import sys
from collections.abc import Sequence

from derigraph.model.errors import DerigraphError
from derigraph.model.table import Rows, TableFormat, encode_table, render_table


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
