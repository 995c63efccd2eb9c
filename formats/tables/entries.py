"""From the rows of a table to its entries: each word, with the bases that its row gives it."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, cell_at
from derigraph.formats.cells.values import is_placeholder
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.tables import evidence
from derigraph.formats.tables.layout import Link, LinkKind, Table, WordColumn
from derigraph.formats.tables.tags import tag_pair
from derigraph.formats.tables.words import ColumnReader, Word
from derigraph.model.identity import plain_dashes
from derigraph.model.network import NOTHING, PREFIX, SUFFIX, Attributes
from derigraph.model.pos import universal_in_any_language

_LINKING_ELEMENTS: Final = ("s", "es", "n", "en", "e", "er", "ens", "o", "i", "о", "е")
_ARROWS: Final = dict.fromkeys(("→", "->", ">", "1>2", "1->2", "forward"), True) | dict.fromkeys(
    ("←", "<-", "<", "2>1", "2->1", "1<2", "backward", "reverse", "reversed"), False
)
_BASE_TAGS: Final = {"deverbal": "VERB", "denominal": "NOUN", "deadjectival": "ADJ"}


class Entry(NamedTuple):
    """A word of a row, and what it comes from."""

    word: Word
    bases: list[Word]
    kind: LinkKind | None
    """None where the row only names the word, and says nothing of its base."""
    affixes: Attributes = NOTHING
    """Those that stood among the bases, as in ``teach + -er``."""


RowEntries = tuple[int, Cells, list[Entry]]
"""A row's line, its cells, and its entries."""


