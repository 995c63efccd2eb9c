"""Do the intervals of ``estimate`` cover the truth? A simulation on known trees.

Each population is up to 2,500 known trees, forgotten into lists or undirected pairs and harmonised
again, by a scorer fitted without that language. The engine counts every pattern in every family
once, in the true trees and in the guessed ones. Samples are then drawn from those counts, so
thousands are cheap.

With ``--whole N``, N samples of each population go through all of ``derigraph.estimate`` instead,
which also learns from the labels and predicts each family by a model that has not seen it.
"""

import argparse
import random
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from unittest import mock

import numpy as np
from measure import ROOT, print_rows

from derigraph.harmonise import Harmonisation
from derigraph.harmonise.annotation.draw import MAX_WORDS
from derigraph.harmonise.estimation.design import SamplingDesign
from derigraph.harmonise.estimation.interval import corrected_count
from derigraph.harmonise.graph.arrays import Flags, Ints, members
from derigraph.harmonise.graph.labels import Lexicon
from derigraph.harmonise.graph.selection import EdgeSelection
from derigraph.harmonise.scoring.label_free import fitted_without
from derigraph.harmonise.training import fitting
from derigraph.model.annotations import AnnotatedFamily, Annotations, Decision
from derigraph.model.errors import DerigraphWarning
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network, Relation
from derigraph.query import PATTERN_SETS
from derigraph.studies.estimate import estimate, family_counts, numbered, parse_patterns

sys.path.append(str(ROOT / "tools" / "training"))
from known_trees import DERINET, LANGUAGES, LISTS, UNDIRECTED, Puzzle, forget, known_trees

FAMILIES = 2500
RARE = 30
PATTERNS = {
    "V N": '[pos="VERB"] [pos="NOUN"]',
    "N V": '[pos="NOUN"] [pos="VERB"]',
    "A V": '[pos="ADJ"] [pos="VERB"]',
    "N A": '[pos="NOUN"] [pos="ADJ"]',
    **PATTERN_SETS["table5"],
    "V V V": '[pos="VERB"] [pos="VERB"] [pos="VERB"]',
    "N under V": '[pos="NOUN" parent/pos="VERB"]',
    "wide": "[children>=5]",
    "deep": "[depth>=3]",
}


class Population(NamedTuple):
    name: str
    puzzle: Puzzle
    run: Harmonisation
    true: Ints
    """Patterns × families."""


class Trial(NamedTuple):
    population: str
    pattern: str
    truth: int
    low: int
    high: int
    textbook_covers: bool | None = None
    """Whether the mean difference ± 1.96 standard errors would have covered the truth."""
    saw_error: bool = True

    @property
    def covers(self) -> bool:
        return self.low <= self.truth <= self.high


def count(trees: EdgeSelection, family_of_word: Ints) -> Ints:
    """Patterns × families, the families being those of the forgotten resource."""
    patterns = [pattern for _, pattern in parse_patterns(PATTERNS, "derigraph")]
    counts, _ = family_counts(trees, Metadata("trees"), patterns, timeout=600)
    first_words = np.unique(trees.candidates.family_of_word, return_index=True)[1]
    return np.array([np.bincount(family_of_word[first_words], row) for row in counts], dtype=int)


def populations(names: list[str], method: str) -> Iterator[Population]:
    for name in names:
        trees = known_trees(name)
        trees = random.Random(0).sample(trees, min(FAMILIES, len(trees)))
        for kind in (LISTS, UNDIRECTED):
            puzzle = forget(trees, kind)
            network = numbered(puzzle.network)
            run = Harmonisation(network, method=method)
            truth = Harmonisation(Network(network.lexemes, [Relation(*e) for e in puzzle.truth]))
            true = count(truth.selection, run.candidates.family_of_word)
            # For as long as this population is in use, the shipped scorer has not seen it.
            with mock.patch.object(fitting, "label_free", return_value=fitted_without(name)):
                yield Population(f"{name}, {kind}", puzzle, run, true)


