"""Inferring the affixes of all the words of a resource together, from their spellings."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.enrich.affixes.analysis import (
    AffixAnalysis,
    AffixOrigin,
    DerivedWords,
    OwnAffixes,
    Vocabulary,
    affixation,
)
from derigraph.enrich.affixes.compounds import find_compounds
from derigraph.enrich.affixes.cuts import OFFSETS, Junction
from derigraph.enrich.affixes.inventory import AffixInventory
from derigraph.enrich.affixes.letters import is_vowel
from derigraph.enrich.affixes.ranking import SuffixModel, SuffixRanking
from derigraph.enrich.affixes.stems import Head, Stems, find_stems
from derigraph.model.arrow.categorical import Categorical, Flags, combine

_ELISION_RATIO: Final = 3
"""A prefix has lost its last vowel (ant-imperialista) if the full one is this much commoner."""
_SEPARATORS: Final = "- '’."
_INFIXED: Final = "^([^aeiou]{1,2})[aeiou][lmnr]([aeiou]..)"
"""The usual infix is a vowel and a nasal or liquid after the first consonants: s-um-ulat."""
_OTHER: Final = AffixAnalysis("other")


class AffixEvidence(NamedTuple):
    """What is known besides the pairs of words."""

    vocabulary: Vocabulary
    inventory: AffixInventory = AffixInventory({}, {})
    stated_suffixes: Collection[str] = ()


class _Affix(NamedTuple):
    text: str = ""
    origin: AffixOrigin = "inferred"


def infer_affixes(
    words: DerivedWords, evidence: AffixEvidence, model: SuffixModel | None = None
) -> Categorical[AffixAnalysis]:
    """How each word is formed. The result does not depend on the order of the words."""
    analyses = Categorical.repeat(_OTHER, len(words.words))
    related, stems = find_stems(words.bases, words.words)
    kept = np.flatnonzero(~_is_infixed_or_doubled(words.bases, words.words)[related])
    related, stems = related[kept], stems.take(kept)
    words = words.take(related)
    is_compound = find_compounds(words, stems, evidence.vocabulary)
    is_compound &= ~_adds_only_listed_affixes(stems, evidence.inventory)
    compounds = Categorical.repeat(AffixAnalysis("compounding"), int(is_compound.sum()))
    rest = np.flatnonzero(~is_compound)
    affixed = _affixed(words.take(rest), stems.take(rest), evidence, model)
    return analyses.replaced(related[is_compound], compounds).replaced(related[rest], affixed)


def _is_infixed_or_doubled(bases: pa.Array, words: pa.Array) -> Flags:
    """True of *gerigi* from *gigi* and of *buku-buku*, which have neither prefix nor suffix."""
    found = np.array(pc.equal(words, pc.binary_join_element_wise(bases, bases, "-")))
    rows = np.flatnonzero(pc.equal(pc.subtract(pc.utf8_length(words), pc.utf8_length(bases)), 2))
    bases, words = bases.take(rows), words.take(rows)
    found[rows] |= np.asarray(
        pc.and_(
            pc.equal(pc.replace_substring_regex(words, _INFIXED, r"\1\2"), bases),
            pc.not_equal(pc.utf8_slice_codeunits(words, 2), bases),  # me-makan has a prefix.
        )
    )
    return found


def _affixed(
    words: DerivedWords, stems: Stems, evidence: AffixEvidence, model: SuffixModel | None
) -> Categorical[AffixAnalysis]:
    heads, junctions = stems.heads, stems.junctions
    drops_letters = heads.test(lambda head: head.of_base) | junctions.test(lambda end: end.dropped)
    is_shorter = np.asarray(pc.less(pc.utf8_length(words.words), pc.utf8_length(words.bases)))
    return combine(
        _analysis,
        _without_affixes(words, stems),
        _prefixes(words, heads, evidence.inventory),
        _suffixes(words, stems, evidence, model),
        stems.changes,
        drops_letters & is_shorter,
    )


def _analysis(
    settled: AffixAnalysis | None,
    prefix: _Affix | None,
    suffix: _Affix,
    change: str,
    is_shortened: bool,
) -> AffixAnalysis:
    if settled or not prefix:
        return settled or _OTHER
    if not prefix.text and not suffix.text:
        return AffixAnalysis("shortening" if is_shortened else "other", stem_change=change)
    origin = suffix.origin if suffix.text else prefix.origin
    if prefix.text and prefix.origin == "inferred":
        origin = "inferred"
    formation = affixation(prefix.text, suffix.text)
    return AffixAnalysis(formation, prefix.text, suffix.text, change, origin)


def _without_affixes(words: DerivedWords, stems: Stems) -> Categorical[AffixAnalysis | None]:
    """Conversions, phrases and variants of spelling; None for any other word."""

    def settled(
        is_unchanged: bool, keeps_tag: bool, has_space: bool, has_head: bool, respelling: str
    ) -> AffixAnalysis | None:
        if is_unchanged:
            # Czech zahradník → Zahradník, a surname, stays a noun.
            return AffixAnalysis("other" if keeps_tag else "conversion")
        if has_space:
            return _OTHER
        if respelling and keeps_tag and not has_head:
            return AffixAnalysis("other", stem_change=respelling)
        return None

    heads, junctions = stems.heads, stems.junctions
    return combine(
        settled,
        np.asarray(pc.equal(words.bases, words.words)),
        combine(lambda base, own: bool(own) and own == base, words.base_tags, words.tags),
        heads.test(lambda head: " " in head.of_word) | junctions.test(lambda end: " " in end.added),
        heads.test(lambda head: head.of_word),
        junctions.map(_respelling),
    )


def _respelling(junction: Junction) -> str:
    """``z>s`` for *realize* → *realise*; empty unless one inner consonant is all that differs."""
    _, old, new = junction
    if len(old) < 2 or old[1:] != new[1:] or is_vowel(old[0]) or is_vowel(new[0]):
        return ""
    return f"{old[0]}>{new[0]}"


def _prefixes(
    words: DerivedWords, heads: Categorical[Head], inventory: AffixInventory
) -> Categorical[_Affix | None]:
    """Each word's prefix, which may be empty; None for a blend."""
    listed = inventory.prefixes
    counts = heads.map(lambda head: "" if head.of_base else head.new.strip(_SEPARATORS)).counts()
    without_doubling = {one.of_word for one in heads.values if one.of_word[-1:] != one.following}

    def prefix(head: Head, own_ends: Collection[int]) -> _Affix | None:
        if not (text := head.new.strip(_SEPARATORS)):
            return _Affix()
        following = head.following
        # Italian a + domestico doubles the d; anti + imperialista has one i for both.
        undoubled = text[:-1] if text[-1] == following and not is_vowel(following) else ""
        unelided = text + following if is_vowel(following) or head.of_base else ""
        forms = list(filter(None, (text, undoubled, unelided)))
        for form in forms:
            if len(form) in own_ends and (head.of_word + following).startswith(form):
                return _Affix(listed.get(form, form), "source")
        for form in forms:
            if form in listed:
                return _Affix(listed[form], "inventory")
        if undoubled and text not in without_doubling and counts[undoubled] > counts[text]:
            text = undoubled
        elif unelided and counts[unelided] > _ELISION_RATIO * max(counts[text], 1):
            text = unelided
        # What replaces the start of a base and is no prefix elsewhere is part of a blend.
        return None if head.of_base and not counts[text] else _Affix(text)

    return combine(prefix, heads, words.own.map(lambda own: own.prefix_ends))


