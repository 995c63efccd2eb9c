"""Keeping users' text from running as a formula when a table is opened in a spreadsheet."""

import re
from typing import Final

# A negative number and a lone hyphen are left alone; "-ness" would show as an error.
_FORMULA: Final = re.compile(r"'*\s*(?:[=+@]|-(?![\d.]*\Z))")


def defuse(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would evaluate."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def restore(cell: str) -> str:
    """The inverse of ``defuse``."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
