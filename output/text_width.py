"""How wide text is, where no font is at hand to measure it."""

import unicodedata
from typing import Final

_NARROW: Final = frozenset("iljtfrI.,:;'!|()[]- ")
_WIDE: Final = frozenset("mwæœжмфшщыюω%@<>=+~^#&")


def text_width(text: str, size: float = 1) -> float:
    """At least the width of this text in a common sans-serif font; in ems, unless sized."""
    return size * sum(map(_em_width, unicodedata.normalize("NFD", text)))


def _em_width(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if character in _NARROW:
        return 0.4
    if character.lower() in _WIDE or character > "\u08ff":
        return 1.1 if character.isupper() or character > "\u08ff" else 0.92
    return 0.78 if character.isupper() else 0.62
