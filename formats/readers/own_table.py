"""Users' own tables: of relations (base, derived) or of words (lemma). See formats/tables/."""

from typing import Final

from derigraph.formats.parsing.format import Format
from derigraph.formats.tables.header import table_kind
from derigraph.formats.tables.network import read_tables

EDGES: Final = Format("edges", lambda source: table_kind(source) == "edges", read_tables)
WORDS: Final = Format("words", lambda source: table_kind(source) == "words", read_tables)
