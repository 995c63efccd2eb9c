"""Text → tree → plan → Cypher for each engine. Nothing here reads or writes anything."""

from derigraph.query.pattern_sets import PATTERN_SETS
from derigraph.query.vocabulary import ATTRIBUTES, EDGE_KEYS, LIMITS, OPERATORS, Syntax

__all__ = ["ATTRIBUTES", "EDGE_KEYS", "LIMITS", "OPERATORS", "PATTERN_SETS", "Syntax"]
