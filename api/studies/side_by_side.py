"""One lemma's family in several resources, and where they disagree."""

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import Final

from derigraph.family import Family, Lexeme
from derigraph.loader.budget import Budget
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import NO_PARENT
from derigraph.model.identity import Mention
from derigraph.model.schema import EdgeKind
from derigraph.query.language.regex import quoted
from derigraph.results.hits import Hit, Results
from derigraph.studies.alignment import OF_BASES, Alignment, DifferenceKind, Trees

_MOST_HOMONYMS: Final = 100
_LEMMAS_IN_A_QUERY: Final = 100


@dataclass(frozen=True)
class Disagreement:
    """Another resource lacks a word of this family, or gives it another base or tag."""

    id: str
    resource: str
    """The other resource."""
    difference: DifferenceKind
    """As ``diff`` names it. A word that differs in both base and tag has two disagreements."""
    bases: list[str | None] = field(default_factory=list)
    """The word's bases there, if the disagreement is over them; null where it is a root."""
    tags: list[str] = field(default_factory=list)
    """The word's tags there, if the disagreement is over them."""


@dataclass(frozen=True)
class FamilyVersion:
    """A tree in which one resource has a lemma. Homonyms may stand in several."""

    resource: str
    id: str
    family: Family
    disagreements: list[Disagreement]


def compare_families(lemma: str, query: Callable[[str], Results]) -> list[FamilyVersion]:
    """A lemma's tree in each resource that ``query`` searches, and how the others differ."""
    lemma = unicodedata.normalize("NFC", lemma)
    results = query(f"[lemma={quoted(lemma)}%c]")
    if results.total > _MOST_HOMONYMS:
        raise DerigraphError(f"{results.total} words have this lemma; choose fewer resources")
    hits = _one_for_each_tree(list(results), lemma)
    families: dict[str, list[Family]] = {}
    for hit in hits:
        families.setdefault(hit.lexeme.resource, []).append(hit.family)
    found = list(_disagreements(_with_namesakes(families, query))) if len(families) > 1 else []
    return [
        FamilyVersion(
            hit.lexeme.resource,
            hit.lexeme.id,
            hit.family,
            [each for word, each in found if word in members],
        )
        for hit in hits
        for members in [set(hit.family.lexemes)]
    ]


def _one_for_each_tree(hits: list[Hit], lemma: str) -> list[Hit]:
    # German Spielen is not spielen, so another case counts only where this one is missing.
    exact = {hit.lexeme.resource for hit in hits if hit.lexeme.lemma == lemma}
    trees: dict[Lexeme, Hit] = {}
    for hit in hits:
        if hit.lexeme.lemma == lemma or hit.lexeme.resource not in exact:
            trees.setdefault(hit.family.root, hit)
    return list(trees.values())


def _with_namesakes(
    shown: Mapping[str, list[Family]], query: Callable[[str], Results]
) -> dict[str, list[Family]]:
    """The shown families of each resource, and then its others that have one of their lemmas.

    Without these, a word that another resource has in another tree would seem to be missing.
    """
    families = {resource: list(own) for resource, own in shown.items()}
    known = {word for own in shown.values() for family in own for word in family.lexemes}
    lemmas = sorted({quoted(word.lemma)[1:-1] for word in known})
    for start in range(0, len(lemmas), _LEMMAS_IN_A_QUERY):
        for hit in query(f'[lemma="{"|".join(lemmas[start : start + _LEMMAS_IN_A_QUERY])}"%cd]'):
            if hit.lexeme.resource in families and hit.lexeme not in known:
                families[hit.lexeme.resource].append(hit.family)
                known.update(hit.family.lexemes)
    return families


def _disagreements(families: Mapping[str, list[Family]]) -> Iterator[tuple[Lexeme, Disagreement]]:
    sides = {resource: _trees_of_families(own) for resource, own in families.items()}
    for resource, other in permutations(sides, 2):
        (words, here), (_, there) = sides[resource], sides[other]
        aligned = Alignment(here, there, Budget.unlimited())
        for kind, at, counterparts in aligned.mismatches():
            word = words[at]
            if kind is DifferenceKind.MISSING:
                yield word, Disagreement(word.id, other, kind)
            if kind in OF_BASES:
                yield word, Disagreement(word.id, other, kind, _bases(there, counterparts))
            if tags := aligned.other_tags(at):
                yield word, Disagreement(word.id, other, DifferenceKind.OTHER_TAG, tags=tags)


def _bases(side: Trees, words: list[int]) -> list[str | None]:
    parents = (side.parents[word] for word in words)
    return list(dict.fromkeys(None if at == NO_PARENT else side.words[at].lemma for at in parents))


def _trees_of_families(families: Sequence[Family]) -> tuple[list[Lexeme], Trees]:
    """The families' words and the outside words that their edges reach, and the trees of both."""
    lexemes = [word for family in families for word in family.lexemes]
    words = list(dict.fromkeys([*lexemes, *(w for family in families for w in family.outside)]))
    positions: dict[str | None, int] = {word.id: at for at, word in enumerate(words)}
    parents = [positions.get(word.parent, NO_PARENT) for word in words]
    secondary = {
        (positions[edge.base], positions[edge.derived])
        for family in families
        for edge in family.edges
        if edge.kind in (EdgeKind.SECONDARY, EdgeKind.COMPOUND)
    }
    mentions = [Mention(w.lemma, w.pos or "", ";".join(w.feats.get("Gender", ()))) for w in words]
    return words, Trees(mentions, parents, secondary, [word.lemid or "" for word in words])
