"""From the cells of one column of words, and of the columns that describe it, to lexemes."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import normalize

from derigraph.formats.cells.grid import QUOTED_NA, Cells
from derigraph.formats.cells.values import BLANKS, decimal_mark, is_placeholder, parse_number
from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.tags import SUFFIXED, is_token, token_lexeme
from derigraph.formats.tables import evidence
from derigraph.formats.tables.body import TableBody
from derigraph.formats.tables.details import TAG_PAIR
from derigraph.formats.tables.layout import TableLayout, WordColumn
from derigraph.formats.tables.lists import separators_of, split_cell
from derigraph.model.columns import parse_feats, parse_misc
from derigraph.model.network import NOTHING, SourceLexeme
from derigraph.model.pos import universal_gender, universal_in_any_language
from derigraph.output.spreadsheet import restore


class KeyedLexeme(NamedTuple):
    """A word, and what tells it from its homonyms."""

    lexeme: SourceLexeme
    key: str


class ColumnReader:
    """Reads the words of one column, row by row."""

    def __init__(
        self,
        source: Source,
        layout: TableLayout,
        body: TableBody,
        column: WordColumn,
        *,
        frequencies: bool = True,
    ) -> None:
        self._source, self._column = source, column
        self.separators = separators_of(source, layout, body, column)
        details, sample = column.details, evidence.spread(body.rows)
        self._pos, self._tag_pair = details.get("pos"), layout.others.get(TAG_PAIR)
        cells = evidence.values(sample, column.at)
        words = [word for cell in cells for word in split_cell(cell, self.separators)]
        self._has_inline_tags = self._pos is None and (
            evidence.share(words, lambda word: evidence.inline_tag(word) or is_token(word)) >= 0.5
        )
        self._key = layout.key_of(column)
        unread = {"pos", "id", "homonym"} | (set() if frequencies else {"frequency"})
        self._details = {detail: at for detail, at in details.items() if detail not in unread}
        self._decimal = ""
        if (frequency := self._details.get("frequency")) is not None:
            self._decimal = decimal_mark({row[frequency] for row in body.rows})

    def words(self, row: Cells, misc: Mapping[str, str] = NOTHING) -> list[KeyedLexeme]:
        """The words of a row's cell: none, one or several. ``misc`` is added to each."""
        cell, tag = row[self._column.at], self._tag(row)
        if not self.separators:
            return [self._word(cell, tag, row, misc)] if cell else []
        lemmas, tags = split_cell(cell, self.separators), split_cell(tag, self.separators + ",")
        tags = tags if len(tags) == len(lemmas) else [tag] * len(lemmas)
        return [self._word(*pair, row, misc) for pair in zip(lemmas, tags, strict=True)]

    def _word(self, lemma: str, tag: str, row: Cells, misc: Mapping[str, str]) -> KeyedLexeme:
        lexeme = self._lexeme(lemma, tag)
        if self._details or misc:
            lexeme = self._detailed(lexeme, row, misc)
        key = "" if self._key is None or row[self._key] in BLANKS else row[self._key]
        return KeyedLexeme(lexeme, key)

    def _tag(self, row: Cells) -> str:
        if self._pos is not None:
            return row[self._pos]
        if self._tag_pair is None:
            return ""
        cell, is_derived = row[self._tag_pair], self._column.role == "derived"
        return (evidence.tag_pair(cell) or ("", cell))[is_derived]

    def _lexeme(self, lemma: str, tag: str) -> SourceLexeme:
        if lemma[0] == "'":
            lemma = as_typed(lemma)
        if self._has_inline_tags:
            if is_token(lemma):
                return token_lexeme(lemma)
            lemma, tag = evidence.inline_tag(lemma) or (lemma, tag)
        elif self._pos is None and lemma[-1] == ")" and " (" in lemma:
            # A single homonym may be tagged in its cell.
            lemma, tag = evidence.inline_tag(lemma) or (lemma, tag)
        pos, feats, misc = _meaning_of_tag(tag)
        return SourceLexeme(lemma, pos or self._column.tag, feats, (), misc)

    def _detailed(self, lexeme: SourceLexeme, row: Cells, more: Mapping[str, str]) -> SourceLexeme:
        cells = {
            detail: as_typed(row[at])
            for detail, at in self._details.items()
            if row[at] and (row[at] == "0" or not is_placeholder(row[at]) or row[at][-1] == "!")
        }
        feats = {**lexeme.feats, **parse_feats(cells.get("feats", ""))}
        if "gender" in cells:
            feats["Gender"] = universal_gender(cells["gender"])
        misc: dict[str, Any] = {**lexeme.misc, **more}
        if "class" in cells:
            misc["class"] = cells["class"]
        if "attached" in cells:
            misc["attached"] = dict(parse_misc(cells["attached"]))
        if "frequency" in cells:
            if (number := parse_number(cells["frequency"], self._decimal)) is None:
                self._source.note(Check.NOT_A_NUMBER, excerpt(cells["frequency"]))
            else:
                misc["frequency"] = number
        return lexeme._replace(feats=feats or NOTHING, misc=misc or NOTHING)


def as_typed(cell: str) -> str:
    """A cell without the apostrophe that marks it as text."""
    return "NA" if cell == QUOTED_NA else restore(cell)


@lru_cache(maxsize=1 << 10)
def _meaning_of_tag(tag: str) -> tuple[str, Mapping[str, str], Mapping[str, Any]]:
    """The part of speech, features and ``misc`` that a tag gives."""
    tag = as_typed(tag)
    if is_placeholder(tag):
        return "", NOTHING, NOTHING
    if len(tag) > 1 and tag in SUFFIXED.meanings:
        lexeme = SUFFIXED.lexeme("", tag)
        return lexeme.pos, lexeme.feats, lexeme.misc
    if tag != "nn" and (
        noun := re.fullmatch(r"(?:n|s|noun|nom|subst)[. ]*\(?([mf]|masc|fem|neut|n)[.)]*", tag)
    ):
        return "NOUN", {"Gender": universal_gender(noun[1])}, NOTHING
    return universal_in_any_language(normalize("NFKC", tag)), NOTHING, NOTHING
