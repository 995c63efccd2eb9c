"""Forget known trees, harmonise without labels, and compare the edges and the published counts.

Each resource is scored by the shipped version that was fitted without its language. Name parts to
run only those: languages, derinet, conversion, catvar. Any further argument is the path of another
MorphyNet file, which the full scorer takes as one more language.
"""

import random
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from measure import ROOT, print_rows

from derigraph.harmonise import Harmonisation
from derigraph.harmonise.graph.arrays import columns
from derigraph.harmonise.graph.selection import EdgeSelection
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.label_free import fitted_without, label_free
from derigraph.harmonise.training.adaptation import usual_epsilon
from derigraph.harmonise.training.evaluation import recall_by_tags
from derigraph.harmonise.training.fitting import Model
from derigraph.model.network import Network, Relation
from derigraph.studies.tree_counts import PATTERNS, PatternCount, compare_counts, count_patterns

sys.path.append(str(ROOT / "tools" / "training"))
from known_trees import (
    DERINET,
    ENGLISH,
    LANGUAGES,
    UNDIRECTED,
    KnownTree,
    Puzzle,
    english_trees,
    forget,
    is_for_fitting,
    known_trees,
)
from real_data import network

CONDITIONS = {
    "lists": forget,
    "no direction": lambda trees: forget(trees, UNDIRECTED),
    "a fifth dropped": lambda trees: forget(trees, dropped=0.2),
    "no tags": lambda trees: forget(trees, untagged=1),
    "100 families": lambda trees: forget(random.Random(0).sample(trees, min(100, len(trees)))),
}
WITH_COUNTS = ("lists", "no direction", "a fifth dropped")
CATVAR_IN_THE_PAPER = {"V(N,N,N)": 558, "V(A,A)": 863, "V N A": 508, "N(A,A)": 156}
COUNTABLE, TOLERANCE = 30, 1.5


class Outcome(NamedTuple):
    true: Network
    chosen: Network
    scores: np.ndarray
    right: np.ndarray
    """The score of each chosen edge, and whether it is true."""

    @property
    def f1(self) -> float:
        return 200 * self.right.sum() / (len(self.true.relations) + len(self.right))


def chosen_edges(selection: EdgeSelection) -> Network:
    return selection.candidates.only(np.flatnonzero(selection.chosen))


def pattern_counts(outcome: Outcome) -> list[PatternCount]:
    return compare_counts(count_patterns(outcome.true), count_patterns(outcome.chosen))


def solve(puzzle: Puzzle, scorer: Blend) -> Outcome:
    run = Harmonisation(puzzle.network)
    run.model = Model(scorer, usual_epsilon(run.features))
    chosen, true = run.selection.chosen, columns(list(puzzle.truth))
    right = np.isin(np.flatnonzero(chosen), run.candidates.find(*true))
    truth = Network(puzzle.network.lexemes, [Relation(*pair) for pair in puzzle.truth])
    return Outcome(truth, chosen_edges(run.selection), run.selection.scores[chosen], right)


def is_off(count: PatternCount) -> bool:
    return count.true >= COUNTABLE and not 1 / TOLERANCE <= count.ratio <= TOLERANCE


def languages(others: Sequence[Path]) -> None:
    scorers = {name: fitted_without(name) for name in LANGUAGES}
    scorers |= {path: label_free() for path in others}
    found: dict[str, dict[str, Outcome]] = defaultdict(dict)
    for name, scorer in scorers.items():
        for condition, make in CONDITIONS.items():
            found[condition][Path(name).name[:3]] = solve(make(known_trees(name)), scorer)
    names = list(found["lists"])
    f1 = {condition: [each.f1 for each in found[condition].values()] for condition in found}
    print_rows(["F1", *names, "mean"], [[c, *f1[c], float(np.mean(f1[c]))] for c in f1])
    for condition in WITH_COUNTS:
        show_counts(condition, found[condition])
    show_recall(found["lists"])
    show_calibration({condition: list(found[condition].values()) for condition in WITH_COUNTS})


