"""The Morpho-Semantic Database: WordNet's verb senses, their nouns, and a semantic label."""

import re
from typing import Final

from derigraph.formats.files.source import Source
from derigraph.formats.parsing.builder import Builder, attributes
from derigraph.formats.parsing.format import FixedColumns, Format
from derigraph.formats.parsing.formation import relate_by_convention
from derigraph.formats.parsing.tags import Tagset
from derigraph.model.network import SourceLexeme

_SENSE_KEY: Final = re.compile(r"(.+)%([1-5]):[^%]*")
_TAGS: Final = Tagset(**{"1": "NOUN", "2": "VERB", "3": "ADJ", "4": "ADV", "5": "ADJ"})
_COLUMNS: Final = FixedColumns(
    "a sense key, an offset, a relation and a sense key",
    lambda row: len(row) >= 4 and _SENSE_KEY.fullmatch(row[0]) and _SENSE_KEY.fullmatch(row[3]),
    is_header=lambda row: re.fullmatch(r"arg1.?sense.?key", row[0], re.IGNORECASE),
)


def _read(source: Source, builder: Builder) -> None:
    for row in _COLUMNS.rows(source):
        verb, noun = builder.word(_lexeme(row[0])), builder.word(_lexeme(row[3]))
        relate_by_convention(builder, verb, noun, attributes(SemanticLabel=row[2]))


def _lexeme(sense_key: str) -> SourceLexeme:
    lemma, _, sense = sense_key.rpartition("%")
    return _TAGS.lexeme(lemma.replace("_", " "), sense[0])


FORMAT: Final = Format("morphosemantic", _COLUMNS.recognise, _read)
