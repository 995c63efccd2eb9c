"""What is inferred about the words of a resource.

``affixes`` runs at every load. Each of the other modules is a step of ``derigraph enrich``, with
the interface of ``step``. This file imports none of them, so that a store needs only ``affixes``.
"""
