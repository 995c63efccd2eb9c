"""What every other package shares: lexemes, relations, forests, the graph schema and errors."""

from derigraph.model.forest import Forest, Row
from derigraph.model.network import Compound, Morph, Network, Relation, SourceLexeme

Lexeme = SourceLexeme
"""Its earlier name. ``derigraph.Lexeme`` is something else: a word of a loaded resource."""

__all__ = ["Compound", "Forest", "Lexeme", "Morph", "Network", "Relation", "Row", "SourceLexeme"]
