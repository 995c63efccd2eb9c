"""Inferring the affixes of all the words of a resource together, from their spellings."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Final, NamedTuple

from derigraph.induce.affixes.analysis import AffixAnalysis, AffixOrigin, DerivedWord, affixation
from derigraph.induce.affixes.compounds import find_compounds
from derigraph.induce.affixes.cuts import Junction
from derigraph.induce.affixes.inventory import AffixInventory
from derigraph.induce.affixes.letters import is_vowel
from derigraph.induce.affixes.ranking import SuffixModel, SuffixRanking
from derigraph.induce.affixes.stems import SharedStem, find_stems

_STATED_BONUS: Final = 6.0
"""Added to the log odds of a suffix that the resource states for other words."""
_ELISION_RATIO: Final = 3
"""A prefix has lost its last vowel (ant-imperialista) if the full one is this much commoner."""
_SEPARATORS: Final = "- '’."


class AffixEvidence(NamedTuple):
    """What is known besides the pairs of words."""

    vocabulary: Mapping[str, Collection[str]]
    """The parts of speech of each content word; an unknown one is empty."""
    inventory: AffixInventory = AffixInventory({}, {})
    stated_suffixes: Collection[str] = ()


def infer_affixes(
    words: Sequence[DerivedWord], evidence: AffixEvidence, model: SuffixModel | None = None
) -> list[AffixAnalysis]:
    """How each word is formed. The result does not depend on the order of the words."""
    stems = find_stems([(one.base, one.word) for one in words])
    related = {at: stem for at, stem in enumerate(stems) if stem}
    edges = list(related.values())
    compounds = find_compounds([words[at] for at in related], edges, evidence.vocabulary)
    analyses = [AffixAnalysis("other")] * len(words)
    affixed: dict[int, SharedStem] = {}
    for (at, edge), is_compound in zip(related.items(), compounds, strict=True):
        if is_compound and not _adds_only_listed_affixes(edge, evidence.inventory):
            analyses[at] = AffixAnalysis("compounding")
        else:
            affixed[at] = edge
    analyser = _AffixAnalyser(affixed.values(), evidence, model)
    for at, edge in affixed.items():
        analyses[at] = analyser.analyse(words[at], edge)
    return analyses


class _AffixAnalyser:
    """Holds the counts of prefixes and the ranking of suffixes, for the words that are affixed."""

    def __init__(
        self, edges: Collection[SharedStem], evidence: AffixEvidence, model: SuffixModel | None
    ) -> None:
        self._inventory, self._stated = evidence.inventory, evidence.stated_suffixes
        self._heads = Counter(edge.head.strip(_SEPARATORS) for edge in edges if not edge.base_head)
        self._without_doubling = {edge.head for edge in edges if edge.head[-1:] != edge.stem[0]}
        junctions = Counter(Junction.of(edge) for edge in edges if edge.added)
        self._ranking = SuffixRanking(junctions, model)
        self._chosen: dict[Junction, tuple[str, AffixOrigin]] = {}

    def analyse(self, word: DerivedWord, edge: SharedStem) -> AffixAnalysis:
        if word.base == word.word:
            # Czech zahradník → Zahradník, a surname, stays a noun.
            keeps_tag = word.tag and word.tag == word.base_tag
            return AffixAnalysis("other" if keeps_tag else "conversion")
        if " " in edge.added or " " in edge.head:
            return AffixAnalysis("other")
        if _is_respelt(word, edge):
            return AffixAnalysis("other", stem_change=f"{edge.ending[0]}>{edge.added[0]}")
        prefix, prefix_origin = self._prefix(edge, word.own_prefixes)
        if prefix and edge.base_head and not self._heads[prefix] and prefix_origin == "inferred":
            # What replaces the start of a base and is no prefix elsewhere is part of a blend.
            return AffixAnalysis("other")
        suffix, suffix_origin = self._suffix(edge, word.own_suffixes)
        if not prefix and not suffix:
            is_shortened = (edge.base_head or edge.ending) and len(word.word) < len(word.base)
            return AffixAnalysis("shortening" if is_shortened else "other", stem_change=edge.change)
        origin = suffix_origin if suffix else prefix_origin
        if prefix and prefix_origin == "inferred":
            origin = "inferred"
        return AffixAnalysis(affixation(prefix, suffix), prefix, suffix, edge.change, origin)

    def _prefix(self, edge: SharedStem, own: Collection[str]) -> tuple[str, AffixOrigin]:
        if not (head := edge.new_head.strip(_SEPARATORS)):
            return "", "inferred"
        listed, counts, following = self._inventory.prefixes, self._heads, edge.stem[0]
        # Italian a + domestico doubles the d; anti + imperialista has one i for both.
        undoubled = head[:-1] if head[-1] == following and not is_vowel(following) else ""
        unelided = head + following if is_vowel(following) or edge.base_head else ""
        forms = head, undoubled, unelided
        if form := next((form for form in forms if form in own), ""):
            return listed.get(form, form), "source"
        if form := next((form for form in forms if form in listed), ""):
            return listed[form], "inventory"
        if undoubled and head not in self._without_doubling and counts[undoubled] > counts[head]:
            return undoubled, "inferred"
        if unelided and counts[unelided] > _ELISION_RATIO * max(counts[head], 1):
            return unelided, "inferred"
        return head, "inferred"

    def _suffix(self, edge: SharedStem, own: Collection[str]) -> tuple[str, AffixOrigin]:
        if not edge.added.strip(_SEPARATORS):
            return "", "inferred"
        junction = Junction.of(edge)
        if own and (suffix := self._best(junction, own)):
            return self._inventory.suffixes.get(suffix, suffix), "source"
        if junction not in self._chosen:
            self._chosen[junction] = self._choose(junction)
        return self._chosen[junction]

    def _choose(self, junction: Junction) -> tuple[str, AffixOrigin]:
        listed = self._inventory.suffixes
        if junction.added[0] in _SEPARATORS:
            suffix = junction.added.strip(_SEPARATORS)
        else:
            suffix = self._best(junction).strip(_SEPARATORS)
            if listed:
                possible = listed.keys() & junction.suffixes()
                fitting = {one for one in possible if _fits(junction, one)}
                suffix = self._best(junction, fitting | (listed.keys() & {suffix})) or suffix
        return (listed[suffix], "inventory") if suffix in listed else (suffix, "inferred")

    def _best(self, junction: Junction, allowed: Collection[str] | None = None) -> str:
        """The likeliest of the allowed suffixes; empty if the word can have none of them."""
        if allowed is None and not self._stated:
            return self._ranking.best[junction]
        ranked = (
            (score + _STATED_BONUS * (suffix in self._stated), suffix)
            for suffix, score in self._ranking.scores(junction).items()
            if allowed is None or suffix in allowed
        )
        return max(ranked, default=(0, ""))[1]


def _is_respelt(word: DerivedWord, edge: SharedStem) -> bool:
    """Whether one inner consonant is all that differs, even the tag: *realize* → *realise*."""
    old, new = edge.ending, edge.added
    if edge.head or len(old) < 2 or old[1:] != new[1:] or is_vowel(old[0]) or is_vowel(new[0]):
        return False
    return bool(word.tag) and word.tag == word.base_tag


def _fits(junction: Junction, suffix: str) -> bool:
    """Whether a suffix accounts for what a word adds: -y does for *sunny*, not for *friendly*."""
    link = junction.added[: max(len(junction.added) - len(suffix), 0)]
    is_doubled = link == junction.context[-1]
    is_changed_or_linking = len(link) == 1 and bool(junction.dropped or is_vowel(link))
    return not link or is_doubled or is_changed_or_linking


def _adds_only_listed_affixes(edge: SharedStem, inventory: AffixInventory) -> bool:
    """The user's -like and over- are affixes, however much they look like words."""
    head, added = edge.new_head.strip("-"), edge.added.strip("-")
    has_suffix = added in inventory.suffixes or added[1:] in inventory.suffixes
    return (not head or head in inventory.prefixes) and (not added or has_suffix)
