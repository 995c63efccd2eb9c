"""Macro F1 of the trees: every method on every labelled resource, and the cost of the shortlist.

With --paper, the paper's classifiers are cross-validated too, which takes some minutes more.
"""

import sys
from dataclasses import replace
from unittest import mock

import numpy as np
from measure import ROOT, print_rows
from sklearn.metrics import f1_score

from derigraph.harmonise import Harmonisation
from derigraph.harmonise.graph import shortlist
from derigraph.harmonise.graph.arrays import members
from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.scoring.label_free import held_out_scorer
from derigraph.harmonise.training.evaluation import evaluate
from derigraph.harmonise.training.fitting import Model

sys.path.append(str(ROOT / "tools" / "training"))
from real_data import LARGE, labelled, names


def by_method(paper: bool) -> None:
    rows = []
    for name in names():
        methods = ["default", "paper"] if paper and name in LARGE else ["default"]
        found = evaluate(*labelled(name), methods)
        assert found.left_out == name, "the label-free weights must not have seen this resource"
        cells = [f"{each.trees:.1f} ({each.low:.1f}-{each.high:.1f})" for each in found.results]
        rows.append([name, found.results[0].families, *cells, *[None] * (5 - len(cells))])
    header = ["resource", "families", "POS baseline", "longest shorter", "no labels", "default"]
    print_rows([*header, "paper"], rows)


def listed_f1(name: str, merged: int, complete_up_to: int) -> tuple[int, float, float]:
    """Forget a resource's relations, list its families ``merged`` at a time, and harmonise.

    Gives the candidates, the share of kept edges among them, and macro F1 on the labelled edges.
    """
    network, annotations = labelled(name)
    candidates, labels = label_candidates(network, annotations)
    known = set(candidates.family[labels.known].tolist())
    groups = [
        words for family, words in members(candidates.family_of_word).items() if family in known
    ]
    lists = [np.concatenate(groups[at : at + merged]) for at in range(0, len(groups), merged)]
    listed = replace(network, relations=[], families=[tuple(each.tolist()) for each in lists])
    with mock.patch.object(shortlist, "COMPLETE_UP_TO", complete_up_to):
        run = Harmonisation(listed, model=Model(held_out_scorer(candidates)[0], 0.2))
    edges = run.candidates.find(candidates.base[labels.known], candidates.derived[labels.known])
    chosen, kept = (edges >= 0) & run.selection.chosen[edges], labels.kept[labels.known]
    f1 = f1_score(kept, chosen, average="macro")
    return len(run.candidates), 100 * float(np.mean(edges[kept] >= 0)), 100 * f1


def shortlist_cost() -> None:
    rows = []
    for name in LARGE:
        for merged in (10, 30):
            complete = listed_f1(name, merged, sys.maxsize)
            limited = listed_f1(name, merged, shortlist.COMPLETE_UP_TO)
            assert complete[1] == 100
            rows.append([name, merged, complete[0], complete[2], *limited])
    header = ["resource", "families a list", "all pairs", "F1", "shortlisted", "recall", "F1"]
    print_rows(header, rows)


if __name__ == "__main__":
    by_method("--paper" in sys.argv)
    print()
    shortlist_cost()
