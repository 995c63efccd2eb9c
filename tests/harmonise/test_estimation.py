"""Which families serve an estimate, and whether its interval can be trusted."""

from dataclasses import replace

import numpy as np
import pytest

from derigraph.formats.annotations import read_annotations
from derigraph.harmonise.annotation.review import Order, Review
from derigraph.harmonise.estimation.design import NoSampleError, SamplingDesign, find_design
from derigraph.harmonise.estimation.interval import corrected_count
from derigraph.harmonise.graph.labels import label_candidates
from derigraph.model.annotations import Annotations
from derigraph.model.network import Network, SourceLexeme
from support.networks import annotations, candidates_of, invented_families, network

FAMILIES = invented_families(40)
WORDS = candidates_of(FAMILIES)
RIGHT = [not edge.startswith("!") for edge in FAMILIES[0].split()]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "labels.json"


def design_of(words, labels, assume_random=False):
    return find_design(*label_candidates(words, labels), labels, assume_random=assume_random)


def confirm(review, ids, order=Order.RANDOM):
    for id in ids:
        review.confirm(id, RIGHT, order=order)


def random_ids(review):
    return [family.id for family in review.families(Order.RANDOM)]


def test_only_families_drawn_at_random_are_the_sample(path):
    review = Review(WORDS, path)
    order = random_ids(review)
    before, after, looked_up = order[1], order[20], order[30]
    confirm(review, [before], Order.DOUBTFUL)
    for assume_random in (False, True):
        with pytest.raises(NoSampleError, match="none of the 1 labelled families was drawn"):
            design_of(WORDS, read_annotations(path), assume_random)
    confirm(review, [order[0], order[2], looked_up, order[3]])
    confirm(review, [after], Order.DOUBTFUL)
    design = design_of(WORDS, read_annotations(path))
    assert design.sample.tolist() == [order[0], order[2], order[3]]
    assert np.flatnonzero(design.exact).tolist() == [before]
    assert design.population[[after, looked_up]].all()
    assert "the sample is too small: 3 of 39" in design.notes[0]


def test_a_correction_keeps_a_family_in_the_sample(path):
    review = Review(WORDS, path)
    first = random_ids(review)[0]
    confirm(review, [first])
    review.confirm(first, [False] * len(RIGHT), order=Order.DOUBTFUL)
    assert design_of(WORDS, read_annotations(path)).sample.tolist() == [first]


def test_a_sample_survives_few_skipped_families_but_not_many(path):
    review = Review(WORDS, path)
    order = random_ids(review)
    confirm(review, order[:4] + order[5:21])
    design = design_of(WORDS, read_annotations(path))
    assert len(design.sample) == 20
    assert "skipped in the random order: 1" in design.notes[0]
    review.withdraw(order[8])
    design = design_of(WORDS, read_annotations(path))
    assert design.sample.tolist() == order[:4]
    assert "15 later ones are not in the sample" in design.notes[0]


def test_the_draw_survives_a_reordered_resource_and_another_seed(path):
    review = Review(WORDS, path)
    names = [family.name for family in review.families(Order.RANDOM, seed=5)]
    review.confirm(review.families(Order.RANDOM, seed=5)[0].id, RIGHT, order=Order.RANDOM, seed=5)
    resumed = Review(candidates_of(FAMILIES[::-1]), path)
    assert [family.name for family in resumed.families(Order.RANDOM, seed=6)] == names


def test_a_file_that_does_not_say_must_be_vouched_for():
    partly = FAMILIES[10].split()[0]
    words = candidates_of([*FAMILIES, "tree>trees"])
    labels = annotations(*FAMILIES[:10], partly, "tree>trees")
    with pytest.raises(NoSampleError, match="add --assume-random"):
        design_of(words, labels)
    design = design_of(words, labels, assume_random=True)
    assert sorted(design.sample) == list(range(10))
    assert (design.population.sum(), design.exact.sum()) == (40, 1)
    assert "only partly labelled" in design.notes[0]


def test_the_kept_edges_alone_label_a_list():
    lemmas = ["do", "undo", "dot", "dots", "go", "goer"]
    lists = Network(list(map(SourceLexeme, lemmas)), families=[(0, 1, 2, 3), (4, 5)])
    assert design_of(lists, annotations("do>undo dot>dots"), True).sample.tolist() == [0]
    with pytest.raises(NoSampleError, match="no family"):
        design_of(lists, annotations("do>undo"), True)


def test_a_sample_of_the_largest_families_is_suspected():
    pairs = " ".join(f"a{n}>b{n} b{n}>a{n}" for n in range(200))
    words = network(" ".join(FAMILIES).replace("!", "") + " " + pairs)
    design = design_of(words, annotations(*FAMILIES[:20]), assume_random=True)
    assert "does not look random" in design.notes[-1]


def test_nothing_is_sampled_where_nothing_is_guessed():
    assert design_of(network("a>ab"), Annotations([])).exact.all()


def drawn(words, size, chance):
    offered = words <= 60
    sample = chance.choice(np.flatnonzero(offered), size, replace=False)
    design = SamplingDesign(words, offered, offered, sample, ~offered)
    return replace(design, labelled=design.sampled)


@pytest.mark.parametrize(
    ("matching", "missed", "invented"),
    [(0.2, 0.1, 0.02), (0.2, 0.9, 0), (0.003, 0.8, 0), (0.003, 0, 0.004), (0.3, 0.005, 0)],
    ids=["common", "biased", "rare and missed", "rare and invented", "hardly any error"],
)
def test_intervals_cover_the_truth_among_families_of_heavy_tailed_size(matching, missed, invented):
    chance = np.random.default_rng(0)
    words = 1 + np.minimum(chance.zipf(2.2, 2500), 400)
    true = chance.binomial(words - 1, matching)
    predicted = true - chance.binomial(true, missed) + chance.binomial(words - 1 - true, invented)
    found = [corrected_count(drawn(words, 200, chance), true, predicted) for _ in range(200)]
    assert np.mean([low <= true.sum() <= high for *_, low, high in found]) >= 0.9
    mean = np.mean([each.estimate for each in found])
    assert mean == pytest.approx(true.sum(), rel=0.05, abs=10)


def test_a_good_model_gives_a_narrow_interval():
    chance = np.random.default_rng(0)
    words = 1 + chance.geometric(0.4, 2500)
    true = chance.binomial(words - 1, 0.2)
    predicted = true - chance.binomial(true, 0.1) + chance.binomial(words - 1 - true, 0.02)
    found = [corrected_count(drawn(words, 200, chance), true, predicted) for _ in range(50)]
    assert np.median([each.high - each.low for each in found]) < 2 * 0.15 * true.sum()


def test_a_sample_with_no_error_has_an_interval_that_narrows_to_nothing():
    words, counts, chance = np.full(1000, 3), np.ones(1000, dtype=int), np.random.default_rng(0)
    found = [corrected_count(drawn(words, n, chance), counts, counts) for n in (1, 50, 500, 1000)]
    assert {each.estimate for each in found} == {1000}
    widths = [each.high - each.low for each in found]
    assert widths[0] > widths[1] > widths[2] > widths[3] == 0
