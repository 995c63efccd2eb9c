"""FinnWordNet's lexical relations: a synset and its word, twice, and ``+`` for a derivation."""

import re
from typing import Final

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.tags import WORDNET
from derigraph.model.network import SourceLexeme

_SYNSET: Final = re.compile(r"[\w-]+:[nvars]\d+")
_COLUMNS: Final = FixedColumns(
    "a synset, a word, a synset, a word and a relation's mark",
    lambda row: (
        len(row) >= 5 and _SYNSET.fullmatch(row[0]) and _SYNSET.fullmatch(row[2]) and all(row[:4])
    ),
)


def _read(source: Source, builder: Builder) -> None:
    for row in _COLUMNS.rows(source):
        if row[4] == "+":
            derived = builder.word(_lexeme(*row[:2]))
            relate_by_convention(builder, builder.word(_lexeme(*row[2:4])), derived)
        else:
            source.note(Check.NOT_DERIVATION, excerpt(" ".join(row[4:])))


def _lexeme(synset: str, word: str) -> SourceLexeme:
    return WORDNET.lexeme(word, synset.partition(":")[2][0])


FORMAT: Final = Format("finnwordnet", _COLUMNS.recognise, _read)
