"""WiktiWF's D files: ``base_POS`` and ``derived_POS``. Its C files are lists of families."""

from typing import Final

from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.tags import is_token, token_lexeme

_LAYOUT: Final = FixedColumns(
    "base_POS and derived_POS (for a family a line, give --format families)",
    lambda row: len(row) == 2 and is_token(row[0]) and is_token(row[1]),
    delimiters="\t;,",
)


def _recognise(source: Source) -> bool:
    # Many families have two words as well, but not nearly all.
    longer = sum(sum(map(is_token, line.split("\t", 3))) > 2 for line in source.first_lines)
    return longer <= len(source.first_lines) // 50 and _LAYOUT.recognise(source)


def _read(source: Source, builder: Builder) -> None:
    for base, derived in _LAYOUT.rows(source):
        builder.relate(builder.word(token_lexeme(base)), builder.word(token_lexeme(derived)))


FORMAT: Final = Format("wiktiwf", _recognise, _read)
