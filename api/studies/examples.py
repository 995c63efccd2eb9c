"""Naming some words in a message."""

from collections.abc import Sequence
from typing import Final

_EXAMPLES: Final = 5


def examples(words: Sequence[str]) -> str:
    """The first few of some words, for a message."""
    distinct = list(dict.fromkeys(words))
    return ", ".join(distinct[:_EXAMPLES]) + (", ..." if len(distinct) > _EXAMPLES else "")
