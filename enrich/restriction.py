"""Cutting a forest down to some of its words, with every relation between those."""

from collections.abc import Mapping, Sequence
from typing import Final

from rapidfuzz.distance import Indel

from derigraph.formats.parsing.conformance import renumbered
from derigraph.harmonise.output import marks
from derigraph.model.columns import format_attributes, format_misc, parse_attributes, parse_misc
from derigraph.model.forest import NO_PARENT, Forest, find_cycle
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS, Links, find_links
from derigraph.model.network import ORIGIN, SOURCES, TYPE, Attributes, Relation

BASE_LEFT_OUT: Final = "base_left_out"
"""The key in column 10 for the lemma of a root's base, where that is not among the words."""


def restricted(forest: Forest, words: Sequence[int]) -> Forest:
    """These words in trees of their own, with new ids. Those of one family stay in one.

    A word whose parent is left out hangs under the closest other base that the resource gives it.
    """
    kept, links = set(words), find_links(forest)
    parents = {w: forest.parents[w] if forest.parents[w] in kept else NO_PARENT for w in words}
    secondary = [edge for edge in links.secondary if kept.issuperset(edge[:2])]
    promoted = _promote(forest, secondary, parents)
    relatives = _relatives(forest, links, parents)

    def ids(members: Sequence[int]) -> str:
        return ",".join(forest.rows[word].id for word in members)

    others: dict[int, list[str]] = {}
    for edge in (edge for edge in secondary if promoted.get(edge.derived) is not edge):
        entry = f"{ids([edge.base])}&{format_attributes(_without_sources(edge.attributes))}"
        others.setdefault(edge.derived, []).append(entry.removesuffix("&"))
    edges = {word: _as_tree_edge(edge.attributes) for word, edge in promoted.items()}
    for sources, word, attributes in links.compounds:
        if word in kept and (parts := [each for each in sources if each in kept]):
            own = {**attributes, SOURCES: (ids(parts),)}
            if SOURCES in forest.rows[word].relation and forest.parents[word] in parts:
                edges.setdefault(word, own)
            elif len(parts) > 1:
                others.setdefault(word, []).append(f"&{format_attributes(own)}")

    rows = []
    for word, parent in parents.items():
        row = forest.rows[word]
        if parent == NO_PARENT:
            row = row._replace(parent="", relation="")
        elif word in edges:
            row = row._replace(parent=ids([parent]), relation=format_attributes(edges[word]))
        named = {
            OTHER_PARENTS: "|".join(others.get(word, ())),
            FAMILY_WITH: ids(relatives.get(word, ())),
        }
        misc = {key: value for key, value in parse_misc(row.misc).items() if key not in named}
        if parent == NO_PARENT != forest.parents[word]:
            misc[BASE_LEFT_OUT] = forest.rows[forest.parents[word]].lemma
        misc |= {key: value for key, value in named.items() if value}
        rows.append(row._replace(other_relations="", misc=format_misc(misc)))
    return renumbered(Forest.from_rows(rows))


def words_with_base_left_out(forest: Forest) -> list[int]:
    """The roots for which any other base would contradict the resource."""
    return [word for word, row in enumerate(forest.rows) if f'"{BASE_LEFT_OUT}"' in row.misc]


def _promote(
    forest: Forest, secondary: Sequence[Relation], parents: dict[int, int]
) -> dict[int, Relation]:
    """Give secondary bases to the words that lost their parent, unless a person chose that."""

    def lemmas(edge: Relation) -> tuple[str, str]:
        return forest.rows[edge.base].lemma, forest.rows[edge.derived].lemma

    promoted = {}
    for edge in sorted(secondary, key=lambda edge: Indel.distance(*lemmas(edge))):
        word, (base, derived) = edge.derived, lemmas(edge)
        is_orphan = parents[word] == NO_PARENT != forest.parents[word]
        is_manual = parse_attributes(forest.rows[word].relation).get(ORIGIN) == ("manual",)
        # A longer base is mostly the reverse of an edge that the resource lists both ways.
        if is_orphan and not is_manual and len(base) <= len(derived):
            parents[word] = edge.base
            if find_cycle(parents, [word]):
                parents[word] = NO_PARENT
            else:
                promoted[word] = edge
    return promoted


def _relatives(forest: Forest, links: Links, parents: Mapping[int, int]) -> dict[int, list[int]]:
    """For each root, the roots that it names: the first of a family all others, and those it."""
    first_root = {root: roots[0] for roots in links.families for root in roots}
    families: dict[int, list[int]] = {}
    for word in (word for word, parent in parents.items() if parent == NO_PARENT):
        root = forest.root(word)
        families.setdefault(first_root.get(root, root), []).append(word)
    return {
        word: others if word == first else [first]
        for first, *others in families.values()
        for word in (first, *others)
    }


def _without_sources(attributes: Attributes) -> Attributes:
    return {key: values for key, values in attributes.items() if key != SOURCES}


def _as_tree_edge(attributes: Attributes) -> Attributes:
    return {TYPE: marks.DERIVATION, ORIGIN: ("model",), **_without_sources(attributes)}
