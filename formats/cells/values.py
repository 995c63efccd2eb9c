"""Missing values and numbers, as spreadsheets, R, pandas and people write them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Final

BLANKS: Final = frozenset(("", "_", "-", "–", "—"))
"""What stands in a cell with nothing to say."""

NOT_AVAILABLE: Final = frozenset(
    ("NA", "N/A", "n/a", "#N/A", "#NV", "#NA", "<NA>", "NaN", "NULL", "\\N")
)
"""What programs write for a missing value."""

_SIGN: Final = re.compile(
    r"[-–—_?.*/∅]{1,4}|#[^\s#]{2,8}[!?]|#(?:n/?[ad]|nv|н/д)|\\n|<na>|[(\[]?n[./]a\.?[)\]]?",
    re.IGNORECASE,
)
_PLACEHOLDER: Final = re.compile(
    rf"{_SIGN.pattern}|[0ø]|[(<\[]?(?:n ?a|nan|null|nil|none|tbd)[)>\]]?", re.IGNORECASE
)
_NO_BASE: Final = re.compile(
    r"[(<\[]?(?:no(?: base| parent)?|false|unknown|unclear|missing|empty|root|simplex?|x"
    r"|primary|underived|unmotivated|keine?|aucune?|нет)[)>\]]?",
    re.IGNORECASE,
)
_DITTO: Final = re.compile(
    r"""["″〃”„]|'{2}|-+ ?(?://|"|\|\|) ?-+|ditto|dito|idem""", re.IGNORECASE
)
_GROUPED: Final = re.compile(r"[1-9]\d{0,2}(?:(?P<mark>[,.'’\s])\d{3})(?:(?P=mark)\d{3}){0,3}")
_DECIMAL: Final = re.compile(r"(?:\d{1,15}(?:[.,]\d{0,20})?|[.,]\d{1,20})(?:[eE][+-]?\d{1,2})?")
_GROUPED_DECIMAL: Final = re.compile(rf"(?P<whole>{_GROUPED.pattern})[.,](?P<fraction>\d{{1,20}})")


def is_sign(cell: str) -> bool:
    """Whether a cell is a sign for no value that is a word in no language: ``?``, ``#N/A``."""
    return _SIGN.fullmatch(cell) is not None


def is_placeholder(cell: str) -> bool:
    """Whether a cell may stand for no value, as ``?``, ``n/a`` and ``none`` do."""
    return _PLACEHOLDER.fullmatch(cell) is not None


def is_ditto(cell: str) -> bool:
    """Whether a cell may stand for the one above it."""
    return 0 < len(cell) < 8 and _DITTO.fullmatch(cell) is not None


def may_mean_no_base(cell: str) -> bool:
    """Whether a cell is a placeholder, or a word such as ``root`` that people write for one."""
    return is_placeholder(cell) or _NO_BASE.fullmatch(cell) is not None


def is_ambiguous(cell: str) -> bool:
    """Whether a number's one mark may be decimal or group its thousands, as in ``4,523``."""
    return (
        re.fullmatch(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}", unicodedata.normalize("NFKC", cell))
        is not None
    )


def decimal_mark(numbers: Iterable[str]) -> str:
    """The point or comma that a column's numbers show to be decimal; empty if they do not agree."""
    marks = set()
    for cell in numbers:
        found = re.findall("[.,]", unicodedata.normalize("NFKC", cell))
        if found and not is_ambiguous(cell):
            is_grouping = found.count(found[-1]) > 1
            marks.add(",.".replace(found[-1], "") if is_grouping else found[-1])
    return marks.pop() if len(marks) == 1 else ""


def parse_number(cell: str, decimal: str = "") -> int | float | None:
    """The number in a cell, or None. ``1.200`` is 1200, unless the point is the ``decimal`` mark.

    >>> parse_number("1 200"), parse_number("0,5"), parse_number("1,250", ","), parse_number("?")
    (1200, 0.5, 1.25, None)
    """
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell)
    sign = -1 if cell[:1] in ("-", "−") else 1
    text = cell[1:] if cell[:1] in ("+", "-", "−") else cell
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (grouped["mark"] == decimal and text.count(decimal) == 1):
        return sign * int(re.sub(r"\D", "", text))
    if _DECIMAL.fullmatch(text):
        number = float(text.replace(",", "."))
    elif both := _GROUPED_DECIMAL.fullmatch(text):
        number = float(re.sub(r"\D", "", both["whole"]) + "." + both["fraction"])
    else:
        return None
    return sign * (int(number) if number.is_integer() else number)
