"""From the cells of one column of words, and of the columns that describe it, to words."""

import re
import shlex
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import QUOTED_NA, Cells, cell_at
from derigraph.formats.cells.values import BLANKS, is_placeholder
from derigraph.formats.checks import excerpt
from derigraph.formats.parsing.tags import is_token, token_lexeme
from derigraph.formats.tables import evidence
from derigraph.formats.tables.details import TAG_PAIR
from derigraph.formats.tables.layout import Question, Table, WordColumn
from derigraph.formats.tables.tags import inline_tag, tag_meaning, tag_pair, without_tag
from derigraph.model.columns import parse_feats
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import universal_gender
from derigraph.output.spreadsheet import restore

_MARKS: Final = ",;|/+\n"
_INNER_MARK: Final = re.compile(rf"(?<=[^\d{_MARKS}])[{_MARKS}](?=\s*[^{_MARKS}])")
_MARK_OR_SPACE: Final = re.compile(f"[ {_MARKS}]")
_NO_KEY: Final = BLANKS | {"NA"}
_NAMED: Final = {"space": " ", "none": "", "comma": ",", "semicolon": ";", "bar": "|"}


class Word(NamedTuple):
    """A word as a row names it."""

    lexeme: SourceLexeme
    key: str
    """What tells it from its homonyms."""
    tag: str
    """Its tag as it is written."""
    column: WordColumn


class ColumnReader:
    """Reads the words of one column, row by row."""

    def __init__(self, table: Table, column: WordColumn) -> None:
        self._column, self._key, details = column, column.key, column.details
        self._pos, self._tag_pair = details.get("pos"), table.layout.others.get(TAG_PAIR)
        self._gender, self._feats = details.get("gender"), details.get("feats")
        self._separators = _separators(table, column)
        cells = evidence.values(table.rows, column.at)
        words = (word for cell in cells for word in split_cell(cell, self._separators))
        self._has_inline_tags = self._pos is None and evidence.share(words, _is_tagged) >= 0.5

    def words(self, row: Cells) -> list[Word]:
        """The words of a row's cell: none, one or several."""
        cell, tag = row[self._column.at], self._tag(row)
        if not self._separators:
            return [self._word(cell, tag, row)] if cell else []
        lemmas, tags = split_cell(cell, self._separators), split_cell(tag, self._separators + ",")
        tags = tags if len(tags) == len(lemmas) else [tag] * len(lemmas)
        return [self._word(*pair, row) for pair in zip(lemmas, tags, strict=True)]

    def _tag(self, row: Cells) -> str:
        if self._pos is not None:
            return as_typed(row[self._pos])
        if self._tag_pair is None:
            return ""
        cell = row[self._tag_pair]
        return (tag_pair(cell) or ("", cell))[self._column.role == "derived"]

    def _word(self, cell: str, tag: str, row: Cells) -> Word:
        lemma, meaning = as_typed(cell), tag_meaning(tag)
        # A single homonym may be tagged in its cell, as in "walk (V)".
        if self._has_inline_tags or (self._pos is None and " (" in lemma):
            found = inline_tag(lemma) if lemma.count("_") != 1 or not is_token(lemma) else None
            if not found and is_token(lemma):
                meaning, (lemma, _, tag) = token_lexeme(lemma), lemma.rpartition("_")
            elif found:
                meaning, (lemma, tag) = tag_meaning(found[1]), found
        feats = meaning.feats
        if self._feats is not None and not is_placeholder(row[self._feats] or "_"):
            feats = {**feats, **parse_feats(as_typed(row[self._feats]))}
        if self._gender is not None and not is_placeholder(row[self._gender] or "_"):
            feats = {**feats, "Gender": universal_gender(row[self._gender])}
        lexeme = SourceLexeme(lemma, meaning.pos or self._column.tag, feats, (), meaning.misc)
        key = "" if self._key is None or row[self._key] in _NO_KEY else row[self._key]
        return Word(lexeme, key, tag, self._column)


def as_typed(cell: str) -> str:
    """A cell without the apostrophe that marks it as text."""
    return cell if cell[:1] != "'" else "NA" if cell == QUOTED_NA else restore(cell)


def split_cell(cell: str, separators: str) -> list[str]:
    """The words of a cell. What stands in brackets is not split."""
    if not separators or cell.isalpha():
        return [cell] if cell else []
    pieces = re.findall(rf"(?: ?\([^()]{{0,60}}\)|[^{re.escape(separators)}])+", cell)
    return [word for piece in pieces if (word := piece.strip())] or ([cell] if cell else [])


def may_be_a_list(lemma: str) -> bool:
    """Whether a lemma holds a mark that also separates words."""
    return not lemma.isalpha() and _INNER_MARK.search(lemma) is not None


def _is_tagged(word: str) -> bool:
    """``walk_VBZ`` has a tag, though an unknown one, and ``New_York`` has none."""
    return bool(inline_tag(word)) or (is_token(word) and word.rpartition("_")[2].isupper())


def _separators(table: Table, column: WordColumn) -> str:
    """The characters that separate words in a column: by its plural name, or by a flag."""
    if column.holds_ids:
        return ",;|+ "
    if (given := table.source.options.split_cells) is not None:
        marks = _NAMED.get(given, given)
        return marks.replace(" ", "") if column.is_headword and table.layout.links else marks
    cells = {
        at: without_tag(row[column.at])
        for at, row in enumerate(table.rows if table.layout.links else ())
        if _MARK_OR_SPACE.search(row[column.at]) and not cell_at(row, column.key)
    }
    marks = "".join({mark: 0 for cell in cells.values() for mark in _INNER_MARK.findall(cell)})
    if any(inline_tag(word) for cell in list(cells.values())[:9] for word in cell.split(",")[:-1]):
        marks = marks.replace("/", "")  # As in "walker/N, walking/N".
    if column.is_plural and marks:
        return marks
    _check_one_word_each(table, column, cells, marks)
    return ""


def _check_one_word_each(
    table: Table, column: WordColumn, cells: dict[int, str], marks: str
) -> None:
    """Stop at a cell that may be a list. A lemma may hold a comma or a space too."""
    others = [each.at for each in table.layout.words if each.role != column.role]
    others = others or [each.at for each in table.layout.words if each is not column]
    listed = {without_tag(row[at]) for row in (table.rows if cells else ()) for at in others}
    spaced = sum(" " in cell for cell in cells.values())
    if not marks and not column.is_headword and (column.is_plural or 2 * spaced > len(table.rows)):
        marks = " "
    for at, cell in cells.items() if marks else ():
        row = table.rows[at]
        partner = " ".join(without_tag(row[each]) for each in others if row[each]).replace("-", " ")
        words = split_cell(cell, marks)
        is_marked = marks != " " and any(mark != "/" for mark in _INNER_MARK.findall(cell))
        if len(words) < 2 or cell in listed or any(m in partner and m in cell for m in marks):
            continue
        if partner and (is_marked or all(evidence.are_alike(word, partner) for word in words)):
            name = next((n for n, m in _NAMED.items() if m == marks), shlex.quote(marks))
            answers = {f"--split-cells {name}": "if it is several", "--split-cells none": "if one"}
            cause = (
                f"cannot tell whether {excerpt(cell)} in {table.layout.label(column.at)} is one "
                "word or several"
            )
            raise Question(cause, answers).error(table.source, table.lines[at])
