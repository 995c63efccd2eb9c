"""The affixes and the kind of formation of every word of a resource."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Final

from derigraph.induce.affixes.analysis import AffixAnalysis, DerivedWord
from derigraph.induce.affixes.inference import AffixEvidence, infer_affixes
from derigraph.induce.affixes.inventory import AffixInventory, parse_inventory
from derigraph.induce.affixes.letters import for_all, spelling
from derigraph.induce.affixes.stated import (
    formation_by_morphs,
    is_stated_compound,
    morph_boundaries,
    stated_formation,
)
from derigraph.model.bulk import bulk_allocation
from derigraph.model.columns import is_blank, parse_misc, parse_morphs
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.identity import UNTAGGED
from derigraph.model.links import OTHER_PARENTS, other_parents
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
        analyses = [
            _root(row)
            if parent == NO_PARENT
            else _stated(rows[parent], row, lemmas[parent], lemma, listed)
            for row, lemma, parent in zip(rows, lemmas, forest.parents, strict=True)
        ]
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


def _root(row: Row) -> AffixAnalysis | None:
    is_compound = is_stated_compound(row.relation) or is_stated_compound(row.other_relations)
    return AffixAnalysis("compounding", affix_origin="source") if is_compound else None


def _stated(
    parent: Row, row: Row, base: str, word: str, inventory: AffixInventory
) -> AffixAnalysis | None:
    """What the resource says, with each affix under the name that the inventory gives it."""
    stated = stated_formation(row.relation, base, word)
    if not stated and not is_blank(row.morphs):
        stated = formation_by_morphs(
            *(parse_morphs(one.morphs, one.lemma) for one in (parent, row))
        )
    if not stated or not any(inventory):
        return stated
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
        boundaries: Collection[str] = ()
        if not is_blank(row.morphs):
            boundaries = morph_boundaries(row.lemma, parse_morphs(row.morphs, row.lemma))
        yield DerivedWord(lemmas[parent], lemmas[at], tags[parent], tags[at], others, boundaries)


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
