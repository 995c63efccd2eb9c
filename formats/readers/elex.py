"""E-Lex: CELEX's trees in the third field, and a line for each form of a Dutch lemma."""

from typing import Final

from derigraph.formats.parsing.format import Format
from derigraph.formats.readers import celex

FORMAT: Final = Format(
    "elex",
    lambda source: celex.has_layout(source) and 2 in map(celex.tree_place, source.first_lines),
    celex.read,
)
