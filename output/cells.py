"""The cells of a table, and how people see them."""

import unicodedata
from typing import Final, Self

Cell = str | int | float | None
"""None is "does not apply": null in JSON and a dash elsewhere, unlike empty text."""

DASH: Final = "-"


class NoFinding:
    """A number outside its resource's scope. People see ``0*``, and programs a plain 0."""


class _MarkedCount(NoFinding, int):
    pass


class _MarkedShare(NoFinding, float):
    pass


def no_finding(number: float) -> float:
    """The same number, marked."""
    return _MarkedCount(number) if number == int(number) else _MarkedShare(number)


class Ranged(float):
    """A mean, which people see with the least and the greatest of its numbers."""

    low: float
    high: float

    def __new__(cls, mean: float, low: float, high: float) -> Self:
        ranged = super().__new__(cls, mean)
        ranged.low, ranged.high = low, high
        return ranged


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(f"\\x{ord(c):02x}" if unicodedata.category(c) == "Cc" else c for c in text)


def rounded_text(cell: Cell) -> str:
    """A cell as people read it. A small share keeps three digits, so it never reads as zero.

    >>> [rounded_text(cell) for cell in (0.000123456, no_finding(0), Ranged(2, 1, 3), None)]
    ['0.000123', '0*', '2.00 (1.00–3.00)', '-']
    """
    if cell is None:
        return DASH
    if isinstance(cell, Ranged):
        mean, low, high = (rounded_text(float(each)) for each in (cell, cell.low, cell.high))
        return f"{mean} ({low}–{high})"
    star = "*" if isinstance(cell, NoFinding) else ""
    if isinstance(cell, float):
        return (f"{cell:#.3g}" if 0 < abs(cell) < 1 else f"{cell:.2f}") + star
    return printable(str(cell)) + star
