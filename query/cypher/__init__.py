"""From a plan to Cypher, in the dialect of each engine."""
