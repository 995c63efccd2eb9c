"""Telling which code page a file is in."""

from collections.abc import Iterable
from pathlib import Path

from derigraph.model.errors import InputError


def guess_code_page(blocks: Iterable[bytes], path: Path, lang: str | None) -> str:
    """The code page of a file that is not in Unicode."""
    raise InputError("not UTF-8", path=path, hint="Name its encoding with --encoding.")
