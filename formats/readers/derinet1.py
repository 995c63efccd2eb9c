"""DeriNet 1.x, DeriNet.ES and the Polish network: id, lemma, technical lemma, tag, parent's id.

The original DeriNet.FA has no tag, and is separated by spaces.
"""

import re
from typing import Final

from derigraph.formats.checks import Check
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import ORIGINAL_ID, Builder
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.tags import PRAGUE, Tagset
from derigraph.model.forest import ROOT_MARKS
from derigraph.model.pos import universal

_MARKED: Final = re.compile(r"([NAVD])(C|U|CU|UC)")
_TAGS: Final = Tagset(
    **PRAGUE, **{tag + marks: universal(tag) for tag in "NAVD" for marks in ("C", "U", "CU", "UC")}
)
_COLUMNS: Final = FixedColumns(
    "id, lemma, technical lemma, tag and the parent's id",
    lambda row: (
        3 <= len(row) <= 5
        and row[0].isdecimal()
        and row[1]
        and all(cell.isdecimal() or cell in ROOT_MARKS for cell in row[4:])
    ),
    typical=lambda row: len(row) == 5 or row[2].startswith(row[1]),
    is_header=lambda row: len(row) == 5 and row[2].lower() == "techlemma",
)


def _read(source: Source, builder: Builder) -> None:
    words: dict[str, int] = {}
    children: list[tuple[str, int, int | None]] = []
    for row in _COLUMNS.rows(source):
        if len(row) == 4 and (row[3].isdecimal() or row[3] == "-1"):
            row.insert(3, "")
        number, lemma, technical, tag, parent = [*row, "", ""][:5]
        if number in words:
            source.note(Check.REPEATED_ID, f"the id {number} is used twice")
            continue
        misc: dict[str, object] = {ORIGINAL_ID: number}
        if technical not in ("", "_"):
            misc["techlemma"] = technical
        if marked := _MARKED.fullmatch(tag):
            misc |= {"is_compound" if mark == "C" else "unmotivated": True for mark in marked[2]}
        words[number] = builder.word(_TAGS.lexeme(lemma, tag, **misc), number)
        if parent not in ROOT_MARKS:
            children.append((parent, words[number], source.line))
    for parent, child, source.line in children:
        if parent in words:
            builder.relate(words[parent], child)
        else:
            source.note(Check.MISSING_PARENT, f"no line has the id {parent}")


FORMAT: Final = Format("derinet1", _COLUMNS.recognise, _read)
