"""The path of rules that leads from one word to another."""

from itertools import pairwise
from typing import NamedTuple

import networkx

from derigraph.induce.families import derivations
from derigraph.model.errors import DerigraphError, NotFoundError
from derigraph.model.identity import Mention, WordIndex
from derigraph.model.network import RULE, Network, SourceLexeme


class PathStep(NamedTuple):
    """A word on a path, and the rules of the edge that leads to it. The first has no rules."""

    word: SourceLexeme
    rules: tuple[str, ...] = ()
    backwards: bool = False
    """Whether the edge is followed from the derived word to its base."""


def rule_path(network: Network, start: str, end: str) -> list[PathStep]:
    """A shortest path between two words, each given as a lemma or as ``lemma_POS``.

    >>> from derigraph.induce import read_network
    >>> print(format_path(rule_path(read_network("words.csv"), "teacher", "teaching")))
    teacher_NOUN *> teach_VERB > teaching_NOUN
    """
    index = WordIndex(map(Mention.of, network.lexemes))
    graph: networkx.DiGraph[int | str] = networkx.DiGraph()
    # Where two words are related both ways, the rule that runs forwards replaces the other.
    for backwards in (True, False):
        for base, derived, known in derivations(network):
            source, target = (derived, base) if backwards else (base, derived)
            step = PathStep(network.lexemes[target], known.get(RULE, ()), backwards)
            graph.add_edge(source, target, step=step)
    # Two extra nodes stand for all the homonyms of either end.
    for word in _find(index, start):
        graph.add_edge("start", word, step=PathStep(network.lexemes[word]))
    graph.add_edges_from((word, "end") for word in _find(index, end))
    try:
        nodes = networkx.shortest_path(graph, "start", "end")
    except networkx.NetworkXNoPath:
        raise DerigraphError(f"{start!r} and {end!r} are not in one family") from None
    return [graph.edges[edge]["step"] for edge in pairwise(nodes[:-1])]


def format_path(path: list[PathStep]) -> str:
    """A path on one line, as in DErivBase. A ``*`` marks a step from derived word to base."""
    first, *later = path
    steps = (f"{';'.join(s.rules)}{'*' if s.backwards else ''}> {_token(s.word)}" for s in later)
    return " ".join([_token(first.word), *steps])


def _token(word: SourceLexeme) -> str:
    return f"{word.lemma}_{word.pos}" if word.pos else word.lemma


def _find(index: WordIndex, name: str) -> list[int]:
    lemma, _, tag = name.rpartition("_")
    if found := index.fitting(Mention(name)) or index.find(Mention(lemma, tag)):
        return found
    hint = "Spell it as the word list does, capitals too."
    raise NotFoundError(f"the resource has no word {name!r}\n{hint}")
