"""The columns that hold no word: attributes of a row's relation, or of its word."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Final

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells
from derigraph.formats.cells.values import NOT_AVAILABLE
from derigraph.formats.parsing.builder import AFFIX_KEYS
from derigraph.formats.parsing.conformance import TYPES
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.details import TAG_PAIR
from derigraph.formats.tables.layout import TableLayout, WordColumn
from derigraph.formats.tables.lexemes import as_typed
from derigraph.model.columns import parse_attributes, unescape
from derigraph.model.identity import plain_dashes
from derigraph.model.network import NOTHING, PREFIX, SUFFIX, TYPE, Attributes

_TYPES: Final = {name.lower(): name for name in TYPES} | {
    "compound": "Compounding",
    "composition": "Compounding",
}
_STRUCTURAL: Final = (headers.COMPOUND_ID, headers.FAMILY_ID, TAG_PAIR)


class OtherColumns:
    """Reads what a row says beside its words."""

    def __init__(self, layout: TableLayout, body: TableBody) -> None:
        self._places = {key: at for key, at in layout.others.items() if key not in _STRUCTURAL}
        tags = (row[at] for row in body.rows for at in (1, 3)) if layout.has_export_header else ()
        self._is_export = layout.has_export_header and NOT_AVAILABLE.isdisjoint(tags)
        self._missing = frozenset() if self._is_export else NOT_AVAILABLE
        self._of_word = self._describing_words(layout, body)
        self._of_column = {column: self._places | column.attributes for column in layout.words}
        self._affixes = {each: headers.affix_in(layout.names[each.at]) for each in layout.words}
        self._parsed = lru_cache(maxsize=1 << 12)(self._parse)

    def of_relation(self, row: Cells, derived: WordColumn) -> Attributes:
        """The attributes of the relation that leads to a column's word."""
        return self._parsed(derived, tuple([row[at] for at in self._of_column[derived].values()]))

    def of_word(self, row: Cells) -> Mapping[str, str]:
        """What goes into ``misc`` of the row's own word."""
        if not self._of_word:
            return NOTHING
        cells = ((key, row[at]) for key, at in self._of_word.items())
        return {key: as_typed(cell) for key, cell in cells if cell and cell not in self._missing}

    def _describing_words(self, layout: TableLayout, body: TableBody) -> dict[str, int]:
        """Every column of a word list; and in a dictionary, those that are filled for roots too."""
        if layout.headword is None and layout.links:
            return {}
        bases = [column.at for link in layout.links for column in link.bases]
        roots = [row for row in body.rows if not any(row[at] for at in bases)]
        return {
            key.lower(): at
            for key, at in self._places.items()
            if not layout.links or evidence.values(evidence.spread(roots), at)
        }

    def _parse(self, derived: WordColumn, cells: tuple[str, ...]) -> Attributes:
        known: dict[str, tuple[str, ...]] = {}
        for key, cell in zip(self._of_column[derived], cells, strict=True):
            if cell in self._missing:
                continue
            if key == headers.ATTRIBUTES:
                known |= parse_attributes(as_typed(cell))
            elif values := _values(key, as_typed(cell)):
                known[key] = values
        if not self._is_export and known.keys().isdisjoint((PREFIX, SUFFIX)):
            known |= _side_of_affix(known.get("Affix", (self._affixes[derived],)))
        return known


def _values(key: str, cell: str) -> tuple[str, ...]:
    values = [unescape(value) for part in cell.split(";") if (value := part.strip())]
    if key in AFFIX_KEYS:
        return tuple(affix for affix in map(plain_dashes, values) if affix != "-")
    return tuple(_TYPES.get(value.lower(), value) if key == TYPE else value for value in values)


def _side_of_affix(affixes: tuple[str, ...]) -> Attributes:
    """``-er`` is a suffix and ``un-`` a prefix."""
    if len(affixes) != 1 or affixes[0].count("-") != 1:
        return NOTHING
    before, _, after = affixes[0].partition("-")
    return NOTHING if before and after else {PREFIX if before else SUFFIX: (before or after,)}
