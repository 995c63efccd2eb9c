"""Keeping what users have added to a resource's nodes, when an upgrade replaces those nodes."""

from collections.abc import Iterable
from typing import Final

from derigraph.loader.neo4j.server import Transaction, run
from derigraph.model.schema import RELATIONSHIP_TYPES

_NEW_NODE: Final = """
MATCH (new:DerigraphLexeme {generation: $new, key: old.key})
USING INDEX SEEK new:DerigraphLexeme(generation, key)
"""
_PROPERTIES_AND_LABELS: Final = f"""
MATCH (old:DerigraphLexeme {{generation: $old}})
WITH old,
  [name IN keys(old) WHERE NOT name IN $properties] AS names,
  [label IN labels(old) WHERE NOT label IN ['Lexeme', 'DerigraphLexeme']] AS labels
WHERE names <> [] OR labels <> []
{_NEW_NODE}
SET new:$(labels)
FOREACH (name IN names | SET new[name] = old[name])
"""
_OUTGOING: Final = f"""
MATCH (old:DerigraphLexeme {{generation: $old}})-[edge]->(other)
WITH old, edge, other, other:DerigraphLexeme AND other.generation = $old AS is_inside
WHERE NOT (is_inside AND type(edge) IN $types)
{_NEW_NODE}
OPTIONAL MATCH (moved:DerigraphLexeme {{generation: $new, key: other.key}})
USING INDEX SEEK moved:DerigraphLexeme(generation, key)
WITH new, edge, CASE WHEN is_inside THEN moved ELSE other END AS target
CREATE (new)-[copy:$(type(edge))]->(target) SET copy = properties(edge)
"""
_INCOMING: Final = f"""
MATCH (old:DerigraphLexeme {{generation: $old}})<-[edge]-(other)
WHERE NOT (other:DerigraphLexeme AND other.generation = $old)
{_NEW_NODE}
CREATE (other)-[copy:$(type(edge))]->(new) SET copy = properties(edge)
"""


def copy_additions(
    transaction: Transaction, old: int, new: int, own_properties: Iterable[str]
) -> None:
    """Give the new generation the labels, properties and relationships that are not ours.

    Both generations have the same words under the same keys.
    """
    parameters = {
        "old": old,
        "new": new,
        "properties": list(own_properties),
        "types": list(RELATIONSHIP_TYPES.values()),
    }
    for statement in (_PROPERTIES_AND_LABELS, _OUTGOING, _INCOMING):
        run(transaction, statement, parameters)
