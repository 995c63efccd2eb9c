"""Does annotating the most doubtful families first save work? A replay of the labelled files.

Each fifth of the families is held out in turn. The rest are revealed in steps, at random or most
doubtful first, retraining after each step from weights that never saw the resource.
"""

import random
import sys
from collections.abc import Iterator

import numpy as np
from measure import ROOT, print_rows

from derigraph.harmonise.annotation.review import expected_errors
from derigraph.harmonise.graph.arrays import Floats
from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.label_free import held_out_scorer
from derigraph.harmonise.scoring.scorer import EdgeFeatures
from derigraph.harmonise.training.fitting import train
from derigraph.harmonise.training.sample import Sample, macro_f1

sys.path.append(str(ROOT / "tools" / "training"))
from real_data import LARGE, labelled

STEPS = (0, 10, 20, 30, 50, 75, 100, 150, 200, None)
"""How many families are annotated; None is all that the file allows."""


def replay(
    pool: Sample, test: Sample, prior: Blend, doubtful: bool, seed: int
) -> Iterator[tuple[int, Floats]]:
    """After each step: the edges that were annotated, and the outcomes on the held-out families."""
    queue = random.Random(seed).sample(range(pool.families), pool.families)
    done: list[int] = []
    for size in STEPS:
        done += [family for family in queue if family not in done][: size and size - len(done)]
        taught = pool.only(done)
        model = train(taught, prior=prior)
        scores = model.scorer.scores(test.features, test.edges)
        yield len(taught.edges), test.outcomes(test.trees(scores, model.epsilon))
        if doubtful:
            scores = model.scorer.scores(pool.features, pool.edges)
            errors = expected_errors(pool.family, scores, pool.trees(scores, model.epsilon))
            queue = np.argsort(-errors, kind="stable").tolist()


def curve(sample: Sample, prior: Blend, doubtful: bool) -> list[tuple[float, int]]:
    """For each step: macro F1 over all held-out families, and the mean of annotated edges."""
    runs = [
        list(replay(sample.without(test), test, prior, doubtful, seed))
        for seed, test in enumerate(sample.split([1] * 5))
    ]
    return [
        (macro_f1(np.vstack([o for _, o in step])), round(np.mean([edges for edges, _ in step])))
        for step in zip(*runs, strict=True)
    ]


def main() -> None:
    for name in LARGE[:3]:
        candidates, labels = label_candidates(*labelled(name))
        sample, prior = Sample(EdgeFeatures(candidates), labels), held_out_scorer(candidates)[0]
        at_random, doubtful = (curve(sample, prior, order) for order in (False, True))
        assert at_random[-1] == doubtful[-1], "with every family annotated, order cannot matter"
        sizes = [sample.families * 4 // 5 if size is None else size for size in STEPS]
        print(name)
        print_rows(
            ["families", "random F1", "edges", "doubtful F1", "edges"],
            [[size, *a, *b] for size, a, b in zip(sizes, at_random, doubtful, strict=True)],
        )
        goal = at_random[-1][0]
        size, edges = next((n, e) for n, (f1, e) in zip(sizes, doubtful, strict=True) if f1 >= goal)
        print(f"Doubtful-first first reaches {goal:.2f} at {size} families ({edges} edges).\n")


if __name__ == "__main__":
    main()
