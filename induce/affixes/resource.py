"""The affixes and the kind of formation of every word of a resource."""

import unicodedata
from bisect import bisect_left, bisect_right
from itertools import accumulate

from derigraph.induce.affixes.analysis import AffixAnalysis, affixation
from derigraph.model.columns import parse_attributes
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.network import PREFIX, SUFFIX, TYPE


def analyse_affixes(forest: Forest, inventory: str = "") -> list[AffixAnalysis | None]:
    """How each row of a forest is formed from its parent; None for a root."""
    lemmas = [unicodedata.normalize("NFC", row.lemma) for row in forest.rows]
    return [
        None if parent == NO_PARENT else _analyse(lemmas[parent], lemma, row.relation)
        for row, lemma, parent in zip(forest.rows, lemmas, forest.parents, strict=True)
    ]


def _analyse(base: str, word: str, relation: str) -> AffixAnalysis:
    given = parse_attributes(relation)
    prefix, suffix = affixes(base, word, relation)
    if PREFIX in given or SUFFIX in given:
        return AffixAnalysis(affixation(prefix, suffix), prefix, suffix, affix_origin="source")
    if given.get(TYPE) == ("Compounding",):
        return AffixAnalysis("compounding", affix_origin="source")
    if not prefix and not suffix:
        return AffixAnalysis("conversion" if len(base) == len(word) else "shortening")
    return AffixAnalysis(affixation(prefix, suffix), prefix, suffix)


def affixes(base: str, word: str, relation: str) -> tuple[str, str]:
    """The prefix and the suffix: as column 8 gives them, or else from the two spellings."""
    if PREFIX in relation or SUFFIX in relation:
        given = parse_attributes(relation)
        if PREFIX in given or SUFFIX in given:
            prefix, suffix = (given.get(key, ("",))[0].strip("-") for key in (PREFIX, SUFFIX))
            return unicodedata.normalize("NFC", prefix), unicodedata.normalize("NFC", suffix)
    folded = word.casefold()
    start, stop = _shared_span(base.casefold(), folded)
    lowered = word.lower()
    if lowered == folded:
        return lowered[:start], lowered[stop:]
    # Folding respells ß and ς. The affixes are cut from the word as its writers would type them.
    edges = list(accumulate((len(letter.casefold()) for letter in word), initial=0))
    head, tail = bisect_right(edges, start) - 1, bisect_left(edges, stop)
    return word[:head].lower(), word[tail:].lower()


def _shared_span(base: str, word: str) -> tuple[int, int]:
    """Where in the word the longest common substring is, leftmost on ties."""
    # A window slides along the word, and grows whenever the base has it with one more letter.
    start, length, at, end, last = 0, 0, 0, 1, len(word)
    while end <= last:
        if word[at:end] in base:
            start, length = at, end - at
        else:
            at += 1
        end += 1
    return start, start + length
