import unicodedata
import warnings

import pytest

from derigraph import __version__
from derigraph.formats import read
from derigraph.formats.annotations import read_annotations
from derigraph.harmonise import Harmonisation, harmonise
from derigraph.harmonise.graph.candidates import find_candidates
from derigraph.harmonise.graph.shortlist import COMPLETE_UP_TO, SHORTLIST
from derigraph.harmonise.output.statistics import statistics
from derigraph.harmonise.training.fitting import METHODS
from derigraph.model.columns import parse_attributes
from derigraph.model.errors import DerigraphError, DerigraphWarning, InputError
from derigraph.model.links import find_links
from derigraph.model.network import Network, Relation, SourceLexeme
from support.data import real
from support.networks import annotations, candidates_of, invented_families, network, tree_edges

SING = network("sing>singer sing>singers singer>singers tree>xyz lone")


def relation(forest, lemma):
    row = next(row for row in forest.rows if row.lemma == lemma)
    return {key: values[0] for key, values in parse_attributes(row.relation).items()}


def test_chooses_the_nearest_base_and_keeps_the_loser():
    forest = harmonise(SING)
    assert tree_edges(forest) == {"sing>singer", "singer>singers", "tree>xyz"}
    ((base, derived, _),) = find_links(forest).secondary
    assert (forest.rows[base].lemma, forest.rows[derived].lemma) == ("sing", "singers")


def test_a_tree_stays_whatever_epsilon_is_and_split_roots_are_linked():
    forest = harmonise(SING, epsilon=1)
    assert tree_edges(forest) == {"tree>xyz"}
    (roots,) = find_links(forest).families
    assert [forest.rows[at].lemma for at in roots] == ["sing", "singer", "singers"]


def test_records_origin_score_and_margin_unless_told_not_to():
    forest = harmonise(SING)
    assert relation(forest, "xyz") == {"Type": "Derivation", "Origin": "source"}
    chosen = relation(forest, "singers")
    assert chosen["Origin"] == "model"
    assert 0 < float(chosen["Margin"]) < float(chosen["Score"]) <= 1
    assert relation(harmonise(SING, scores=False), "singers") == {"Type": "Derivation"}


def test_manual_decisions_win_over_the_model_the_source_and_epsilon():
    labels = annotations("sing>singers !singer>singers", "!tree>xyz")
    forest = harmonise(SING, labels, epsilon=1)
    assert tree_edges(forest) == {"sing>singers"}
    assert relation(forest, "singers")["Origin"] == "manual"


def test_the_model_never_closes_a_cycle_with_a_manual_edge():
    forest = harmonise(network("sing>singer singer>sing"), annotations("singer>sing"), epsilon=0)
    assert tree_edges(forest) == {"singer>sing"}


def test_says_which_annotations_match_nothing():
    with pytest.warns(DerigraphWarning, match="1 of 3 .* match no relation.*: sing → song"):
        harmonise(SING, annotations("sing>song sing>singers !singer>singers"))


@pytest.mark.parametrize(
    ("family", "message"),
    [
        ("sing>singers singer>singers", r"family 1 \(sing, singers, singer\).*two kept bases"),
        ("sing>singer singer>sing", r"family 1 \(sing, singer\).*cycle"),
    ],
)
def test_an_annotation_that_is_no_forest_is_refused(family, message):
    with pytest.raises(InputError, match=message):
        harmonise(SING, annotations(family))


def test_labels_of_one_class_are_followed_with_a_warning():
    with pytest.warns(DerigraphWarning, match="every relation is kept in the family of 'sing'"):
        assert "sing>singers" in tree_edges(harmonise(SING, annotations("sing>singers")))


def test_the_papers_method_says_when_it_has_too_few_families():
    with pytest.raises(DerigraphError, match=r"at least 10 .* only 1: the family of 'sing'"):
        harmonise(SING, annotations("sing>singers !singer>singers"), method="paper")