def show_counts(title: str, outcomes: dict[str, Outcome]) -> None:
    counts = {name: pattern_counts(each) for name, each in outcomes.items()}
    countable = [count for row in counts.values() for count in row if count.true >= COUNTABLE]
    print(f"\n{title}: {sum(map(is_off, countable))} of {len(countable)} counts are off (*)")
    rows = [
        [name, *(f"{c.chosen}/{c.true}{'*' * is_off(c)}" for c in counts[name])] for name in counts
    ]
    print_rows(["count/true", *PATTERNS], rows)


def show_recall(outcomes: dict[str, Outcome]) -> None:
    recall: dict[str, dict[str, float]] = defaultdict(dict)
    for name, outcome in outcomes.items():
        for row in recall_by_tags(outcome.true, outcome.chosen):
            if row.true >= COUNTABLE:
                recall[f"{row.base_pos} {row.derived_pos}"][name] = row.recall
    print()
    print_rows(["recall", *outcomes], [[p, *map(recall[p].get, outcomes)] for p in sorted(recall)])


def show_calibration(outcomes: dict[str, list[Outcome]]) -> None:
    rows = [[f"0.{tenth} to {(tenth + 1) / 10}"] for tenth in range(3, 10)]
    for each in outcomes.values():
        scores, right = (np.concatenate([outcome[part] for outcome in each]) for part in (2, 3))
        tenths = np.minimum(scores * 10, 9).astype(int)
        for tenth, row in enumerate(rows, start=3):
            inside = tenths == tenth
            row.append(f"{right[inside].mean():.1%} of {inside.sum():,}" if inside.any() else None)
    print()
    print_rows(["right, by score", *outcomes], rows)


def derinet() -> None:
    outcome = solve(forget(known_trees(DERINET)), fitted_without(DERINET))
    show_counts(f"{DERINET} as lists, F1 {outcome.f1:.1f}", {DERINET: outcome})


def conversion() -> None:
    """All the English families are harmonised, and the half that was not fitted on is scored."""
    trees: list[KnownTree] = english_trees()
    puzzle = forget(trees)
    words = puzzle.network.lexemes
    unseen = {word.lemma for tree in trees if not is_for_fitting(tree) for word in tree.words}
    pairs = {(a, b) for a, b in puzzle.truth if words[a].lemma == words[b].lemma in unseen}
    rows = [["always noun → verb", 100 * np.mean([words[a].pos == "NOUN" for a, _ in pairs]), None]]
    for name, scorer in (("shipped", label_free()), ("no English", fitted_without(ENGLISH))):
        chosen = {edge[:2] for edge in solve(puzzle, scorer).chosen.relations}
        to_verb = sum(words[a].pos == "NOUN" for a, b in chosen if {(a, b), (b, a)} & pairs)
        rows.append([name, 100 * len(pairs & chosen) / len(pairs), 100 * to_verb / len(pairs)])
    print()
    print_rows([f"{len(pairs):,} conversions", "right", "run noun → verb"], rows)


def catvar() -> None:
    """A check against the paper, whose trees are a model's too. Nothing is fitted to it."""
    run = Harmonisation(network("catvar/catvar21.signed"))
    trees, words = chosen_edges(run.selection), run.candidates.network.lexemes
    counts = count_patterns(trees)
    rows = [
        [p, n, counts[p], max(n / counts[p], counts[p] / n)] for p, n in CATVAR_IN_THE_PAPER.items()
    ]
    print()
    print_rows(["CatVar", "the paper", "here", "times off"], rows)
    family, parents = run.candidates.family_of_word.tolist(), run.selection.parents
    listed = {(word.lemma, family[at]) for at, word in enumerate(words)}
    under_stem = [
        parents[at] >= 0 and words[parents[at]].lemma == word.lemma[:-3]
        for at, word in enumerate(words)
        if word.pos == "VERB"
        and word.lemma.endswith("ize")
        and (word.lemma[:-3], family[at]) in listed
    ]
    print(f"{np.mean(under_stem):.1%} of {len(under_stem)} verbs in -ize hang under their stem")


if __name__ == "__main__":
    parts = {"derinet": derinet, "conversion": conversion, "catvar": catvar}
    files = [Path(each).resolve() for each in sys.argv[1:] if each not in (*parts, "languages")]
    if files or "languages" in sys.argv or len(sys.argv) == 1:
        languages(files)
    for name, part in parts.items():
        if name in sys.argv or len(sys.argv) == 1:
            part()
