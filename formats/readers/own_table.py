"""People's own tables: an edge table (base, derived) or a word list (lemma), with a header."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any, Final
from unicodedata import normalize

from derigraph.formats.cells import headers
from derigraph.formats.cells.grid import Cells, Grid
from derigraph.formats.cells.headers import Header
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.conformance import TYPES
from derigraph.formats.parsing.format import Format
from derigraph.formats.parsing.tables import COLUMNS_HINT, LocatedTable, find_tables, table_kind
from derigraph.formats.parsing.tags import GENDERS, SUFFIXED, is_token, token_lexeme
from derigraph.model.columns import parse_attributes, parse_feats, unescape
from derigraph.model.network import NOTHING, TYPE, Attributes, SourceLexeme
from derigraph.model.pos import universal
from derigraph.model.spreadsheet import restore

_NO_WORD: Final = ("", "_", "-", "–", "—")
_TOTAL: Final = re.compile(r"(?:(?:grand )?totals?|sum):?", re.IGNORECASE)
_GENDERS: Final = GENDERS | {
    spelling: gender
    for full, gender in zip(
        ("masculine", "feminine", "neuter", "common"), GENDERS.values(), strict=True
    )
    for spelling in (full, gender.lower())
}
_TYPES: Final = {name.lower(): name for name in TYPES} | {
    "compound": "Compounding",
    "composition": "Compounding",
}


def _read(source: Source, builder: Builder) -> None:
    if not (tables := find_tables(source)):
        raise source.error("found no header that names the words' columns", COLUMNS_HINT)
    for grid, table in tables:
        if table.header.clash:
            raise source.error(
                f"the columns {table.header.clash} mean the same",
                "Rename one, or say what it holds, as in --columns note=HEADER.",
            )
        if table.header.assumed:
            source.note(Check.ASSUMED, f"{table.header.assumed}; --columns says otherwise")
        _TableReader(builder, table.header, grid.sample[table.skip :]).read(
            _body(source, grid, table)
        )


def _body(source: Source, grid: Grid, table: LocatedTable) -> Iterator[Cells]:
    rows = grid.rows()
    names: Cells = []
    for at, names in enumerate(islice(rows, table.skip), 1):
        if at < table.skip and not is_comment(names[0]):
            source.note(Check.OUTSIDE_TABLE, excerpt(" ".join(names).strip()))
    for row in rows:
        if row == names and len(row) > 1:
            source.note(Check.OUTSIDE_TABLE, "the header again")
        elif _TOTAL.fullmatch(row[0]) and _is_sums(row[1:]) and table.header.width > 2:
            source.note(Check.OUTSIDE_TABLE, "a row of totals")
        elif not is_comment(row[0]) or (row[0] == "#" and any(row[1:])):
            yield [restore(cell) if cell[:1] == "'" else cell for cell in row]
        elif any(row[1:]):
            source.note(Check.OUTSIDE_TABLE, f"the comment {excerpt(' | '.join(row))}")


def _is_sums(cells: Cells) -> bool:
    return any(cells) and all(_number(cell) is not None for cell in cells if cell)


class _TableReader:
    def __init__(self, builder: Builder, header: Header, sample: list[Cells]) -> None:
        self._builder, self._header, self._source = builder, header, builder.source
        self._others = dict(header.others)
        self._compound_id = self._others.pop(headers.COMPOUND_ID, None)
        self._family_id = self._others.pop(headers.FAMILY_ID, None)
        self._compounds: dict[tuple[int, str], tuple[list[int], Attributes]] = {}
        self._families: dict[str, list[int]] = {}
        self._attributes = lru_cache(maxsize=1 << 12)(self._parse_attributes)
        derived = _column(sample, header.derived["lemma"])
        self._tokens = "pos" not in header.derived and bool(derived) and all(map(is_token, derived))
        # A column called "parent" may hold the ids of the column called "id".
        bases = _column(sample, header.base.get("lemma"))
        self._by_id = (
            "id" in header.derived
            and len(header.base) == 1
            and ("id" in header.base or bool(bases))
            and all(re.fullmatch(r"-?[\d.]+", base) for base in bases)
        )
        self._ids: dict[str, int] = {}
        self._waiting: list[tuple[str, int, Cells, int | None]] = []

    def read(self, rows: Iterator[Cells]) -> None:
        for row in rows:
            if fault := self._fault(row):
                self._source.note(Check.MALFORMED, fault)
            else:
                self._row(row + [""] * (self._header.width - len(row)))
        for name, derived, row, line in self._waiting:
            self._source.line = line
            if name in self._ids:
                self._relate(self._ids[name], derived, row)
            else:
                self._source.note(Check.MISSING_PARENT, f"no row has the id {excerpt(name)}")
        for (derived, _), (sources, known) in self._compounds.items():
            if len(sources) > 1:
                self._builder.compound(sources, derived, known)
        for members in self._families.values():
            self._builder.family(members)

    def _fault(self, row: Cells) -> str | None:
        header = self._header
        sides = [side for side in (header.base, header.derived) if "lemma" in side]
        if len(row) != header.width and (
            any(row[header.width :])
            or header.derived["lemma"] >= len(row)
            or any(_cell(row, side["lemma"]) and side.get("pos", 0) >= len(row) for side in sides)
        ):
            return f"expected {header.width} columns, as in the header, but found {len(row)}"
        for side in sides:
            if not (cell := _cell(row, side["lemma"])).isprintable() and re.search("[\t\n]", cell):
                return f"the word {excerpt(cell)} holds a tab or a line break"
        return None

    def _row(self, row: Cells) -> None:
        header = self._header
        base = None if self._by_id else self._word(header.base, row)
        derived = self._word(header.derived, row)
        if derived is None:
            self._source.note(Check.INCOMPLETE, excerpt(" | ".join(row)))
            return
        if base is not None:
            self._relate(base, derived, row)
        elif self._by_id:
            if self._ids.setdefault(name := row[header.derived["id"]], derived) != derived:
                self._source.note(Check.REPEATED_ID, f"the id {excerpt(name)} is used twice")
            if (name := row[next(iter(header.base.values()))]) not in (*_NO_WORD, "-1"):
                self._waiting.append((name, derived, row, self._source.line))
        if family := _cell(row, self._family_id):
            self._families.setdefault(family, []).append(derived)

    def _relate(self, base: int, derived: int, row: Cells) -> None:
        known = self._attributes(tuple(row[at] for at in self._others.values()))
        compound = _cell(row, self._compound_id)
        if compound or (self._compound_id is None and known.get(TYPE) == ("Compounding",)):
            self._compounds.setdefault((derived, compound), ([], known))[0].append(base)
        if not compound:
            self._builder.relate(base, derived, known)

    def _parse_attributes(self, cells: tuple[str, ...]) -> Attributes:
        known: dict[str, tuple[str, ...]] = {}
        for key, cell in zip(self._others, cells, strict=True):
            if key == headers.ATTRIBUTES:
                known |= parse_attributes(cell)
            elif values := [unescape(value.strip()) for value in cell.split(";") if value.strip()]:
                known[key] = tuple(_TYPES.get(v.lower(), v) if key == TYPE else v for v in values)
        return known

    def _word(self, side: Mapping[str, int], row: Cells) -> int | None:
        lemma, tag = _cell(row, side.get("lemma")), _cell(row, side.get("pos"))
        if not lemma or (lemma in _NO_WORD and tag in _NO_WORD):
            if tag not in _NO_WORD and side is self._header.base:
                self._source.note(
                    Check.INCOMPLETE, f"a tag but no base: {excerpt(' | '.join(row))}"
                )
            return None
        if self._tokens and is_token(lemma):
            lexeme = token_lexeme(lemma)
        elif len(tag) > 1 and tag in SUFFIXED.meanings:
            lexeme = SUFFIXED.lexeme(lemma, tag)
        else:
            lexeme = SourceLexeme(
                lemma, "" if tag in _NO_WORD else universal(normalize("NFKC", tag))
            )
        is_list = not self._header.base
        if len(side) > 2 or "pos" not in side or is_list:
            lexeme = self._detailed(lexeme, {detail: row[at] for detail, at in side.items()}, row)
        add = self._builder.entry if is_list else self._builder.word
        return add(lexeme, self._key(side, row))

    def _key(self, side: Mapping[str, int], row: Cells) -> str:
        # An id on one side only numbers the rows of an edge table, not its words.
        both = "id" in self._header.base and "id" in self._header.derived
        return _cell(row, side.get("id")) if both or self._by_id or not self._header.base else ""

    def _detailed(self, lexeme: SourceLexeme, cells: Mapping[str, str], row: Cells) -> SourceLexeme:
        feats = {**lexeme.feats, **parse_feats(cells.get("feats", ""))}
        if (gender := cells.get("gender", "")) not in _NO_WORD:
            feats["Gender"] = _GENDERS.get(gender.lower().rstrip("."), gender)
        misc: dict[str, Any] = dict(lexeme.misc)
        if not self._header.base:
            misc |= {key.lower(): row[at] for key, at in self._others.items() if row[at]}
        if cells.get("class"):
            misc["class"] = cells["class"]
        if frequency := cells.get("frequency"):
            if (number := _number(frequency)) is None:
                self._source.note(Check.NOT_A_NUMBER, excerpt(frequency))
            else:
                misc["frequency"] = number
        return lexeme._replace(feats=feats or NOTHING, misc=misc or NOTHING)


def _cell(row: Cells, at: int | None) -> str:
    return row[at] if at is not None and at < len(row) else ""


def _column(rows: list[Cells], at: int | None) -> list[str]:
    return [cell for row in rows if (cell := _cell(row, at)) not in _NO_WORD]


def _number(text: str) -> int | float | None:
    """``1 200``, ``1,200`` and ``1.200`` count the same; ``0,5`` is a half."""
    if re.fullmatch(r"\d{1,15}|[1-9]\d{0,2}(?:[,.'\s]\d{3}){1,4}", text):
        return int(re.sub(r"\D", "", text))
    if not re.fullmatch(r"\d{0,15}[.,]?\d{1,20}(?:[eE][+-]?\d{1,2})?", text):
        return None
    number = float(text.replace(",", "."))
    return int(number) if number.is_integer() else number


EDGES: Final = Format("edges", lambda source: table_kind(source) == "edges", _read)
WORDS: Final = Format("words", lambda source: table_kind(source) == "words", _read)
