"""Derivational families: the connected components of a network, and the paths within them."""

from collections import Counter, deque
from collections.abc import Collection
from typing import NamedTuple

from derigraph.model.columns import parse_attributes
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.groups import merge_groups
from derigraph.model.network import DIRECTION, RULE, TYPE, UNKNOWN_DIRECTION, Network, Relation


class Link(NamedTuple):
    """A step on a path. It is ``backwards`` if it leads from a derived word to its base."""

    start: int
    end: int
    rules: tuple[str, ...]
    backwards: bool


def tree_network(forest: Forest) -> Network:
    """The edges of a forest's trees, without the candidates that lost."""
    relations = [
        Relation(parent, at, parse_attributes(row.relation))
        for at, (row, parent) in enumerate(zip(forest.rows, forest.parents, strict=True))
        if parent != NO_PARENT
    ]
    return Network([row.lexeme() for row in forest.rows], relations)


def is_undirected(relation: Relation) -> bool:
    """Whether the source leaves open which of the two words is the base."""
    return relation.attributes.get(DIRECTION) == UNKNOWN_DIRECTION


def derivations(network: Network) -> list[Relation]:
    """The relations, less those that only repeat a source of a compound."""
    return [one for one in network.relations if one.attributes.get(TYPE) != ("Compounding",)]


def families(network: Network) -> list[tuple[int, ...]]:
    """Every word is in one family. As in the papers, compounding joins none."""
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
    """Each size of family, from the smallest, and how many families have it."""
    return sorted(Counter(map(len, families(network))).items())


def rule_path(
    network: Network, starts: Collection[int], ends: Collection[int]
) -> list[Link] | None:
    """A shortest path from one of ``starts`` to one of ``ends``, or None if no family has both."""
    links: dict[int, list[Link]] = {}
    relations = derivations(network)
    # Where two words are related both ways, the path should take the rule that runs forwards.
    for backwards in (False, True):
        for base, derived, known in relations:
            start, end = (derived, base) if backwards else (base, derived)
            links.setdefault(start, []).append(Link(start, end, known.get(RULE, ()), backwards))
    reached_by: dict[int, Link | None] = dict.fromkeys(starts)
    waiting = deque(starts)
    while waiting:
        word = waiting.popleft()
        if word in ends:
            path = []
            while link := reached_by[word]:
                path.append(link)
                word = link.start
            return path[::-1]
        for link in links.get(word, ()):
            if link.end not in reached_by:
                reached_by[link.end] = link
                waiting.append(link.end)
    return None