def _suffixes(
    words: DerivedWords, stems: Stems, evidence: AffixEvidence, model: SuffixModel | None
) -> Categorical[_Affix]:
    """Each word's suffix, which may be empty."""
    junctions, listed = stems.junctions, evidence.inventory.suffixes
    counts = {junction: count for junction, count in junctions.counts().items() if junction.added}
    if not counts:
        return Categorical.repeat(_Affix(), len(junctions))
    ranking = SuffixRanking(counts, evidence.stated_suffixes, model)
    by_spelling = junctions.map(partial(_suffix, ranking, listed)).map(
        lambda text: _Affix(listed[text], "inventory") if text in listed else _Affix(text)
    )
    # A word's own segmentation narrows the choice.
    has_suffix = junctions.test(lambda junction: junction.added.strip(_SEPARATORS))
    rows = np.flatnonzero(has_suffix & words.own.test(lambda own: own.suffix_starts))
    allowed = combine(_allowed_offsets, words.own.take(rows), stems.ends.take(rows))
    is_allowed = np.array(allowed.values, bool).reshape(-1, len(OFFSETS))[allowed.codes]
    own = ranking.best_at(junctions.take(rows), is_allowed)
    found = own.test(bool)
    stated = own.take(found).map(lambda text: _Affix(listed.get(text, text), "source"))
    return by_spelling.replaced(rows[found], stated)


def _allowed_offsets(own: OwnAffixes, stem_end: int) -> tuple[bool, ...]:
    return tuple(stem_end + offset in own.suffix_starts for offset in OFFSETS)


def _suffix(ranking: SuffixRanking, listed: Mapping[str, str], junction: Junction) -> str:
    if not junction.added or junction.added[0] in _SEPARATORS:
        return junction.added.strip(_SEPARATORS)
    suffix = ranking.best[junction].strip(_SEPARATORS)
    if not listed:
        return suffix
    fitting = {one for one in listed.keys() & junction.suffixes() if _fits(junction, one)}
    return ranking.best_of(junction, fitting | (listed.keys() & {suffix})) or suffix


def _fits(junction: Junction, suffix: str) -> bool:
    """Whether a suffix accounts for what a word adds: -y does for *sunny*, not for *friendly*."""
    link = junction.added[: max(len(junction.added) - len(suffix), 0)]
    is_doubled = link == junction.context[-1]
    is_changed_or_linking = len(link) == 1 and bool(junction.dropped or is_vowel(link))
    return not link or is_doubled or is_changed_or_linking


def _adds_only_listed_affixes(stems: Stems, inventory: AffixInventory) -> Flags:
    """The user's -like and over- are affixes, however much they look like words."""
    prefixes, suffixes = {"", *inventory.prefixes}, {"", *inventory.suffixes}

    def is_suffix(junction: Junction) -> bool:
        added = junction.added.strip("-")
        return added in suffixes or added[1:] in inventory.suffixes

    has_prefix = stems.heads.test(lambda head: head.new.strip("-") in prefixes)
    return has_prefix & stems.junctions.test(is_suffix)