@pytest.mark.parametrize("options", [{"epsilon": -1}, {"epsilon": float("nan")}, {"method": "x"}])
def test_bad_settings_are_refused(options):
    with pytest.raises(DerigraphError, match=r"from 0 to 1|Choose from"):
        harmonise(SING, **options)


@pytest.mark.parametrize(
    "method",
    [m for m in METHODS if m not in ("label-free", "pos-baseline", "longest-shorter-base")],
)
def test_learns_a_convention_that_goes_against_the_odds(method):
    *labelled, last = families = invented_families(13)
    wanted = {item for item in last.split() if not item.startswith("!")}
    assert not wanted <= tree_edges(harmonise(candidates_of(families)))
    forest = harmonise(candidates_of(families), annotations(*labelled), method=method)
    assert wanted <= tree_edges(forest)


def test_a_listed_family_gets_trees_and_no_secondary_edges():
    words = [
        SourceLexeme("act", "VERB"),
        SourceLexeme("active", "ADJ"),
        SourceLexeme("actively", "ADV"),
    ]
    forest = harmonise(Network(words, families=[(0, 1, 2)]))
    assert tree_edges(forest) == {"act>active", "active>actively"}
    assert relation(forest, "active")["Evidence"] == "family"
    assert not find_links(forest).secondary


def test_a_large_listed_family_has_few_candidates_and_the_right_ones():
    stems = [family.split(">")[0].lstrip("!") for family in invented_families(COMPLETE_UP_TO * 3)]
    words = [SourceLexeme(form) for stem in stems for form in (stem, stem + "ness", "un" + stem)]
    resource = Network(words, families=[tuple(range(len(words)))])
    assert len(find_candidates(resource)) <= SHORTLIST * len(words)
    assert {f"{stem}>{stem}ness" for stem in stems} <= tree_edges(harmonise(resource))


def test_undirected_relations_are_tried_both_ways():
    words = [SourceLexeme("singer"), SourceLexeme("sing")]
    forest = harmonise(Network(words, [Relation(0, 1, {"Direction": ("unknown",)})]))
    assert tree_edges(forest) == {"sing>singer"}


@pytest.mark.parametrize(
    "lemmas", [("\u0301", "a", "-"), ("가", "가다", "가기"), ("a" * 3000, "ab" * 1500, "b"), "كتب"]
)
def test_odd_words_are_scored_without_numerical_trouble(lemmas):
    words = [SourceLexeme(unicodedata.normalize("NFC", lemma)) for lemma in lemmas]
    with warnings.catch_warnings(action="error"):
        forest = harmonise(Network(words, families=[(0, 1, 2)]), epsilon=0)
    assert len(tree_edges(forest)) == 2


def test_trees_are_chosen_again_only_on_request():
    forest = harmonise(SING)
    assert harmonise(forest) is forest
    assert tree_edges(harmonise(forest, epsilon=1)) == {"tree>xyz"}


def test_the_description_names_what_chose_the_trees():
    run = Harmonisation(SING, annotations("!tree>xyz"), epsilon=0.25)
    expected = f"Derigraph {__version__}, method default, ε = 0.25, 1 annotated family"
    assert run.description == expected
    assert Harmonisation(network("sing>singer")).description == ""


def test_an_empty_resource_gives_an_empty_forest():
    assert len(harmonise(Network())) == 0


def test_the_morphosemantic_database_gives_the_papers_figures():
    resource = read([real("morphosemantic/MSD_morphosemantic-links.tsv")]).content
    labels = read_annotations(real("annotations/en-MorphoSemantic.json"))
    found = statistics(harmonise(resource, labels))
    assert (found.lexemes, found.relations) == (13813, 7855)
    assert (found.trees, found.singletons) == (5958, 65)
    assert (found.tree_families, found.tree_family_relations) == (5690, 7580)
    assert (found.non_tree_families, found.non_tree_family_relations) == (128, 420)
