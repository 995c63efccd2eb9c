"""Limits on the size and shape of an input file. Each is far above any real resource."""

import re
from itertools import accumulate
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.model.errors import InputError

MIB: Final = 1 << 20


class FileLimit(NamedTuple):
    """At most ``most`` of ``what``."""

    most: int
    what: str

    def check(self, amount: float, path: Path | None, line: int | None = None) -> None:
        """Refuse the file if it goes over."""
        if amount > self.most:
            raise InputError(
                f"over the limit of {self.most:,} {self.what}",
                path=path,
                line=line,
                hint="No real resource comes near that. Check that this is the right file.",
            )


LINE: Final = FileLimit(16 * MIB, "characters in a line")
COLUMNS: Final = FileLimit(20_000, "columns in a table")
NESTING: Final = FileLimit(100, "levels of nesting")
MORPHEMES: Final = FileLimit(100, "morphemes in a word")
JSON_SIZE: Final = FileLimit(64 * MIB, "characters of JSON")
XML_ELEMENTS: Final = FileLimit(200_000, "elements in one XML record")
XML_SIZE: Final = FileLimit(16 * MIB, "bytes in one XML record")
CELLS: Final = FileLimit(10_000_000, "cells in the used range of a sheet")
WORKBOOK_SIZE: Final = FileLimit(512 * MIB, "unpacked bytes in a workbook")
MEMBERS: Final = FileLimit(10_000, "files in an archive")
UNPACKED: Final = FileLimit(65_536 * MIB, "unpacked bytes")
RATIO: Final = FileLimit(200, "unpacked bytes for each packed one")
RATIO_FROM: Final = 16 * MIB
"""Up to this unpacked size, any ratio passes."""


def check_unpacked(unpacked: int, packed: int, path: Path) -> None:
    """Refuse a file that unpacks to too much."""
    UNPACKED.check(unpacked, path)
    if unpacked > RATIO_FROM:
        RATIO.check(unpacked / max(packed, 1), path)


def check_nesting(json_text: str, path: Path, line: int | None = None) -> None:
    """Refuse JSON that is nested too deeply, before any parser sees it."""
    if json_text.count("[") + json_text.count("{") > NESTING.most:
        brackets = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^\[\]{}"]+', "", json_text)
        depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
        NESTING.check(max(depths, default=0), path, line)
