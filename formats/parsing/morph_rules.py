"""The official DeriNet reader's rules for column 6, and the morphs that satisfy them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from derigraph.model import columns
from derigraph.model.network import Morph

_PAIRS: Final = re.compile(r"[^&|=]+=[^&|]*(?:&[^&|=]+=[^&|]*)*")
_ODD_OFFSET: Final = re.compile(r"(?:^|[&|])(?:Start|End)=(?![0-9]{1,9}(?:[&|]|$))")
_TEXT: Final = re.compile(r"\bMorph=([^&|]*)")
_ODD_KEY: Final = re.compile(r"(?:^|[&|])(?!Start=|End=|Morph=)(?i:start|end|morph)=")


@lru_cache(maxsize=1 << 14)
def is_official_pairs(text: str) -> bool:
    """Whether this is ``Key=Value&Key=Value``, with no key repeated."""
    if not _PAIRS.fullmatch(text):
        return False
    keys = [pair.partition("=")[0] for pair in text.split("&")]
    return len(set(keys)) == len(keys)


def are_official_morphs(text: str, lemma: str) -> bool:
    """Whether each morph is exactly its piece of the lemma, and none overlaps another."""
    if text.startswith("["):
        return bool(columns.parse_morphs(text, lemma)) or text == "[]"
    if not all(map(is_official_pairs, text.split("|"))):
        return False
    if _ODD_OFFSET.search(text) or _ODD_KEY.search(text):
        return False
    # The official reader knows no percent-encoding, so it would look for another text.
    if "%" in text and any(columns.unescape(each) != each for each in _TEXT.findall(text)):
        return False
    morphs = _in_turn(columns.morph_entries(text), lemma)
    return len(_fitting(morphs, lemma)) == len(morphs)


def official_morphs(text: str, lemma: str) -> str:
    """Column 6 with the morphs that the official reader accepts, each with its offsets."""
    entries = columns.morph_entries(text)
    morphs = _in_turn(entries, lemma)
    pieces = [morph._replace(text=lemma[morph.start : morph.end]) for morph in morphs]
    if [m.text.lower() for m in morphs] == [piece.text.lower() for piece in pieces]:
        kept = _fitting(pieces, lemma)
    else:
        # After a morph that is not in the lemma, the place of an unplaced one is unknown.
        placed = (m for m, entry in zip(morphs, entries, strict=True) if entry.start is not None)
        kept = _fitting(placed, lemma)
    return columns.format_morphs(m for m in kept if columns.escape(m.text) == m.text)


def _in_turn(entries: Iterable[Morph], lemma: str) -> list[Morph]:
    """The entries with text and offsets. An unplaced morph starts where the last one ended."""
    morphs, reached = [], 0
    for text, kind, start, end in entries:
        start = reached if start is None else start
        reached = start + len(text) if end is None else end
        morphs.append(Morph(text or lemma[start:reached], kind, start, reached))
    return morphs


def _fitting(morphs: Iterable[Morph], lemma: str) -> list[Morph]:
    """Those that are their piece of the lemma, and overlap no earlier one."""
    kept: list[Morph] = []
    covered: set[int] = set()
    for morph in morphs:
        places = range(morph.start or 0, morph.end or 0)
        is_piece = len(morph.text) == len(places) and lemma.startswith(morph.text, morph.start)
        if places and is_piece and covered.isdisjoint(places):
            kept.append(morph)
            covered.update(places)
    return kept
