"""Measuring an induced network against gold pairs or families, and what each rule gave."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import comb
from typing import NamedTuple

from derigraph.induce.families import derivations, families, is_undirected
from derigraph.induce.rules.definitions import telling_tag
from derigraph.model.errors import DerigraphError
from derigraph.model.groups import merge_groups
from derigraph.model.network import RULE, Network, SourceLexeme


class Share(NamedTuple):
    """So many out of so many."""

    part: int
    total: int

    @property
    def value(self) -> float | None:
        return self.part / self.total if self.total else None


class Scores(NamedTuple):
    """Recall is over all the gold. Precision is over the words that the gold knows."""

    words: Share
    """The gold's words that the list has."""
    edge_recall: Share
    edge_precision: Share
    edges_within_family: Share
    family_recall: Share
    """Of the pairs of words within a gold family, those within an induced one."""
    family_precision: Share
    edges: int
    largest_family: int


class Yield(NamedTuple):
    """How many edges and compounds a rule gave, and how many of them no other rule gave."""

    rule: str
    edges: int
    alone: int
    within_family: Share


class _Sides:
    """Two networks with their words numbered alike. Homonyms cannot be told apart, and are one."""

    def __init__(self, induced: Network, gold: Network) -> None:
        tagged = all(any(telling_tag(w.pos) for w in side.lexemes) for side in (induced, gold))
        numbers: dict[tuple[str, str], int] = {}

        def number(word: SourceLexeme) -> int:
            tag = telling_tag(word.pos).replace("PROPN", "NOUN") if tagged else ""
            return numbers.setdefault((word.lemma, tag), len(numbers))

        self.gold = list(map(number, gold.lexemes))
        self.gold_words = len(numbers)
        self.induced = list(map(number, induced.lexemes))
        self.shared = set(self.gold).intersection(self.induced)
        if not self.shared:
            hint = "Check that they are of one language, and spell words and tags alike."
            raise DerigraphError(f"the two resources have no word in common\n{hint}")
        self.gold_family = _family_of(gold, self.gold)

    def is_within_family(self, base: int, derived: int) -> bool | None:
        """None where the gold lacks one of the words, and so cannot tell."""
        if max(base, derived) >= self.gold_words:
            return None
        return self.gold_family[base] == self.gold_family[derived]


def score(induced: Network, gold: Network) -> Scores:
    """Compare edges with the gold's pairs, from base to derived word, and families with its own."""
    sides = _Sides(induced, gold)
    edges = {(sides.induced[a], sides.induced[b]) for a, b, _ in derivations(induced)}
    pairs = {
        (sides.gold[one.base], sides.gold[one.derived]): is_undirected(one)
        for one in derivations(gold)
    }
    either_way = {pair[::-1] for pair, undirected in pairs.items() if undirected}
    found = sum(pair in edges or (both and pair[::-1] in edges) for pair, both in pairs.items())
    judged = [edge for edge in edges if sides.is_within_family(*edge) is not None]
    right = sum(edge in pairs or edge in either_way for edge in judged)
    ours, theirs = _family_of(induced, sides.induced), sides.gold_family
    agreed = _pairs_within((ours[word], theirs[word]) for word in sides.shared)
    return Scores(
        words=Share(len(sides.shared), sides.gold_words),
        edge_recall=Share(found, len(pairs)),
        edge_precision=Share(right, len(judged) if pairs else 0),
        edges_within_family=_share([sides.is_within_family(*edge) for edge in edges]),
        family_recall=Share(agreed, _pairs_within(theirs.values())),
        family_precision=Share(agreed, _pairs_within(ours[word] for word in sides.shared)),
        edges=len(derivations(induced)),
        largest_family=max(map(len, families(induced))),
    )


def rule_yields(
    induced: Network, gold: Network | None = None, rules: Iterable[str] = ()
) -> list[Yield]:
    """The rules of a network, the most fruitful first, and those of ``rules`` that gave none."""
    sides = _Sides(induced, gold) if gold else None
    verdicts: dict[str, list[bool | None]] = {rule: [] for rule in rules}
    alone: Counter[str] = Counter()
    for base, derived, known in (*derivations(induced), *induced.compounds):
        verdict = None
        if sides and isinstance(base, int):
            verdict = sides.is_within_family(sides.induced[base], sides.induced[derived])
        for rule in (named := known.get(RULE, ())):
            verdicts.setdefault(rule, []).append(verdict)
            alone[rule] += len(named) == 1
    yields = (Yield(rule, len(own), alone[rule], _share(own)) for rule, own in verdicts.items())
    return sorted(yields, key=lambda one: (-one.edges, one.rule))


def _share(verdicts: Sequence[bool | None]) -> Share:
    return Share(verdicts.count(True), len(verdicts) - verdicts.count(None))


def _family_of(network: Network, numbers: Sequence[int]) -> dict[int, int]:
    groups = merge_groups([numbers[at] for at in family] for family in families(network))
    return {word: group[0] for group in groups for word in group}


def _pairs_within(families_of_words: Iterable[object]) -> int:
    return sum(comb(size, 2) for size in Counter(families_of_words).values())
