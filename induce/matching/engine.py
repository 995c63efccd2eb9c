"""A word list and rules become a network."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache

from rapidfuzz.distance import Indel

from derigraph.induce.matching.pairs import Match, find_matches
from derigraph.induce.rules.definitions import Rule, RuleSet, Use
from derigraph.model.bulk import bulk_allocation
from derigraph.model.network import RULE, Attributes, Compound, Network, Relation, SourceLexeme


def induce(words: Sequence[SourceLexeme], rules: RuleSet) -> Network:
    """Relate the words by the rules. Every word is kept, and each edge names all its rules."""

    @cache
    def attributes(positions: tuple[int, ...]) -> Attributes:
        return {RULE: tuple(rules.rules[at].id for at in sorted(positions))}

    network = Network(list(words))
    with bulk_allocation():
        edges: dict[tuple[int, tuple[int, ...]], tuple[int, ...]] = {}
        for rule, sources, derived in _chosen(find_matches(words, rules), rules.rules):
            edges[derived, sources] = (*edges.get((derived, sources), ()), rule)
        analyses: dict[int, list[Compound]] = {}
        for (derived, sources), positions in sorted(edges.items()):
            if len(sources) == 1:
                network.relations.append(Relation(sources[0], derived, attributes(positions)))
            else:
                compound = Compound(sources, derived, attributes(positions))
                analyses.setdefault(derived, []).append(compound)
        network.compounds = [_most_transparent(rivals, words) for rivals in analyses.values()]
    return network


def _chosen(matches: Collection[Match], rules: Sequence[Rule]) -> list[Match]:
    """The matches that no better rule blocks.

    A derivation never gives way to a compound, so families do not depend on compounding rules.
    """
    ranks = [rule.rank for rule in rules]
    derivations, compounds, last_resorts = groups = list[Match](), list[Match](), list[Match]()
    group_of = [groups[2 if rule.use is Use.LONE else rule.is_compound] for rule in rules]
    for match in matches:
        group_of[match.rule].append(match)

    def best(rivals: Iterable[Match], claims: Callable[[Match], Iterable[int]]) -> list[Match]:
        claimed = [(word, match) for match in rivals for word in claims(match)]
        top: dict[int, float] = {}
        for word, match in claimed:
            top[word] = max(ranks[match.rule], top.get(word, 0))
        return [match for word, match in claimed if ranks[match.rule] == top[word]]

    chosen = best(derivations, lambda match: [match.derived])
    explained = {match.derived: ranks[match.rule] for match in chosen}
    related = {word for match in chosen for word in (*match.sources, match.derived)}
    chosen += set(best(last_resorts, lambda match: {*match.sources, match.derived} - related))
    open_to_compounds = (m for m in compounds if ranks[m.rule] >= explained.get(m.derived, 0))
    return chosen + best(open_to_compounds, lambda match: [match.derived])


def _most_transparent(analyses: Iterable[Compound], words: Sequence[SourceLexeme]) -> Compound:
    """A compound has one analysis: the least changed sources, and then the most alike in size."""

    def opacity(compound: Compound) -> tuple[int, int, list[str]]:
        first, second = parts = [words[at].lemma.lower() for at in compound.sources]
        changes = Indel.distance(first + second, words[compound.derived].lemma.lower())
        return changes, abs(len(first) - len(second)), parts

    return min(analyses, key=opacity)
