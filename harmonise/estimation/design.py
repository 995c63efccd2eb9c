"""The sampling design: which families count exactly, which were sampled, and for which others."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final

import numpy as np
from scipy.stats import mannwhitneyu

from derigraph.harmonise.annotation.draw import MAX_WORDS, SKIP_ONE_IN, random_order, sample_length
from derigraph.harmonise.graph.arrays import Flags, Ints, components, members
from derigraph.harmonise.graph.candidates import IMPLIED, Candidates
from derigraph.harmonise.graph.labels import Labels, Lexicon
from derigraph.harmonise.graph.selection import undecided_edges
from derigraph.model.annotations import Annotations, SamplingRecord
from derigraph.model.errors import DerigraphError

SMALL_SAMPLE: Final = 50
"""With fewer families, the user is told that the interval is rough."""

_UNLIKELY: Final = 0.001
"""A sample is suspect if chance would so rarely give one whose sizes are as untypical."""


class NoSampleError(DerigraphError):
    """Some families are left to the model, and no labelled one is known to be drawn at random."""


@dataclass(frozen=True)
class SamplingDesign:
    """Each array but ``sample`` has one entry for each family of the resource."""

    words: Ints
    labelled: Flags
    """Not a tree in the source, and fully decided by annotations."""
    population: Flags
    """Could have been drawn. The sample stands for these."""
    sample: Ints
    """The labelled families that were drawn at random, in the order of the draw."""
    too_large: Flags
    """Left to the model, and larger than any that could have been drawn."""
    notes: tuple[str, ...] = ()

    @property
    def exact(self) -> Flags:
        """Trees in the source, or labelled outside the draw: these need no estimate."""
        return ~self.population & ~self.too_large

    @property
    def sampled(self) -> Flags:
        """Whether each family is in the sample."""
        return np.bincount(self.sample, minlength=len(self.words)) > 0

    def all_exact(self) -> "SamplingDesign":
        """The design for a count that is the same in any trees."""
        nothing = np.zeros_like(self.population)
        return replace(self, population=nothing, too_large=nothing)

    def first(self, size: int) -> "SamplingDesign":
        """This design with only the start of the sample labelled."""
        labelled = self.labelled.copy()
        labelled[self.sample[size:]] = False
        return replace(self, labelled=labelled, sample=self.sample[:size])


def find_design(
    candidates: Candidates, labels: Labels, annotations: Annotations, *, assume_random: bool
) -> SamplingDesign:
    """Sort the families, or raise NoSampleError if some are guessed and none was sampled."""
    words = np.bincount(candidates.family_of_word)
    entry_of_word, sampling = _locate(candidates, annotations)
    contested = _has_edge(candidates, candidates.contested)
    guessed = _has_edge(candidates, _open_edges(candidates, labels, entry_of_word))
    labelled = contested & ~guessed
    if not guessed.any():
        return SamplingDesign(words, labelled, guessed, np.flatnonzero(guessed), guessed)
    records = {f: sampling.get(f, SamplingRecord()) for f in np.flatnonzero(labelled).tolist()}
    unrecorded = [f for f, record in records.items() if record.random is None]
    vouched = [f for f, record in records.items() if record == SamplingRecord(random=True)]
    vouched += unrecorded if assume_random else []

    # What was labelled before the draw began could not be drawn. What was picked later for its
    # doubtfulness stays in the population: the sample has its share of such families too.
    eligible = contested.copy()
    if not vouched:
        eligible[[f for f, record in records.items() if not record.draw]] = False
    limit, drawn, skipped = _follow_draws(candidates, eligible, records)
    if vouched:
        limit = max(limit or MAX_WORDS, int(words[vouched].max()))
    # A file that is vouched for does not give the order of its draw, so any order will do.
    shuffled = random.Random(0).sample(vouched, len(vouched))
    sample = np.array(list(dict.fromkeys(shuffled + drawn)), dtype=np.int64)
    sampled = np.isin(np.arange(len(words)), sample)
    stranded = sum(bool(record.random) and not sampled[f] for f, record in records.items())
    notes = _skipping_notes(candidates, skipped, stranded)
    if not sampled.any():
        raise NoSampleError(_why_no_sample(len(records), len(unrecorded), notes))
    population = eligible & (words <= limit)
    if unrecorded and not assume_random:
        notes.append(
            f"{len(unrecorded):,} labelled families do not say how they were chosen, so they count "
            "exactly and are not in the sample.\nIf they were drawn at random, add --assume-random."
        )
    partly = _has_edge(candidates, labels.known) & guessed & population
    notes += _sample_notes(words, population, sampled, partly, vouched=bool(vouched))
    too_large = guessed & ~population
    return SamplingDesign(words, labelled, population, sample, too_large, tuple(notes))


def _locate(
    candidates: Candidates, annotations: Annotations
) -> tuple[Ints, dict[int, SamplingRecord]]:
    """For each word, an annotated entry that names it (or -1); and how each family was chosen."""
    lexicon = Lexicon(candidates.network.lexemes)
    entry_of_word = np.full(len(candidates.family_of_word), -1)
    sampling: dict[int, SamplingRecord] = {}
    for number, entry in enumerate(annotations.families):
        if entry.annotated:
            named = [found[0] for found in map(lexicon.find, entry.words) if len(found) == 1]
            entry_of_word[named] = number
            if entry.sampling.random is not None:
                families = candidates.family_of_word[named].tolist()
                sampling.update(dict.fromkeys(families, entry.sampling))
    return entry_of_word, sampling


def _open_edges(candidates: Candidates, labels: Labels, entry_of_word: Ints) -> Flags:
    """The edges that keep a family from being fully labelled.

    An undecided edge is harmless if it would close a cycle of kept ones. So is a pair that only a
    list implies, if one entry has both words: its annotator saw them, and did not join them.
    """
    base, derived = candidates.base, candidates.derived
    tree = components(len(entry_of_word), base[labels.kept], derived[labels.kept])
    seen_together = (entry_of_word[base] == entry_of_word[derived]) & (entry_of_word[base] >= 0)
    harmless = (tree[base] == tree[derived]) | (seen_together & (candidates.relation == IMPLIED))
    return np.asarray(undecided_edges(candidates, labels) & ~harmless)


def _has_edge(candidates: Candidates, edges: Flags) -> Flags:
    families = int(candidates.family_of_word.max(initial=-1)) + 1
    return np.bincount(candidates.family[edges], minlength=families) > 0


def _follow_draws(
    candidates: Candidates, eligible: Flags, records: dict[int, SamplingRecord]
) -> tuple[int, list[int], list[int]]:
    """The size limit of the recorded draws, their sample, and the families that were skipped.

    Where the limit was changed along the way, the one that gives the largest sample holds.
    """
    draws = {record.draw for record in records.values() if record.draw}
    drawn = {family for family, record in records.items() if record.random and record.draw}
    families = {f: words for f, words in members(candidates.family_of_word).items() if eligible[f]}
    orders = {
        seed: random_order(families, candidates.network.lexemes, seed)
        for seed in sorted({draw.seed for draw in draws})
    }
    best: tuple[int, list[int], list[int]] = (0, [], [])
    for limit in sorted({draw.max_words for draw in draws}):
        sample: dict[int, None] = {}
        skipped: list[int] = []
        for whole in orders.values():
            order = [family for family in whole if len(families[family]) <= limit]
            reached = order[: sample_length(order, records, drawn)]
            sample |= dict.fromkeys(family for family in reached if family in records)
            end = max((at for at, family in enumerate(order) if family in drawn), default=0)
            skipped += [family for family in order[:end] if family not in records]
        if len(sample) >= len(best[1]):
            best = (limit, list(sample), skipped)
    return best


def _skipping_notes(candidates: Candidates, skipped: list[int], stranded: int) -> list[str]:
    if not skipped:
        return []
    lexemes = candidates.network.lexemes
    firsts = (int(np.argmax(candidates.family_of_word == family)) for family in skipped[:3])
    names = ", ".join(repr(lexemes[word].lemma) for word in firsts)
    effect = (
        f"Over one in {SKIP_ONE_IN} is too many, so {stranded:,} later ones are not in the sample."
        if stranded
        else "If they are harder than the rest, the interval is too narrow."
    )
    return [
        f"families were skipped in the random order: {len(skipped):,}, such as that of {names}. "
        f"{effect} Confirm them."
    ]


def _why_no_sample(labelled: int, unrecorded: int, notes: list[str]) -> str:
    remedy = "Label a random sample with `derigraph annotate INPUT -o FILE --order random`."
    if notes:
        return f"there is no random sample yet\nSome {notes[0]}"
    if unrecorded:
        return (
            f"the annotations do not say that any of their {labelled:,} labelled families was "
            f"drawn at random\nIf they were, add --assume-random.\n{remedy}"
        )
    if labelled:
        return f"none of the {labelled:,} labelled families was drawn at random\n{remedy}"
    return f"no family that needs a choice between edges is fully labelled\n{remedy}"


def _sample_notes(
    words: Ints, population: Flags, sampled: Flags, partly: Flags, *, vouched: bool
) -> Iterator[str]:
    rest = population & ~sampled
    if partly.any():
        yield (
            f"{partly.sum():,} families are only partly labelled, and are not in the sample. "
            "If they were drawn with the rest, finish them: they tend to be the hard ones."
        )
    if rest.any() and sampled.sum() < SMALL_SAMPLE:
        yield (
            f"the sample is too small: {sampled.sum():,} of {population.sum():,} families. The "
            f"interval is rough and may miss. Label at least {SMALL_SAMPLE}, or better 200."
        )
    if vouched and rest.any() and mannwhitneyu(words[sampled], words[rest]).pvalue < _UNLIKELY:
        yield (
            f"the sample does not look random: its families have {words[sampled].mean():.1f} words "
            f"on average, and the others {words[rest].mean():.1f}. If it is not, the estimate is "
            "biased and its interval does not hold."
        )
