"""The cells of a table, and how people see them."""

import unicodedata
from typing import Final

Cell = str | int | float | None
"""None is "does not apply": null in JSON and a dash elsewhere, unlike empty text."""

DASH: Final = "-"


class MarkedZero(int):
    """A count of 0 that is no finding. People see ``0*``, and programs a plain 0."""


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(f"\\x{ord(c):02x}" if unicodedata.category(c) == "Cc" else c for c in text)


def rounded_text(cell: Cell) -> str:
    """A cell as people read it. A small share keeps three digits, so it never reads as zero.

    >>> [rounded_text(cell) for cell in (12.3456, 0.000123456, MarkedZero(), None)]
    ['12.35', '0.000123', '0*', '-']
    """
    if cell is None:
        return DASH
    if isinstance(cell, MarkedZero):
        return "0*"
    if isinstance(cell, float):
        return f"{cell:#.3g}" if 0 < abs(cell) < 1 else f"{cell:.2f}"
    return printable(str(cell))
