"""Why a word has the base that it has."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from derigraph.harmonise.graph.labels import Lexicon
from derigraph.harmonise.graph.selection import Origin
from derigraph.harmonise.pipeline import Harmonisation
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.loglinear import LogLinear
from derigraph.model.annotations import WordReference
from derigraph.model.errors import NotFoundError

_REASONS: Final = 5
_NEGLIGIBLE: Final = 0.05


class CandidateBase(NamedTuple):
    """A candidate base. Only the model gives a score."""

    base: WordReference
    chosen: bool
    origin: Origin
    score: float | None


@dataclass(frozen=True)
class BaseChoice:
    """A word's candidates, the winner first."""

    word: WordReference
    options: list[CandidateBase]
    verdict: str
    reasons: list[tuple[str, float]]
    """What most raised or lowered the log-odds of the first option against the second."""


def explain(run: Harmonisation, lemma: str) -> Iterator[BaseChoice]:
    """The candidate bases of each lexeme with this lemma, and why the winner won.

    for choice in explain(Harmonisation(network), "actively"):
        print(choice.verdict, choice.reasons)
    """
    lexemes = run.candidates.network.lexemes
    lexicon = Lexicon(lexemes)
    if not (words := lexicon.spelt(lemma)):
        near = process.extractOne(lemma, [lexeme.lemma for lexeme in lexemes], scorer=fuzz.ratio)
        hint = f"\nThe nearest is {near[0]!r}." if near else ""
        raise NotFoundError(f"the resource has no word {lemma!r}{hint}")
    return (_explain(run, lexicon, word) for word in words)


def _explain(run: Harmonisation, lexicon: Lexicon, word: int) -> BaseChoice:
    selection = run.selection
    edges = np.flatnonzero(run.candidates.derived == word).tolist()
    edges.sort(key=lambda edge: (not selection.chosen[edge], -selection.scores[edge]))
    options = [
        CandidateBase(
            lexicon.name(run.candidates.base[edge]),
            bool(selection.chosen[edge]),
            selection.origin(edge),
            float(selection.scores[edge]) if selection.undecided[edge] else None,
        )
        for edge in edges
    ]
    scored = [edge for edge in edges if selection.undecided[edge]]
    if not scored:
        return BaseChoice(lexicon.name(word), options, _settled(options), [])
    compared = scored[:2] if selection.chosen[scored[0]] else scored[:1]
    verdict = _contest([option for option in options if option.score is not None], run)
    undirected = np.flatnonzero(run.open_conversions)
    if word in run.candidates.derived[undirected] or word in run.candidates.base[undirected]:
        verdict += " Spelling cannot tell which way this word's conversion runs."
    return BaseChoice(lexicon.name(word), options, verdict, _reasons(run, compared))


def _settled(options: list[CandidateBase]) -> str:
    if not options:
        return "It is a root: the source offers no base."
    if not options[0].chosen:
        return "It is a root: an annotation rejects every candidate."
    if options[0].origin == Origin.MANUAL:
        return f"An annotation keeps {options[0].base}."
    return f"The source gives {options[0].base}, and the family is a tree already."


def _contest(options: list[CandidateBase], run: Harmonisation) -> str:
    first, epsilon = options[0], run.selection.epsilon
    strongest = max(options, key=lambda option: option.score or 0)
    if not strongest.chosen and (strongest.score or 0) >= epsilon:
        outcome = f"{first.base} wins" if first.chosen else "It is a root"
        return f"{outcome}, because the edge from {strongest.base} would close a cycle."
    if not first.chosen:
        return f"It is a root: no candidate reaches ε = {epsilon:g}, not even {first.base}."
    rival = options[1].base if len(options) > 1 else "having no base"
    return f"{first.base} wins over {rival}, and reaches ε = {epsilon:g}."


def _reasons(run: Harmonisation, edges: list[int]) -> list[tuple[str, float]]:
    scorer = run.model.scorer
    if not isinstance(scorer, Blend | LogLinear):
        return []
    balance = scorer.reasons(run.features, edges[0], edges[1] if len(edges) > 1 else None)
    weighty = [reason for reason in balance.items() if abs(reason[1]) >= _NEGLIGIBLE]
    return sorted(weighty, key=lambda reason: -abs(reason[1]))[:_REASONS]
