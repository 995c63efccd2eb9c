"""Which of two words is the base, where a row has to show it, as under ``verb`` and ``noun``.

A column of directions decides first; then a column of affixes; then the length of the words, if
the table is consistent in that. Otherwise the direction is unknown, and harmonisation chooses it.
"""

import re
from functools import lru_cache
from typing import Final

from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.values import is_placeholder
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.layout import Bond, ColumnLink, TableLayout
from derigraph.model.identity import plain_dashes
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import universal_in_any_language

_ARROWS: Final = dict.fromkeys(("→", "->", ">", "1>2", "1->2", "forward"), True) | dict.fromkeys(
    ("←", "<-", "<", "2>1", "2->1", "1<2", "backward", "reverse", "reversed"), False
)
_BASE_TAGS: Final = {"deverbal": "VERB", "denominal": "NOUN", "deadjectival": "ADJ"}


class Directions:
    """Tells, for each row, whether the first word of a link is the base."""

    def __init__(
        self, source: Source, layout: TableLayout, body: TableBody, link: ColumnLink
    ) -> None:
        self._source, self._is_directed = source, link.bond is not Bond.UNDIRECTED
        others = layout.others.items()
        stated = (at for key, at in others if re.search("Direction|Orientation", key))
        self._stated = None if layout.has_export_header else next(stated, None)
        self._affixes = [at for key, at in others if re.search("(?:Suf|Pre|Af)fix$", key)]
        # The side whose words are nearly always the longer ones, if there is one.
        self._second_is_longer: bool | None = None
        if not self._is_directed:
            sample, first, second = evidence.spread(body.rows), link.bases[0].at, link.derived[0].at
            if evidence.lengthening(sample, first, second) >= 0.8:
                self._second_is_longer = True
            elif evidence.lengthening(sample, second, first) >= 0.8:
                self._second_is_longer = False

    @property
    def is_fixed(self) -> bool:
        """Whether the first word is the base in every row."""
        return self._is_directed and self._stated is None

    def is_forward(self, row: Cells, first: SourceLexeme, second: SourceLexeme) -> bool | None:
        """True if ``first`` is the base, False if ``second`` is, and None if it is unknown."""
        if cell := evidence.cell_at(row, self._stated):
            if (stated := _stated_direction(cell, first.pos, second.pos)) is not None:
                return stated
            if not self._is_directed and not is_placeholder(cell):
                if cell.lower() not in ("unknown", "unclear", "both"):
                    self._source.note(Check.UNKNOWN_DIRECTION, f"{excerpt(cell)} is not like V>N")
                return None
        if self._is_directed:
            return True
        for at in self._affixes:
            if (by_affix := _by_affix(row[at], first.lemma, second.lemma)) is not None:
                return by_affix
        is_longer = len(second.lemma) > len(first.lemma)
        agrees = len(first.lemma) != len(second.lemma) and is_longer == self._second_is_longer
        return is_longer if agrees else None


@lru_cache(maxsize=1 << 10)
def _stated_direction(cell: str, first: str, second: str) -> bool | None:
    """Reads ``N>V``, ``V<N``, ``denominal``, and ``ZeroV``, which is a verb made by conversion."""
    text = cell.lower()
    if text.replace(" ", "") in _ARROWS:
        return _ARROWS[text.replace(" ", "")]
    base, derived = _BASE_TAGS.get(text, ""), ""
    if pair := evidence.tag_pair(text):
        base, derived = map(universal_in_any_language, pair)
    elif pair := evidence.tag_pair(re.sub("<-*|←", ">", text)):
        derived, base = map(universal_in_any_language, pair)
    elif zero := re.fullmatch(r"zero[ _-]?(\w+)", text):
        derived = universal_in_any_language(zero[1])
    is_forward = base in ("", first) and derived in ("", second)
    is_backward = base in ("", second) and derived in ("", first)
    return is_forward if is_forward != is_backward else None


def _by_affix(cell: str, first: str, second: str) -> bool | None:
    """The derived word is the one that has the affix."""
    if not (found := re.match(r"-?([^\W\d_]+)", plain_dashes(cell))):
        return None
    affix = found[1].lower()
    has = [word.lower().endswith(affix) for word in (first, second)]
    if not any(has):
        has = [word.lower().startswith(affix) for word in (first, second)]
    return has[1] if has[0] != has[1] else None
