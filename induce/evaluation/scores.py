"""Measuring an induced network against gold pairs or families, and what each rule gave."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import comb
from typing import NamedTuple

from derigraph.induce.families import derivations, families, is_undirected
from derigraph.induce.rules.definitions import informative_tag
from derigraph.model.errors import DerigraphError
from derigraph.model.groups import merge_groups
from derigraph.model.identity import Mention, WordIndex
from derigraph.model.network import RULE, Network, SourceLexeme
from derigraph.output.progress import notify


class Share(NamedTuple):
    """A count and its total."""

    part: int
    total: int

    @property
    def value(self) -> float | None:
        """The share from 0 to 1; None if the total is 0."""
        return self.part / self.total if self.total else None

    def interval(self) -> tuple[float, float] | None:
        """Wilson's 95% interval for the true share; None if the total is 0."""
        from scipy.stats import binomtest

        if not self.total:
            return None
        low, high = binomtest(self.part, self.total).proportion_ci(method="wilson")
        return float(low), float(high)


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


class RuleYield(NamedTuple):
    """How many edges and compounds a rule gave, and how many of them no other rule gave."""

    rule: str
    edges: int
    alone: int
    within_family: Share
    """Of its edges between words that the gold has, those within a gold family."""


class _Comparison:
    """Two networks with their words numbered alike, those of the gold first.

    Words are matched by the rule of ``model.identity``. Homonyms that the other side cannot tell
    apart share a number.
    """

    def __init__(self, induced: Network, gold: Network) -> None:
        sides = [list(map(_mention, side.lexemes)) for side in (gold, induced)]
        theirs, ours = (list(dict.fromkeys(side)) for side in sides)
        their_index, our_index, first = WordIndex(theirs), WordIndex(ours), len(theirs)
        matches = [
            *([at, *(first + fit for fit in our_index.find(one))] for at, one in enumerate(theirs)),
            *([at, *their_index.find(one)] for at, one in enumerate(ours, first)),
        ]
        groups = merge_groups(matches)
        number = {at: group for group, members in enumerate(groups) for at in members}
        of_gold = {word: number[at] for at, word in enumerate(theirs)}
        of_induced = {word: number[at] for at, word in enumerate(ours, first)}
        self.gold = [of_gold[word] for word in sides[0]]
        self.induced = [of_induced[word] for word in sides[1]]
        self.gold_words = len(set(self.gold))
        self.shared = set(self.gold).intersection(self.induced)
        if not self.shared:
            hint = "Check that they are of one language, and spell words and tags alike."
            raise DerigraphError(f"the two resources have no word in common\n{hint}")
        if ambiguous := [match[0] for match in matches if len(match) > 2]:
            example = [*theirs, *ours][ambiguous[0]].lemma
            notify(
                f"Untagged words that fit several words of the other resource: {len(ambiguous):,}, "
                f"such as {example!r}. Those homonyms count as one word."
            )
        self.gold_family = _family_of(gold, self.gold)

    def is_within_family(self, base: int, derived: int) -> bool | None:
        """Whether the gold has both words in one family; None if it lacks one of them."""
        if max(base, derived) >= self.gold_words:
            return None
        return self.gold_family[base] == self.gold_family[derived]


def score(induced: Network, gold: Network) -> Scores:
    """Precision and recall of a network's edges and families, against gold pairs or families.

    >>> from derigraph.induce import read_network
    >>> score(read_network("words.csv"), gold=read_network("corrections.csv")).edge_recall
    Share(part=0, total=1)
    """
    both = _Comparison(induced, gold)
    edges = {(both.induced[a], both.induced[b]) for a, b, _ in derivations(induced)}
    pairs = {
        (both.gold[one.base], both.gold[one.derived]): is_undirected(one)
        for one in derivations(gold)
    }
    either_way = {pair[::-1] for pair, undirected in pairs.items() if undirected}
    found = sum(pair in edges or (either and pair[::-1] in edges) for pair, either in pairs.items())
    judged = [edge for edge in edges if both.is_within_family(*edge) is not None]
    right = sum(edge in pairs or edge in either_way for edge in judged)
    ours, theirs = _family_of(induced, both.induced), both.gold_family
    agreed = _pairs_within((ours[word], theirs[word]) for word in both.shared)
    return Scores(
        words=Share(len(both.shared), both.gold_words),
        edge_recall=Share(found, len(pairs)),
        edge_precision=Share(right, len(judged) if pairs else 0),
        edges_within_family=_share([both.is_within_family(*edge) for edge in edges]),
        family_recall=Share(agreed, _pairs_within(theirs.values())),
        family_precision=Share(agreed, _pairs_within(ours[word] for word in both.shared)),
        edges=len(derivations(induced)),
        largest_family=max(map(len, families(induced))),
    )


def rule_yields(
    induced: Network, gold: Network | None = None, rules: Iterable[str] = ()
) -> list[RuleYield]:
    """A row for each rule, most edges first: ``RuleYield("AN.heit", 12, 10, Share(9, 11))``.

    The ids in ``rules`` get a row even if they gave no edge.
    """
    both = _Comparison(induced, gold) if gold else None
    in_family: dict[str, list[bool | None]] = {rule: [] for rule in rules}
    alone: Counter[str] = Counter()
    for base, derived, known in (*derivations(induced), *induced.compounds):
        is_within = None
        if both and isinstance(base, int):
            is_within = both.is_within_family(both.induced[base], both.induced[derived])
        for rule in (named := known.get(RULE, ())):
            in_family.setdefault(rule, []).append(is_within)
            alone[rule] += len(named) == 1
    yields = (
        RuleYield(rule, len(own), alone[rule], _share(own)) for rule, own in in_family.items()
    )
    return sorted(yields, key=lambda one: (-one.edges, one.rule))


def _mention(word: SourceLexeme) -> Mention:
    """Resources draw the line between names and nouns differently, and few give genders."""
    return Mention(word.lemma, informative_tag(word.pos).replace("PROPN", "NOUN"))


def _share(in_family: Sequence[bool | None]) -> Share:
    return Share(in_family.count(True), len(in_family) - in_family.count(None))


def _family_of(network: Network, numbers: Sequence[int]) -> dict[int, int]:
    groups = merge_groups([numbers[at] for at in family] for family in families(network))
    return {word: group[0] for group in groups for word in group}


def _pairs_within(families_of_words: Iterable[object]) -> int:
    return sum(comb(size, 2) for size in Counter(families_of_words).values())
