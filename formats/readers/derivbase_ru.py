"""DerivBase.Ru's connections: two words with their tags, a rule, and the kind of process."""

import re
from typing import Final

from derigraph.formats.cells.headers import squeezed
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.tags import COMMON

NAME: Final = "derivbase-ru"

_PROCESS: Final = re.compile(r"[A-Z0-9, ]*(?:FI?X|CONV)[A-Z0-9, ]*")
_HEADER: Final = ["words", "poss", "wordd"]
_LAYOUT: Final = FixedColumns(
    "base, tag, derived word, tag, rule and process",
    lambda row: len(row) == 6 and row[0] and row[2],
    typical=lambda row: row[1] in COMMON and row[3] in COMMON and _PROCESS.fullmatch(row[5]),
    is_header=lambda row: len(row[0]) == 6 and list(map(squeezed, row[:3])) == _HEADER,
)


def _read(source: Source, builder: Builder) -> None:
    for base, base_tag, derived, derived_tag, rule, process in _LAYOUT.rows(source):
        builder.relate(
            builder.word(COMMON.lexeme(base, base_tag)),
            builder.word(COMMON.lexeme(derived, derived_tag)),
            attributes(Rule=rule, Process=process),
        )


FORMAT: Final = Format(NAME, _LAYOUT.recognise, _read, part_of=lambda _source: NAME)
