import pytest

from derigraph.induce import induce, score
from derigraph.induce.evaluation.baselines import baseline
from derigraph.induce.evaluation.distances import d4, dice
from derigraph.induce.evaluation.sampling import Judgement, draw_samples, tally
from derigraph.induce.evaluation.scores import Share, rule_yields
from derigraph.induce.families import family_numbers
from derigraph.model.errors import DerigraphError
from derigraph.model.network import DIRECTION, UNKNOWN_DIRECTION, Network, Relation
from support.induction import network, rules, words


def test_scores_against_pairs():
    gold = network("a>b b>c d>e f>g")
    scores = score(network("a>b a>c c>d e>new", alone="f"), gold)
    assert scores.words == (6, 7)
    assert scores.edge_recall == (1, 4)
    assert scores.edge_precision == (1, 3)
    assert scores.edges_within_family == (2, 3)
    assert scores.family_recall == (3, 5)
    assert scores.family_precision == (3, 6)
    assert (scores.edges, scores.largest_family) == (4, 4)


def test_an_edge_must_run_the_gold_way_unless_the_gold_has_none():
    unknown = {DIRECTION: UNKNOWN_DIRECTION}
    assert score(network("b>a"), network("a>b")).edge_recall == (0, 1)
    undirected = score(network("b>a"), Network(words("a b"), [Relation(0, 1, unknown)]))
    assert (undirected.edge_recall, undirected.edge_precision) == ((1, 1), (1, 1))


def test_gold_families_give_no_figure_for_direct_edges():
    scores = score(network("a>b", alone="c"), Network(words("a b c"), families=[(0, 1, 2)]))
    assert (scores.edge_recall.value, scores.edge_precision.value) == (None, None)
    assert (scores.family_recall, scores.family_precision) == ((1, 3), (1, 1))


def test_tags_count_only_if_both_sides_have_them():
    induced = network("a_VERB>b_NOUN")
    assert score(induced, network("a>b")).edge_recall == (1, 1)
    assert score(induced, network("a_ADJ>b_NOUN")).edge_recall == (0, 1)
    with pytest.raises(DerigraphError, match="no word in common"):
        score(induced, network("x>y"))


def test_each_rule_has_its_yield():
    text = "rule er: N -> N = suffix(er) rule mer: N -> N = ends(m) & suffix(er)"
    induced = induce(words("farm farmer corn corner"), rules(text))
    gold = network("farm>farmer", alone="corn corner")
    assert rule_yields(induced, gold, ["idle"]) == [
        ("er", 2, 1, (1, 2)),
        ("mer", 1, 0, (1, 1)),
        ("idle", 0, 0, (0, 0)),
    ]


def test_the_distances_follow_the_papers_formulas():
    forms = ["astronomer", "astronomically", "astonish"]
    # The first pair parts at m = 8 of n = 13, and the second at m = 3 of n = 9.
    by_formula = [0, 6 / 14 * sum(2**-i for i in range(6)), 7 / 10 * sum(2**-i for i in range(7))]
    assert d4(forms)([0])[0] == pytest.approx(by_formula)
    assert dice(forms)([0])[0] == pytest.approx([0, 1 - 2 * 6 / (8 + 12), 1 - 2 * 1 / (8 + 6)])


@pytest.mark.parametrize("method", ["stem", "prefix", "d4", "dice"])
def test_a_baseline_groups_words_that_look_alike(method):
    listed = words("connect apple connected national connecting nationals")
    assert baseline(listed, method, lang="en").families == [(0, 2, 4), (3, 5)]


def test_a_long_list_is_clustered_in_blocks():
    stems = [a * 3 + b * 3 + c * 3 for a in "abcdefghi" for b in "jklmnopqr" for c in "stuvwxyz"]
    listed = words(" ".join(f"{stem} {stem}s" for stem in stems))
    expected = [(at, at + 1) for at in range(0, len(listed), 2)]
    assert baseline(listed, "d4", cut=0.2).families == expected


@pytest.mark.parametrize(("method", "cause"), [("stem", "needs a language"), ("x", "no baseline")])
def test_a_baseline_says_what_it_lacks(method, cause):
    with pytest.raises(DerigraphError, match=cause):
        baseline(words("a"), method)


def test_the_p_sample_stays_within_families_and_the_r_sample_looks_beyond():
    induced = network("kind>kindness kind>unkind dark>darken", alone="kindly darkness")
    family = dict(zip((word[:2] for word in induced.lexemes), family_numbers(induced), strict=True))
    pairs = draw_samples(induced, 10, seed=1)
    together = {
        sample: [family[one.first] == family[one.second] for one in pairs if one.sample == sample]
        for sample in "PR"
    }
    assert together["P"] == [True] * 4
    assert len(together["R"]) == 10
    assert False in together["R"]
    assert pairs == draw_samples(induced, 10, seed=1) != draw_samples(induced, 10, seed=2)


def test_judgements_give_precision_and_recall():
    rows = ["abPR", "bcPM", "acPN", "adPN", "abRR", "adRR", "bdRM", "cdRC"]
    judged = [Judgement((a, ""), (b, ""), sample, label) for a, b, sample, label in rows]
    assert tally(network("a>b b>c", alone="d"), judged) == ((2, 3), (1, 3))


def test_the_interval_is_wilsons():
    assert Share(81, 263).interval() == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert Share(0, 0).interval() is None


def test_the_tag_x_fits_any_other_but_two_tags_must_agree():
    gold = network("kind_ADJ>kindness_NOUN walk_VERB>walker_NOUN dark_X>darken_VERB")
    scores = score(network("kind_X>kindness_X walk_NOUN>walker_X dark_ADJ>darken_VERB"), gold)
    assert (scores.words, scores.edge_recall) == (Share(5, 6), Share(2, 3))
    judged = [Judgement(("kind", "X"), ("kindness", "NOUN"), "R", "R")]
    assert tally(gold, judged)[1] == Share(1, 1)


def test_a_resource_with_tagged_and_untagged_homonyms_agrees_with_itself():
    both = network("walk_X>walkway_X walk_VERB>walker_NOUN walk_NOUN>walkless_ADJ")
    scores = score(both, both)
    assert scores.words == Share(6, 6)
    assert scores.family_recall == scores.edge_recall == Share(3, 3)
