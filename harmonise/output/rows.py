"""Writing the chosen trees, and everything that lost, in ten columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Final

import numpy as np

from derigraph.harmonise.graph.candidates import IMPLIED
from derigraph.harmonise.graph.selection import EdgeSelection, Origin
from derigraph.harmonise.output import marks
from derigraph.model.columns import (
    format_attributes,
    format_family,
    format_feats,
    format_misc,
    format_morphs,
)
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.links import FAMILY_WITH, OTHER_PARENTS
from derigraph.model.network import CHOICE, SOURCES, TYPE, Attributes, Compound, SourceLexeme

_BREAKS_A_ROW: Final = re.compile(r"[\t\r\n]")


def build_forest(selection: EdgeSelection, *, scores: bool) -> Forest:
    """Trees in the order of their roots in the source, each parent before its children."""
    return _Layout(selection, scores).forest()


def lemids(lexemes: Iterable[SourceLexeme]) -> Iterator[str]:
    """Each lexeme's own identifier, or ``lemma#POS#Gender``, numbered from the second homonym."""
    seen: Counter[str] = Counter()
    for lexeme in lexemes:
        name = "#".join(filter(None, (lexeme.lemma, lexeme.pos, lexeme.feats.get("Gender"))))
        seen[name] += 1
        yield lexeme.lemid or (name if seen[name] == 1 else f"{name}#{seen[name]}")


class _Layout:
    def __init__(self, selection: EdgeSelection, scores: bool) -> None:
        self._selection, self._scores = selection, scores
        candidates = selection.candidates
        self._network = candidates.network
        edges = np.flatnonzero(selection.chosen)
        children = candidates.derived[edges].tolist()
        self._edge_into = dict(zip(children, edges.tolist(), strict=True))
        self._parent = dict(zip(children, candidates.base[edges].tolist(), strict=True))
        self._ids = self._number_words()
        self._other_roots = self._link_roots()
        self._secondary = self._secondary_entries(set(candidates.relation[edges].tolist()))
        self._compounds: dict[int, list[Compound]] = {}
        for compound in self._network.compounds:
            self._compounds.setdefault(compound.derived, []).append(compound)

    def forest(self) -> Forest:
        names = list(lemids(self._network.lexemes))
        positions = {word: at for at, word in enumerate(self._ids)} | {NO_PARENT: NO_PARENT}
        return Forest(
            [self._row(word, names[word]) for word in self._ids],
            [positions[self._parent.get(word, NO_PARENT)] for word in self._ids],
        )

    def _number_words(self) -> dict[int, str]:
        children: dict[int, list[int]] = {}
        for child in sorted(self._parent, reverse=True):
            children.setdefault(self._parent[child], []).append(child)
        roots = (word for word in range(len(self._network.lexemes)) if word not in self._parent)
        ids: dict[int, str] = {}
        for tree, root in enumerate(roots):
            first, waiting = len(ids), [root]
            while waiting:
                word = waiting.pop()
                ids[word] = f"{tree}.{len(ids) - first}"
                waiting += children.get(word, ())
        return ids

    def _link_roots(self) -> dict[str, str]:
        families: dict[int, list[str]] = {}
        for word, family in enumerate(self._selection.candidates.family_of_word.tolist()):
            if word not in self._parent:
                families.setdefault(family, []).append(self._ids[word])
        split = (format_family(roots) for roots in families.values() if len(roots) > 1)
        return {root: others for family in split for root, others in family.items()}

    def _secondary_entries(self, chosen: set[int]) -> dict[int, list[str]]:
        entries: dict[int, list[str]] = {}
        for at, (base, derived, attributes) in enumerate(self._network.relations):
            if at not in chosen:
                text = _secondary_text(tuple(attributes.items()))
                entry = f"{self._ids[base]}&{text}" if text else self._ids[base]
                entries.setdefault(derived, []).append(entry)
        return entries

    def _row(self, word: int, lemid: str) -> Row:
        lexeme = self._network.lexemes[word]
        if _BREAKS_A_ROW.search(lexeme.lemma + lexeme.pos + lemid):
            raise InputError(
                f"the word {lexeme.lemma!r} holds a tab or a line break",
                hint="Ten columns cannot store that. Mend it in the source.",
            )
        compounds = list(self._compounds.get(word, ()))
        parent = relation = ""
        if word in self._parent:
            parent = self._ids[self._parent[word]]
            relation = format_attributes(self._tree_edge(word, compounds))
        others = self._secondary.get(word, []) + [
            "&" + format_attributes(self._compounding(compound)) for compound in compounds
        ]
        links = {
            OTHER_PARENTS: "|".join(others),
            FAMILY_WITH: self._other_roots.get(self._ids[word]),
        }
        misc = {key: value for key, value in lexeme.misc.items() if key not in links}
        misc.update((key, value) for key, value in links.items() if value)
        return Row(
            self._ids[word],
            lemid,
            lexeme.lemma,
            lexeme.pos,
            format_feats(lexeme.feats) if lexeme.feats else "",
            format_morphs(lexeme.morphs) if lexeme.morphs else "",
            parent,
            relation,
            "",
            format_misc(misc),
        )

    def _tree_edge(self, word: int, compounds: list[Compound]) -> Attributes:
        """Column 8. If the edge is the main source of one of ``compounds``, that one is removed."""
        selection, edge, parent = self._selection, self._edge_into[word], self._parent[word]
        given = selection.candidates.attributes(edge)
        attributes = {TYPE: marks.DERIVATION} | marks.set_aside(given)
        if attributes[TYPE] in marks.TYPES_WITH_SOURCES:
            attributes[SOURCES] = (self._ids[parent],)
            for compound in compounds:
                if parent in compound.sources and _agree(given, compound.attributes):
                    attributes = self._compounding(compound) | attributes
                    attributes[SOURCES] = (self._names(compound.sources),)
                    compounds.remove(compound)
                    break
        if selection.candidates.relation[edge] == IMPLIED:
            attributes[marks.EVIDENCE] = marks.FAMILY_ONLY
        if self._scores:
            origin = selection.origin(edge)
            attributes = marks.with_origin(attributes, origin.value)
            if origin is Origin.MODEL and selection.undecided[edge]:
                attributes[CHOICE] = (str(selection.choices[edge]) or "earlier",)
            if selection.undecided[edge]:
                score, margin = selection.scores[edge], selection.margins[edge]
                attributes = marks.with_score(attributes, score, margin)
        return attributes

    def _compounding(self, compound: Compound) -> dict[str, tuple[str, ...]]:
        sources = {SOURCES: (self._names(compound.sources),)}
        return {TYPE: marks.COMPOUNDING} | marks.set_aside(compound.attributes) | sources

    def _names(self, words: Sequence[int]) -> str:
        return ",".join(self._ids[word] for word in words)


@lru_cache(maxsize=1 << 14)
def _secondary_text(attributes: tuple[tuple[str, tuple[str, ...]], ...]) -> str:
    return format_attributes(marks.set_aside(dict(attributes)))


def _agree(first: Attributes, second: Attributes) -> bool:
    return all(first[key] == second[key] for key in first if key in second)
