"""Reading column 6 quickly. Words differ in their morphs, but share types and offsets."""

import re
from functools import lru_cache
from typing import Final

from derigraph.model.columns import morph_entries, parse_morphs
from derigraph.model.network import Morph

# The text of a morph, in JSON and in ``Morph=um&Type=Root``, where it needs no unescaping.
_IN_JSON: Final = ('orph": "', re.compile(r'orph": "([^"\\\x00-\x1f]+)'))
_IN_PAIRS: Final = ("orph=", re.compile(r"orph=([^&|;%]+)"))
_PLACEHOLDERS: Final = [chr(0xF0000 + at) for at in range(100)]

_TypeAndOffsets = tuple[str, int | None, int | None]


def read_morphs(text: str, lemma: str) -> tuple[Morph, ...]:
    """The same as ``parse_morphs``, but what surrounds the morphs' texts is parsed only once."""
    opening, pattern = _IN_JSON if text.startswith("[") else _IN_PAIRS
    parts = pattern.split(text)
    if layout := _layout(opening, *parts[::2]):
        pairs = zip(parts[1::2], layout, strict=True)
        return tuple([tuple.__new__(Morph, (morph, *rest)) for morph, rest in pairs])
    return parse_morphs(text, lemma)


@lru_cache(maxsize=1 << 15)
def _layout(opening: str, first: str, *others: str) -> list[_TypeAndOffsets] | None:
    """None unless the gaps between these pieces are exactly the texts of all the morphs."""
    if len(others) > len(_PLACEHOLDERS):
        return None
    marks = _PLACEHOLDERS[: len(others)]
    text = first + "".join(opening + mark + rest for mark, rest in zip(marks, others, strict=True))
    if [entry.text for entry in morph_entries(text)] != marks:
        return None
    return [morph[1:] for morph in parse_morphs(text)]
