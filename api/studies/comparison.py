"""Comparing resources: whole, or over the family of one lemma."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Final, Literal, Self

from derigraph.execution.selection import ChosenResources
from derigraph.family import Family, Lexeme
from derigraph.model.arrow.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.identity import Mention
from derigraph.model.links import find_links
from derigraph.model.provenance import Provenance
from derigraph.model.schema import EdgeKind
from derigraph.output.table_formats import Cell
from derigraph.query.language.regex import quoted
from derigraph.results.hits import Hit, Results
from derigraph.studies.differences import Alignment, DifferenceKind, Trees
from derigraph.studies.mentions import mentions_of
from derigraph.studies.table import StudyTable

_COLUMNS: Final = (
    "derived", "derived_pos", "kind", "old_base", "old_base_pos", "base", "base_pos", "only_in",
    "derived_id", "base_id", "other_tag",
)  # fmt: skip
_OF_BASES: Final = (DifferenceKind.OTHER_BASE, DifferenceKind.REVERSED, DifferenceKind.SECONDARY)
_MOST_HOMONYMS: Final = 100
_LEMMAS_IN_A_QUERY: Final = 100


@dataclass(frozen=True)
class Differences(StudyTable):
    """A row for each word that two resources derive or tag differently, or that only one has.

    ``old_base`` is its base in the first resource and ``base`` that in the second, so the rows
    can be fed to ``patch``. ``only_in`` names the resource that alone has the word, or its base.
    ``other_tag`` is the word's tag in the second, where that conflicts with the first's.
    """

    summary: str = ""
    """How many words differ in each way."""

    def only(self, kinds: Collection[str]) -> Self:
        """The rows of these kinds; all, if none is given. The summary stays that of the whole.

        ``other tag`` also takes the words that differ in their base as well.
        """
        if not kinds:
            return self
        kind, tag = map(self.header.index, ("kind", "other_tag"))
        by_tag = DifferenceKind.OTHER_TAG in kinds
        rows = (row for row in self.rows if row[kind] in kinds or (by_tag and row[tag]))
        return replace(self, rows=tuple(rows))


@dataclass(frozen=True)
class Disagreement:
    """Another resource lacks a word of this family, or gives it another base or tag."""

    id: str
    resource: str
    """The other resource."""
    kind: Literal["absent", "base", "tag"]
    bases: list[str | None]
    """The word's bases there; null where it is a root."""
    difference: DifferenceKind
    """As ``diff`` names it."""
    tags: list[str] = field(default_factory=list)
    """The word's tags there, if the disagreement is over them."""


@dataclass(frozen=True)
class FamilyVersion:
    """A tree in which one resource has a lemma. Homonyms may stand in several."""

    resource: str
    id: str
    family: Family
    disagreements: list[Disagreement]


def compare_resources(
    chosen: ChosenResources, latest: dict[tuple[int, ...], Differences]
) -> Differences:
    """Where the second of two resources differs from the first.

    ``latest`` keeps the last answer by the resources' generations, since every page asks anew.
    """
    if len(chosen.runners) != 2:
        raise DerigraphError("a resource does not differ from itself\nName two resources.")
    generations = tuple(runner.graph.generation for runner in chosen.runners)
    if (found := latest.get(generations)) is None:
        latest.clear()
        found = latest[generations] = _differences(chosen)
    return found


def _differences(chosen: ChosenResources) -> Differences:
    names = [info.name for info in chosen.resources]
    with bulk_allocation():
        forests = [runner.graph.forest() for runner in chosen.runners]
        aligned = Alignment(*map(_trees_of_forest, forests))
        chosen.runners[0].budget.check()
        rows = tuple(_rows(aligned, forests[0], *names))
    notes = []
    if open_cases := sum(len(each) > 1 for each in aligned.forwards):
        notes.append(
            f"{open_cases:,} words of {names[0]} fit several homonyms in {names[1]}, "
            "and are listed only if they differ from all of them."
        )
    provenance = Provenance(tuple(chosen.resources))
    return Differences(_COLUMNS, rows, tuple(notes), provenance, _summary(aligned, rows, *names))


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


def _trees_of_forest(forest: Forest) -> Trees:
    links = find_links(forest)
    secondary = {(edge.base, edge.derived) for edge in links.secondary}
    secondary |= {(source, each.derived) for each in links.compounds for source in each.sources}
    return Trees(mentions_of(forest), forest.parents, secondary, [row.lemid for row in forest.rows])


def _rows(
    aligned: Alignment, forest: Forest, first: str, second: str
) -> Iterator[tuple[Cell, ...]]:
    """Words are spelt as the first resource has them, and ids are the first's."""
    here, there = aligned.first, aligned.second

    def named(side: Trees, word: int) -> tuple[str, str]:
        return ("", "") if word == NO_PARENT else side.words[word][:2]

    for kind, word, counterparts in aligned.mismatches():
        start = (*named(here, word), kind.value, *named(here, here.parents[word]))
        own_id, tag = forest.rows[word].id, " or ".join(aligned.other_tags(word)) or None
        if not counterparts:
            yield (*start, None, None, first, own_id, None, tag)
        elif (base := there.parents[counterparts[0]]) == NO_PARENT:
            yield (*start, "", "", None, own_id, None, tag)
        elif (own_base := aligned.base_in_first(word, base)) is None:
            yield (*start, *named(there, base), second, own_id, None, tag)
        else:
            yield (*start, *named(here, own_base), None, own_id, forest.rows[own_base].id, tag)
    for word in aligned.only_in_second():
        lone = (*named(there, word), DifferenceKind.MISSING.value, None, None)
        yield (*lone, *named(there, there.parents[word]), second, None, None, None)


def _summary(aligned: Alignment, rows: Sequence[Sequence[Cell]], first: str, second: str) -> str:
    kinds = Counter(row[_COLUMNS.index("kind")] for row in rows)
    shared = sum(map(bool, aligned.forwards))
    differing = sum(kinds[kind] for kind in _OF_BASES)
    ways = ", ".join(f"{kind}: {kinds[kind]:,}" for kind in _OF_BASES)
    return (
        f"{shared:,} words are in both, and {differing:,} of them have different parents ({ways}). "
        f"{len(aligned.retagged):,} have different tags. "
        f"{len(aligned.forwards) - shared:,} are only in {first}, "
        f"and {len(aligned.only_in_second()):,} only in {second}."
    )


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
        aligned = Alignment(here, there)
        for kind, at, counterparts in aligned.mismatches():
            word = words[at]
            if kind is DifferenceKind.MISSING:
                yield word, Disagreement(word.id, other, "absent", [], kind)
            if kind in _OF_BASES:
                yield word, Disagreement(word.id, other, "base", _bases(there, counterparts), kind)
            if tags := aligned.other_tags(at):
                yield word, Disagreement(word.id, other, "tag", [], DifferenceKind.OTHER_TAG, tags)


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
