"""What every other package shares: lexemes, relations, forests, the graph schema and errors."""

from derigraph.model.forest import Forest, Row
from derigraph.model.network import Compound, Lexeme, Morph, Network, Relation

__all__ = ["Compound", "Forest", "Lexeme", "Morph", "Network", "Relation", "Row"]
