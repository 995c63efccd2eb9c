"""Comparing a resource with what is rebuilt from its harmonised file."""

from derigraph import formats
from derigraph.harmonise import Harmonisation
from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.harmonise.output.rows import lemids
from derigraph.model.groups import merge_groups


def round_trip(network, path, **options):
    """Harmonise into ``path``, read that back and rebuild."""
    formats.write(Harmonisation(network, **options).forest(), path)
    return rebuild(formats.read([path]).content)


def contents(network):
    """All that a network says, in a form that does not depend on the order of its words."""
    names = list(lemids(network.lexemes))
    assert len(set(names)) == len(names), "the comparison needs lexemes that have distinct ids"
    relations = {}
    for base, derived, attributes in network.relations:
        ends = names[base], names[derived]
        undirected = attributes.get("Direction") == ("unknown",)
        relations[frozenset(ends) if undirected else ends] = _stated(attributes)
    families = merge_groups([*network.families, *(each[:2] for each in network.relations)])
    return {
        "lexemes": {name: word[:5] for name, word in zip(names, network.lexemes, strict=True)},
        "relations": relations,
        "compounds": {
            (tuple(names[at] for at in sources), names[derived]): _stated(attributes, "Compounding")
            for sources, derived, attributes in network.compounds
        },
        "families": {frozenset(names[at] for at in each) for each in families if len(each) > 1},
    }


def _stated(attributes, usual_type="Derivation"):
    return {"Type": (usual_type,), **attributes}
