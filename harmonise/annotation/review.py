"""Annotating the families that are not trees, with the model's help."""

import random
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np

from derigraph.harmonise.annotation.file import AnnotationFile, Pair
from derigraph.harmonise.graph.arrays import Flags, Floats, Ints, members
from derigraph.harmonise.graph.labels import Labels, Lexicon
from derigraph.harmonise.graph.selection import EdgeSelection
from derigraph.harmonise.pipeline import Harmonisation
from derigraph.harmonise.training.fitting import Model, train
from derigraph.harmonise.training.sample import Sample
from derigraph.model.annotations import AnnotatedFamily, Decision, WordReference
from derigraph.model.errors import DerigraphError, NotFoundError
from derigraph.model.network import Attributes, Network

MAX_WORDS: Final = 60
"""Larger families are not offered: nobody can judge them on one screen."""


class Order(StrEnum):
    """Which families come first."""

    DOUBTFUL = "doubtful"
    RANDOM = "random"
    """Any first part of this order is a uniform sample, fit for evaluation."""


class Summary(NamedTuple):
    """A family in the queue. Its ``id`` holds as long as the resource stays the same."""

    id: int
    name: str
    words: int
    edges: int
    doubt: float
    """How many of its edges the model expects to have got wrong."""
    annotated: bool
    draft: bool
    """Whether it has unconfirmed changes. An earlier confirmation stands until the next."""


class CandidateEdge(NamedTuple):
    """A candidate relation. Its ends are positions in the family's words."""

    base: int
    derived: int
    kept: bool
    """By the draft, or else the annotation, or else the proposal."""
    proposed: bool
    score: float
    attributes: Attributes


@dataclass(frozen=True)
class Sheet:
    """A family to decide on. Decisions are given as one flag for each of its edges, in order."""

    summary: Summary
    words: tuple[WordReference, ...]
    edges: tuple[CandidateEdge, ...]