class EntryReader:
    """The one reader of rows, for ``load`` as for ``attach``, ``lookup`` and ``patch``."""

    def __init__(self, table: Table) -> None:
        self._table, layout = table, table.layout
        self._columns = {column: ColumnReader(table, column) for column in layout.words}
        others = layout.others.items()
        stated = (at for key, at in others if re.search("Direction|Orientation", key))
        self._direction = None if layout.has_export_header else next(stated, None)
        self._affixes = [at for key, at in others if re.search("(?:Suf|Pre|Af)fix$", key)]
        self._by_id: dict[str, Word] = {}

    def __iter__(self) -> Iterator[RowEntries]:
        """Each row with its entries, while the source's ``line`` follows."""
        source, _, layout, rows, lines = self._table
        if any(column.holds_ids for column in layout.words):
            self._index_ids()
        # In a wide table, a row may name a base alone.
        needed = [each for each in layout.words if each.role == "derived" or not layout.links]
        if len(needed) != 1 or needed[0].is_plural or source.options.empty_base == "above":
            needed = []
        for row, line in zip(rows, lines, strict=True):
            source.line = line
            words = {column: self._words(column, row) for column in layout.words}
            if needed and not words[needed[0]] and layout.headword in (None, needed[0]):
                source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
            entries = [entry for link in layout.links for entry in self._entries(link, row, words)]
            if not layout.links:
                entries = [Entry(word, [], None) for word in words[layout.words[0]]]
            yield line, row, entries
        source.line = None

    def _index_ids(self) -> None:
        source, _, layout, rows, lines = self._table
        column = self._columns[next(each for each in layout.words if not each.holds_ids)]
        for row, source.line in zip(rows, lines, strict=True):
            for word in column.words(row)[:1]:
                first = self._by_id.setdefault(word.key, word)
                if word.key and first.lexeme[:2] != word.lexeme[:2]:
                    source.note(Check.REPEATED_ID, f"the id {excerpt(word.key)} is used twice")

    def _words(self, column: WordColumn, row: Cells) -> list[Word]:
        source, words = self._table.source, self._columns[column].words(row)
        if column.holds_ids:
            ids = [word.lexeme.lemma for word in words]
            for each in ids:
                if each not in self._by_id and each not in ("0", "-1"):
                    source.note(Check.MISSING_PARENT, f"no row has the id {excerpt(each)}")
            return [
                self._by_id[each]._replace(column=column) for each in ids if each in self._by_id
            ]
        if not words and column.role == "base":
            tag = cell_at(row, column.details.get("pos"))
            if tag and not is_placeholder(tag):
                source.note(Check.INCOMPLETE, f"a tag but no base: {excerpt(' | '.join(row))}")
        return words

    def _entries(
        self, link: Link, row: Cells, words: Mapping[WordColumn, list[Word]]
    ) -> list[Entry]:
        bases = [word for column in link.bases for word in words[column]]
        derived = [word for column in link.derived for word in words[column]]
        if link.kind is LinkKind.FAMILY:
            return [Entry(word, [], link.kind) for word in bases + derived]
        if not derived:
            return [Entry(base, [], None) for base in bases]
        if len(bases) == 1 and link.kind is not LinkKind.COMPOUND:
            return [self._pair(link, row, bases[0], word) for word in derived]
        if link.kind is LinkKind.UNDIRECTED:
            pairs = [self._pair(link, row, base, word) for base in bases for word in derived]
            return pairs or [Entry(word, [], None) for word in derived]
        # Alike words in the cell of a modifier, as in "Reise|reisen", are alternatives.
        first = words[link.bases[0]]
        readings = [bases]
        if len(bases) > len(first) > 1 and evidence.are_alike(*(w[0].lemma for w in first[:2])):
            readings = [[word, *bases[len(first) :]] for word in first]
        return [
            Entry(word, sources, link.kind, affixes)
            for sources, affixes in map(_without_affixes, readings)
            for word in derived
        ]

    def _pair(self, link: Link, row: Cells, first: Word, second: Word) -> Entry:
        if link.kind is LinkKind.DERIVATION and self._direction is None:
            return Entry(second, [first], link.kind)
        is_forward = self._is_forward(link, row, first, second)
        kind = LinkKind.UNDIRECTED if is_forward is None else LinkKind.DERIVATION
        if is_forward is None:
            is_forward = len(first.lexeme.lemma) <= len(second.lexeme.lemma)
        return Entry(second, [first], kind) if is_forward else Entry(first, [second], kind)

    def _is_forward(self, link: Link, row: Cells, first: Word, second: Word) -> bool | None:
        """Whether ``first`` is the base, by a column of directions or of affixes; or None."""
        one, other, cell = first.lexeme, second.lexeme, cell_at(row, self._direction)
        if cell and (stated := _stated_direction(cell, one.pos, other.pos)) is not None:
            return stated
        if link.kind is not LinkKind.UNDIRECTED:
            return True
        if cell and not is_placeholder(cell):
            if cell.lower() not in ("unknown", "unclear", "both"):
                self._table.source.note(Check.UNKNOWN_DIRECTION, f"{excerpt(cell)} is not like V>N")
            return None
        for at in self._affixes:
            if (by_affix := _by_affix(row[at], one.lemma, other.lemma)) is not None:
                return by_affix
        # Where the second word is the longer, the order of the columns is borne out.
        return True if len(one.lemma) < len(other.lemma) else None


@lru_cache(maxsize=1 << 10)
def _stated_direction(cell: str, first: str, second: str) -> bool | None:
    """Reads ``N>V``, ``V<N``, ``denominal``, and ``ZeroV``, which is a verb made by conversion."""
    text = cell.lower()
    if text.replace(" ", "") in _ARROWS:
        return _ARROWS[text.replace(" ", "")]
    base, derived = _BASE_TAGS.get(text, ""), ""
    if pair := tag_pair(text):
        base, derived = map(universal_in_any_language, pair)
    elif pair := tag_pair(re.sub("<-*|←", ">", text)):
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


def _without_affixes(bases: list[Word]) -> tuple[list[Word], Attributes]:
    """In ``teach + -er``, the second piece is a suffix and no base."""
    words: list[Word] = []
    affixes: dict[str, tuple[str, ...]] = {}
    for at, base in enumerate(bases):
        text = plain_dashes(base.lexeme.lemma)
        if 0 < at < len(bases) - 1 and text.strip("-") in _LINKING_ELEMENTS:
            affixes["Interfix"] = (text.strip("-"),)
        elif text.startswith("-") != text.endswith("-"):
            affixes[SUFFIX if text.startswith("-") else PREFIX] = (text.strip("-"),)
        elif not text.startswith("-"):
            words.append(base)
    return (words, affixes) if words else (bases, NOTHING)