def cheap_trials(population: Population, sizes: list[int], draws: int) -> dict[int, list[Trial]]:
    family_of_word = population.run.candidates.family_of_word
    predicted, words = count(population.run.selection, family_of_word), np.bincount(family_of_word)
    offered, chance = words <= MAX_WORDS, np.random.default_rng(0)
    trials = defaultdict(list)
    for size in sizes:
        for _ in range(draws):
            sample = chance.choice(np.flatnonzero(offered), size, replace=False)
            design = SamplingDesign(words, offered, offered, sample, ~offered)
            design = replace(design, labelled=design.sampled)
            for pattern, true, guess in zip(PATTERNS, population.true, predicted, strict=True):
                *_, low, high = corrected_count(design, true, guess)
                textbook = textbook_covers(true - guess, sample, offered)
                saw_error = bool((true != guess)[sample].any())
                trials[size].append(
                    Trial(population.name, pattern, true.sum(), low, high, textbook, saw_error)
                )
    return trials


def textbook_covers(errors: Ints, sample: Ints, offered: Flags) -> bool:
    families, size = offered.sum(), len(sample)
    deviation = families * np.sqrt(errors[sample].var(ddof=1) / size * (1 - size / families))
    return bool(abs(families * errors[sample].mean() - errors.sum()) <= 1.96 * deviation)


def whole_trials(population: Population, size: int, draws: int, method: str) -> Iterator[Trial]:
    candidates, (network, truth) = population.run.candidates, population.puzzle
    words, edges = members(candidates.family_of_word), members(candidates.family)
    offered, lexicon = [f for f in edges if len(words[f]) <= MAX_WORDS], Lexicon(network.lexemes)

    def labels(family: int) -> AnnotatedFamily:
        place = {word: at for at, word in enumerate(words[family].tolist())}
        ends = candidates.base[edges[family]].tolist(), candidates.derived[edges[family]].tolist()
        pairs = {*zip(*ends, strict=True), *(pair for pair in truth if pair[0] in place)}
        decisions = tuple(Decision(place[a], place[b], (a, b) in truth) for a, b in sorted(pairs))
        return AnnotatedFamily(tuple(map(lexicon.name, place)), decisions)

    for seed in range(draws):
        sample = Annotations(list(map(labels, random.Random(seed).sample(offered, size))))
        found = estimate(network, sample, PATTERNS, assume_random=True, method=method)
        for row, true in zip(found.rows, population.true, strict=True):
            yield Trial(population.name, row.label, true.sum(), row.low, row.high)


def percent(flags: list[bool | None]) -> float | None:
    return 100 * float(np.mean(flags)) if flags and None not in flags else None


def report(size: int, trials: list[Trial]) -> None:
    cells = defaultdict(list)
    for trial in trials:
        cells[trial.population, trial.pattern].append(trial)
    coverage = {cell: percent([trial.covers for trial in each]) for cell, each in cells.items()}
    worst = min(coverage, key=coverage.get)
    groups = {
        "all": trials,
        f"true count under {RARE}": [trial for trial in trials if trial.truth < RARE],
        "no error in the sample": [trial for trial in trials if not trial.saw_error],
        DERINET: [trial for trial in trials if trial.population.startswith(DERINET)],
        f"worst: {', '.join(worst)}": cells[worst],
    }
    print(f"\n{size} families labelled")
    print_rows(
        ["intervals", "number", "% covered", "textbook"],
        [
            [name, len(t), percent([x.covers for x in t]), percent([x.textbook_covers for x in t])]
            for name, t in groups.items()
        ],
    )
    under = {", ".join(cell): round(share) for cell, share in coverage.items() if share < 90}
    print(f"Under 90%: {len(under)} of {len(cells)} pairs of population and pattern. {under or ''}")
    print_rows(
        ["V N in", "true count", "median ± %", "% covered"],
        [
            [name, int(each[0].truth), half_width(each), coverage[name, pattern]]
            for (name, pattern), each in cells.items()
            if pattern == "V N"
        ],
    )


def half_width(trials: list[Trial]) -> float:
    return float(np.median([50 * (trial.high - trial.low) / trial.truth for trial in trials]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*LANGUAGES, DERINET])
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 200])
    parser.add_argument("--draws", type=int, default=300)
    parser.add_argument("--whole", type=int, metavar="N")
    parser.add_argument("--method", default="default")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", DerigraphWarning)
    trials = defaultdict(list)
    for population in populations(arguments.names, arguments.method):
        if arguments.whole:
            for size in arguments.sizes:
                trials[size] += whole_trials(population, size, arguments.whole, arguments.method)
        else:
            for size, found in cheap_trials(population, arguments.sizes, arguments.draws).items():
                trials[size] += found
    for size, found in trials.items():
        report(size, found)


if __name__ == "__main__":
    main()
