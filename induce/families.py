"""A resource as a graph, and its derivational families: the connected components."""

from collections import Counter

from derigraph.formats import ReadOptions, read
from derigraph.formats.reading import Paths
from derigraph.model.groups import merge_groups
from derigraph.model.network import DIRECTION, TYPE, UNKNOWN_DIRECTION, Network, Relation


def read_network(paths: Paths, options: ReadOptions | None = None) -> Network:
    """Any resource as a graph.

    Of a harmonised resource it has only the edges of the trees.

    >>> len(read_network("words.csv").relations)
    4
    """
    content = read(paths, options or ReadOptions()).content
    if isinstance(content, Network):
        return content
    return Network([row.lexeme() for row in content.rows], content.tree_edges())


def is_undirected(relation: Relation) -> bool:
    """Whether the source leaves open which of the two words is the base."""
    return relation.attributes.get(DIRECTION) == UNKNOWN_DIRECTION


def derivations(network: Network) -> list[Relation]:
    """The relations, less those that only repeat a source of a compound."""
    return [one for one in network.relations if one.attributes.get(TYPE) != ("Compounding",)]


def families(network: Network) -> list[tuple[int, ...]]:
    """The positions of the words of each family. As in the papers, compounds join none."""
    alone = ((at,) for at in range(len(network.lexemes)))
    related = ((base, derived) for base, derived, _ in derivations(network))
    return merge_groups((*alone, *related, *network.families))


def family_numbers(network: Network) -> list[int]:
    """For each word, the position of its family in ``families``."""
    numbers = [0] * len(network.lexemes)
    for number, members in enumerate(families(network)):
        for member in members:
            numbers[member] = number
    return numbers


def family_sizes(network: Network) -> list[tuple[int, int]]:
    """Each size of family, from the smallest, and how many have it.

    >>> family_sizes(read_network("words.csv"))
    [(2, 1), (4, 1)]
    """
    return sorted(Counter(map(len, families(network))).items())
