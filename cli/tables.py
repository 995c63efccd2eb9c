"""Printing a table for people (aligned) or for programs (TSV, CSV, JSON, LaTeX)."""

import sys
from collections.abc import Iterable, Sequence

from derigraph.model.table import Cell, TableFormat, render_table


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], format: TableFormat = TableFormat.TABLE
) -> None:
    """Write a table to standard output."""
    sys.stdout.writelines(render_table(header, rows, format))
