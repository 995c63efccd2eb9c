"""Text → tree → plan → Cypher for each engine. Nothing here reads or writes anything."""

from derigraph.query.language.attributes import ATTRIBUTES, EDGE_KEYS
from derigraph.query.language.operators import OPERATORS
from derigraph.query.language.pattern_sets import PATTERN_SETS
from derigraph.query.language.vocabulary import LIMITS, Syntax

__all__ = ["ATTRIBUTES", "EDGE_KEYS", "LIMITS", "OPERATORS", "PATTERN_SETS", "Syntax"]
