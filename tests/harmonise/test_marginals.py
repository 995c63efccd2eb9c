import math
import random
from itertools import permutations, product

import numpy as np
import pytest

from derigraph.harmonise.graph.arrays import columns
from derigraph.harmonise.graph.marginals import Forests
from derigraph.model.annotations import WordReference, forest_fault


def enumerate_forests(pairs, size):
    names = {at: WordReference(str(at)) for at in range(size)}
    choices = [[None, *(at for at, pair in enumerate(pairs) if pair[1] == w)] for w in range(size)]
    for choice in product(*choices):
        edges = [at for at in choice if at is not None]
        if not forest_fault([pairs[at] for at in edges], names):
            yield edges


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_summing_over_every_forest(seed):
    chance = random.Random(seed)
    pairs = chance.sample(list(permutations(range(6), 2)), chance.randint(1, 16))
    logits = np.array([chance.uniform(-4, 4) for _ in pairs])
    sums, total = np.zeros(len(pairs)), 0
    for edges in enumerate_forests(pairs, 6):
        sums[edges] += (odds := math.exp(logits[edges].sum()))
        total += odds
    probabilities, log_total = Forests(*columns(pairs)).weigh(logits)
    assert probabilities == pytest.approx(sums / total, abs=1e-5)
    assert log_total == pytest.approx(math.log(total), abs=1e-5)


def test_separate_cycles_of_one_size_do_not_mix():
    pairs = [(0, 2), (1, 3), (2, 0), (3, 1)]
    probabilities, _ = Forests(*columns(pairs)).weigh(np.log([1, 5, 2, 4]))
    assert probabilities == pytest.approx([1 / 4, 5 / 10, 2 / 4, 4 / 10])


def test_survives_words_that_are_certain_of_each_other():
    probabilities, log_total = Forests(*columns([(0, 1), (1, 0)])).weigh(np.array([900.0, 900.0]))
    assert probabilities == pytest.approx([0.5, 0.5], abs=1e-3)
    assert math.isfinite(log_total)