class Review:
    """The state of an annotation page. It may be used from several threads."""

    def __init__(self, network: Network, path: Path, *, max_words: int = MAX_WORDS) -> None:
        """Resume from ``path`` if it exists. Nothing is written before the first change."""
        self.max_words = max_words
        self._lock = threading.RLock()
        self._lexicon = Lexicon(network.lexemes)
        self._file = AnnotationFile(Path(path), self._lexicon)
        saved = self._file.annotations
        self._run = Harmonisation(
            network, saved if any(f.annotated for f in saved.families) else None
        )
        self._candidates = candidates = self._run.candidates
        sizes = np.bincount(candidates.family_of_word)
        tangled = {
            family: edges
            for family, edges in members(candidates.family).items()
            if candidates.contested[edges[0]]
        }
        self._edges = {f: edges for f, edges in tangled.items() if sizes[f] <= max_words}
        self._words = {
            f: np.union1d(candidates.base[e], candidates.derived[e]) for f, e in self._edges.items()
        }
        self.too_large = sorted(
            (int(sizes[f]) for f in tangled if f not in self._edges), reverse=True
        )
        """The size of each non-tree family that is not offered."""
        self._propose(self._run.model)

    @property
    def notice(self) -> str:
        """What to tell the annotator about the families that are not offered; empty if none."""
        if not self.too_large:
            return ""
        return (
            f"Families of more than {self.max_words} words are not offered, and stay with the "
            f"model: {len(self.too_large):,}, the largest of {self.too_large[0]:,} words."
        )

    def families(self, order: Order = Order.DOUBTFUL, seed: int = 0) -> list[Summary]:
        """Every family on offer, annotated or not. Only ``retrain`` changes an order."""
        with self._lock:
            summaries = list(map(self._summary, self._edges))
        if Order(order) == Order.RANDOM:
            return random.Random(seed).sample(summaries, len(summaries))
        return sorted(summaries, key=lambda summary: -summary.doubt)

    def family(self, id: int) -> Sheet:
        """A family's words and candidate edges, as the annotator last left them."""
        with self._lock:
            blank, edges = self._blank(id), self._edges[id].tolist()
            rows = []
            for edge, pair, ends in zip(edges, self._pairs(id), blank.decisions, strict=True):
                proposed = bool(self._proposal.chosen[edge])
                states = (self._file.draft(pair), self._file.decision(pair), proposed)
                kept = next(state for state in states if state is not None)
                score, attributes = self._proposal.scores[edge], self._candidates.attributes(edge)
                rows.append(
                    CandidateEdge(ends.base, ends.derived, kept, proposed, float(score), attributes)
                )
            return Sheet(self._summary(id), blank.words, tuple(rows))

    def fault(self, id: int, kept: Sequence[bool]) -> str | None:
        """Why these decisions are not a forest; None if they are."""
        blank, flags = self._blank(id), self._by_pair(id, kept).values()
        decisions = (d._replace(kept=flag) for d, flag in zip(blank.decisions, flags, strict=True))
        return AnnotatedFamily(blank.words, tuple(decisions)).fault()

    def save_draft(self, id: int, kept: Sequence[bool]) -> None:
        """Keep unfinished work, which need not be a forest and counts as no annotation."""
        with self._lock:
            self._write(id, self._decisions(id), self._by_pair(id, kept))

    def confirm(self, id: int, kept: Sequence[bool]) -> None:
        """Annotate a family, or raise DerigraphError if the decisions are not a forest."""
        if fault := self.fault(id, kept):
            raise DerigraphError(f"{fault}\nReject one of these relations.")
        self._write(id, self._by_pair(id, kept), None)

    def withdraw(self, id: int) -> None:
        """Remove a family's annotation and draft, as if nobody had looked at it."""
        self._write(id, None, None)

    def retrain(self) -> None:
        """Learn from what has been confirmed, and renew the proposals, scores and doubts."""
        with self._lock:
            labels = self._run.labels
            known, kept = labels.known.copy(), labels.kept.copy()
            for family, edges in self._edges.items():
                states = list(map(self._file.decision, self._pairs(family)))
                known[edges] = [state is not None for state in states]
                kept[edges] = list(map(bool, states))
            self._propose(train(Sample(self._run.seen, Labels(known, kept))))

    def _propose(self, model: Model) -> None:
        offered = np.isin(self._candidates.family, list(self._edges))
        scores = np.zeros(len(offered))
        scores[offered] = model.scorer.scores(self._run.seen, np.flatnonzero(offered))
        # With the other families marked as rejected, only these are searched.
        others = Labels(~offered, np.zeros_like(offered))
        self._proposal = EdgeSelection(self._candidates, others, scores, model.epsilon)
        self._doubts = family_doubts(self._candidates.family, scores, self._proposal.chosen)

    def _summary(self, id: int) -> Summary:
        pairs, words = self._pairs(id), self._words[id]
        name = AnnotatedFamily(tuple(map(self._lexicon.name, words[:4].tolist())), ()).name
        annotated = all(self._file.decision(pair) is not None for pair in pairs)
        draft = self._file.draft(pairs[0]) is not None
        return Summary(id, name, len(words), len(pairs), float(self._doubts[id]), annotated, draft)

    def _pairs(self, id: int) -> list[Pair]:
        if id not in self._edges:
            raise NotFoundError(f"there is no family {id} to annotate")
        edges, candidates = self._edges[id], self._candidates
        return list(
            zip(candidates.base[edges].tolist(), candidates.derived[edges].tolist(), strict=True)
        )

    def _blank(self, id: int) -> AnnotatedFamily:
        pairs = self._pairs(id)
        places = {word: place for place, word in enumerate(self._words[id].tolist())}
        decisions = tuple(Decision(places[base], places[derived], True) for base, derived in pairs)
        return AnnotatedFamily(tuple(map(self._lexicon.name, places)), decisions, annotated=False)

    def _by_pair(self, id: int, kept: Sequence[bool]) -> dict[Pair, bool]:
        pairs = self._pairs(id)
        if len(kept) != len(pairs):
            raise DerigraphError(f"family {id} needs {len(pairs)} decisions, not {len(kept)}")
        return dict(zip(pairs, map(bool, kept), strict=True))

    def _decisions(self, id: int) -> dict[Pair, bool] | None:
        states = {pair: self._file.decision(pair) for pair in self._pairs(id)}
        return None if None in states.values() else {p: bool(s) for p, s in states.items()}

    def _write(
        self, id: int, decisions: dict[Pair, bool] | None, draft: dict[Pair, bool] | None
    ) -> None:
        with self._lock:
            self._file.write(self._blank(id), self._pairs(id), decisions=decisions, draft=draft)


def family_doubts(family: Ints, scores: Floats, chosen: Flags) -> Floats:
    """For each family, the expected number of wrong edges, where scores are probabilities."""
    return np.bincount(family, np.where(chosen, 1 - scores, scores)).astype(np.float64)
