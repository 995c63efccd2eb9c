"""Finding the words and relations of annotations in a resource."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Final

import numpy as np

from derigraph.harmonise.graph.arrays import Flags, columns
from derigraph.harmonise.graph.candidates import Candidates, find_candidates
from derigraph.model.annotations import (
    AnnotatedFamily,
    Annotations,
    Decision,
    WordReference,
    forest_fault,
)
from derigraph.model.errors import InputError, warn
from derigraph.model.identity import Mention, WordIndex
from derigraph.model.network import Network, SourceLexeme

_Ends = tuple[list[int], list[int]]
"""The lexemes that a relation's base could be, and those that its derived word could be."""

_EXAMPLES: Final = 10


@dataclass(frozen=True)
class Labels:
    """The manual decision on each candidate edge."""

    known: Flags
    kept: Flags

    def only(self, edges: Flags) -> "Labels":
        """These labels, with all but those of ``edges`` forgotten."""
        return Labels(self.known & edges, self.kept & edges)


class Lexicon:
    """The lexemes of a resource, by the names that annotations give them."""

    def __init__(self, lexemes: Sequence[SourceLexeme]) -> None:
        self._index = WordIndex(map(Mention.of, lexemes))

    def name(self, at: int) -> WordReference:
        """The name that finds this lexeme and no other."""
        lemma, pos, gender, _ = self._index[at]
        word = WordReference(unicodedata.normalize("NFC", lemma), pos, gender)
        same = self.find(word)
        return word._replace(homonym=same.index(at) + 1) if len(same) > 1 else word

    def spelt(self, lemma: str) -> list[int]:
        """The lexemes with this lemma, whatever its case and stress marks."""
        return self._index.spelt(lemma)

    def find(self, word: WordReference) -> list[int]:
        """The lexemes that a name means: none, one, or several if it is ambiguous."""
        found = self._index.find(Mention(word.lemma, word.pos, word.gender), any_case=True)
        return found[word.homonym - 1 : word.homonym] if word.homonym else found


def label_candidates(
    network: Network, annotations: Annotations | None
) -> tuple[Candidates, Labels]:
    """The network's candidates and the decisions on them. Warns of those that match nothing."""
    if annotations is None:
        candidates = find_candidates(network)
        return candidates, Labels(*np.zeros((2, len(candidates)), dtype=np.bool_))
    annotations.check()
    lexicon = Lexicon(network.lexemes)
    decisions, ends = _find_ends(annotations, lexicon)
    candidates = find_candidates(network, [pair for each in ends for pair in product(*each)])
    matches = matching_edges(candidates, ends)
    labels = Labels(*np.zeros((2, len(candidates)), dtype=np.bool_))
    missing: list[str] = []
    ambiguous: list[str] = []
    for (family, decision), found in zip(decisions, matches, strict=True):
        if len(found) != 1:
            (ambiguous if found else missing).append(_describe(family, decision))
        elif labels.known[found[0]] and labels.kept[found[0]] != decision.kept:
            raise InputError(
                f"{_describe(family, decision)} is both kept and rejected (family {family.name})",
                path=annotations.path,
                hint="Settle this decision, so that it stands only one way.",
            )
        else:
            labels.known[found[0]], labels.kept[found[0]] = True, decision.kept
    _warn_of(missing, len(decisions), "match no relation of the resource")
    _warn_of(ambiguous, len(decisions), "fit several homonyms, and were not applied")
    if annotations.families and not decisions:
        warn('no family is annotated: none has a "dotted" edge or "annotated": true')
    _warn_of_drafts(annotations)
    _check_forest(candidates, labels, lexicon, annotations)
    return candidates, labels


def matching_edges(candidates: Candidates, ends: Sequence[_Ends]) -> list[list[int]]:
    """For each relation, the candidate edges from any of its bases to any of its derived words."""
    pairs = [(at, pair) for at, each in enumerate(ends) for pair in product(*each)]
    edges = candidates.find(*columns([pair for _, pair in pairs]))
    matches: list[list[int]] = [[] for _ in ends]
    for (at, _), edge in zip(pairs, edges.tolist(), strict=True):
        if edge >= 0:
            matches[at].append(edge)
    return matches


def _find_ends(
    annotations: Annotations, lexicon: Lexicon
) -> tuple[list[tuple[AnnotatedFamily, Decision]], list[_Ends]]:
    """The decisions, and the lexemes that the two ends of each could mean."""
    decisions, ends = [], []
    for family in (family for family in annotations.families if family.annotated):
        found = [lexicon.find(word) for word in family.words]
        for decision in family.decisions:
            if decision.base != decision.derived:
                decisions.append((family, decision))
                ends.append((found[decision.base], found[decision.derived]))
    return decisions, ends


def _warn_of_drafts(annotations: Annotations) -> None:
    if drafts := [family.name for family in annotations.families if family.has_draft]:
        warn(
            f"families with changes that were never confirmed: {len(drafts):,}, such as "
            f"{drafts[0]}. Those drafts are not used, and any earlier confirmation stands. "
            "Confirm them in `derigraph annotate`."
        )


def _check_forest(
    candidates: Candidates, labels: Labels, lexicon: Lexicon, annotations: Annotations
) -> None:
    """Raise unless the kept edges form a forest. Two families that share words may not."""
    bases, derived = candidates.base[labels.kept].tolist(), candidates.derived[labels.kept].tolist()
    names = {word: lexicon.name(word) for word in bases + derived}
    if fault := forest_fault(list(zip(bases, derived, strict=True)), names):
        raise InputError(
            f"the annotations disagree once their words are found in the resource: {fault}",
            path=annotations.path,
            hint="Reject one of these relations.",
        )


def _warn_of(failures: Sequence[str], total: int, problem: str) -> None:
    if failures:
        more = f"; and {len(failures) - _EXAMPLES:,} more" if len(failures) > _EXAMPLES else ""
        examples = "; ".join(failures[:_EXAMPLES])
        warn(f"{len(failures):,} of {total:,} annotated relations {problem}: {examples}{more}")


def _describe(family: AnnotatedFamily, decision: Decision) -> str:
    return f"{family.words[decision.base]} → {family.words[decision.derived]}"
