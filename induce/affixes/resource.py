"""The affixes and the kind of formation of every word of a resource."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache
from typing import Final

from derigraph.induce.affixes.analysis import AffixAnalysis, DerivedWord
from derigraph.induce.affixes.inference import AffixEvidence, infer_affixes
from derigraph.induce.affixes.inventory import AffixInventory, parse_inventory
from derigraph.induce.affixes.letters import for_all, spelling
from derigraph.induce.affixes.stated import (
    formation_by_morphs,
    is_stated_compound,
    segmented_affixes,
    stated_formation,
)
from derigraph.model.bulk import bulk_allocation
from derigraph.model.columns import parse_misc
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.identity import UNTAGGED
from derigraph.model.links import OTHER_PARENTS, other_parents
from derigraph.model.morphs import read_morphs
from derigraph.model.pos import universal

_CONTENT_TAGS: Final = frozenset(("NOUN", "ADJ", "VERB", ""))
_FUNCTION_TAGS: Final = frozenset(("ADP", "PART", "DET", "PRON", "CCONJ", "SCONJ"))


def analyse_affixes(forest: Forest, inventory: str = "") -> list[AffixAnalysis | None]:
    """How each row of a forest is formed from its parent. ``read_inventory`` gives an inventory.

    *teacher* under *teach* gives ``AffixAnalysis("suffixation", suffix="er")``. A root gives None,
    unless it is a compound by its sources.
    """
    listed = parse_inventory(inventory)
    with bulk_allocation():
        rows, lemmas = (
            forest.rows,
            for_all(spelling, (row.lemma.replace("\n", " ") for row in forest.rows)),
        )
        analyses = list(_stated(forest, lemmas))
        if any(listed):
            analyses = [each and _renamed(each, listed) for each in analyses]
        derived = [at for at, parent in enumerate(forest.parents) if parent != NO_PARENT]
        if all(analyses[at] for at in derived):
            return analyses
        # Words with stated affixes go in as well, since they show which endings bases drop.
        tags = [_tag(row.pos) for row in rows]
        words = list(_derived_words(forest, lemmas, tags))
        stated = {each.suffix for each in analyses if each and each.suffix}
        evidence = AffixEvidence(_vocabulary(lemmas, tags), listed, stated)
        for at, inferred in zip(derived, infer_affixes(words, evidence), strict=True):
            analyses[at] = analyses[at] or inferred
        return analyses


def _stated(forest: Forest, lemmas: Sequence[str]) -> Iterator[AffixAnalysis | None]:
    """What the resource says of each row."""
    # A parent stands shortly before its children, so its morphs are still in the cache.
    morphs_of = lru_cache(maxsize=1024)(lambda row: read_morphs(row.morphs, row.lemma))
    for row, lemma, parent in zip(forest.rows, lemmas, forest.parents, strict=True):
        if parent == NO_PARENT:
            is_compound = is_stated_compound(f"{row.relation}|{row.other_relations}")
            yield AffixAnalysis("compounding", affix_origin="source") if is_compound else None
        elif (stated := stated_formation(row.relation, lemmas[parent], lemma)) or not row.morphs:
            yield stated
        else:
            yield formation_by_morphs(morphs_of(forest.rows[parent]), morphs_of(row))


def _renamed(stated: AffixAnalysis, inventory: AffixInventory) -> AffixAnalysis:
    """Each stated affix under the name that the inventory gives it."""
    return stated._replace(
        prefix=inventory.prefixes.get(spelling(stated.prefix), stated.prefix),
        suffix=inventory.suffixes.get(spelling(stated.suffix), stated.suffix),
    )


def _derived_words(
    forest: Forest, lemmas: Sequence[str], tags: Sequence[str]
) -> Iterator[DerivedWord]:
    lemma_by_id: dict[str, str] = {}
    for at, (row, parent) in enumerate(zip(forest.rows, forest.parents, strict=True)):
        if parent == NO_PARENT:
            continue
        others: Collection[str] = ()
        if OTHER_PARENTS in row.misc:
            if not lemma_by_id:
                lemma_by_id.update(zip((row.id for row in forest.rows), lemmas, strict=True))
            names = (name for name, _ in other_parents(parse_misc(row.misc)))
            others = [lemma_by_id[name] for name in names if name in lemma_by_id]
        word = DerivedWord(lemmas[parent], lemmas[at], tags[parent], tags[at], others)
        if row.morphs:
            prefixes, suffixes = segmented_affixes(row.lemma, read_morphs(row.morphs, row.lemma))
            word = word._replace(own_prefixes=prefixes, own_suffixes=suffixes)
        yield word


def _vocabulary(lemmas: Sequence[str], tags: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """The tags of each content word. *over* is none, even if it is listed as a noun too."""
    vocabulary: dict[str, tuple[str, ...]] = {}
    function_words = set()
    for lemma, tag in zip(lemmas, tags, strict=True):
        if tag in _CONTENT_TAGS:
            vocabulary[lemma] = (*vocabulary.get(lemma, ()), tag)
        elif tag in _FUNCTION_TAGS:
            function_words.add(lemma)
    for lemma in function_words:
        vocabulary.pop(lemma, None)
    return vocabulary


@cache
def _tag(pos: str) -> str:
    tag = universal(pos)
    return "" if tag in UNTAGGED else "NOUN" if tag == "PROPN" else tag
