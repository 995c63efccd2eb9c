import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph.induce import induce, level_yields, rule_path
from derigraph.induce.evaluation.paths import format_path
from derigraph.induce.families import families, family_sizes
from derigraph.induce.matching.pairs import Match, find_matches
from derigraph.induce.rules.definitions import Rule, RuleInput, RuleSet, WordClass
from derigraph.induce.rules.steps import (
    AtLeast,
    Chain,
    Choice,
    Infix,
    Prefix,
    Require,
    Suffix,
    Try,
    Unless,
    compile_step,
)
from derigraph.model.errors import DerigraphError
from derigraph.model.network import SourceLexeme
from support.induction import edges, found, rules, words

NESS = "rule ness: ADJ -> NOUN = suffix(ness)\n"
UN = "rule un: ADJ|NOUN -> ADJ|NOUN level 2 = prefix(un)\n"

letters = st.text("ab", max_size=2)
changes = st.lists(st.tuples(letters, letters), min_size=1, max_size=3).map(tuple)
affixes = st.lists(st.tuples(st.just(""), letters), min_size=1, max_size=2).map(tuple)
steps = st.recursive(
    st.builds(Suffix, changes | affixes)
    | st.builds(Prefix, changes | affixes)
    | st.builds(Infix, changes, st.sampled_from(["", "a", "^"]), st.sampled_from(["", "b", ".$"]))
    | st.builds(Require, st.sampled_from(["^a", "b$", "ab"]))
    | st.builds(AtLeast, st.integers(0, 3)),
    lambda inner: (
        st.builds(Try, inner)
        | st.builds(Unless, inner)
        | st.builds(Chain, st.lists(inner, max_size=4).map(tuple))
        | st.builds(Choice, st.lists(inner, min_size=1, max_size=3).map(tuple))
    ),
    max_leaves=7,
)
EVERY_FORM = [f"{n:b}"[1:].replace("0", "a").replace("1", "b") for n in range(2, 64)]


@settings(max_examples=400)
@given(st.lists(steps, min_size=1, max_size=4).map(tuple).map(Chain))
def test_meeting_in_the_middle_finds_what_generating_every_form_does(step):
    rule = Rule("r", (RuleInput(WordClass(()), step),), WordClass(()))
    expected = {
        Match(0, (at,), EVERY_FORM.index(result))
        for at, form in enumerate(EVERY_FORM)
        for result in compile_step(step)(form)
        if result in EVERY_FORM and result != form
    }
    assert find_matches([SourceLexeme(form) for form in EVERY_FORM], RuleSet((rule,))) == expected


@given(steps, steps)
def test_compounds_are_found_as_by_trying_every_two_words(first, second):
    forms = EVERY_FORM[:30]
    rule = Rule(
        "r", (RuleInput(WordClass(()), first), RuleInput(WordClass(()), second)), WordClass(())
    )
    expected = {
        Match(0, (one, other), forms.index(start + end))
        for one, modifier in enumerate(forms)
        for start in compile_step(first)(modifier)
        for other, head in enumerate(forms)
        for end in compile_step(second)(head)
        if start and end and start + end in forms and start + end not in (modifier, head)
    }
    assert find_matches([SourceLexeme(form) for form in forms], RuleSet((rule,))) == expected


def test_only_listed_words_of_the_right_class_are_related_and_all_words_stay():
    listed = words("kind_ADJ kind_NOUN Kindness_NOUN wit_NOUN witness_NOUN dark_ADJ")
    induced = induce(listed, rules(NESS))
    assert induced.lexemes == listed
    assert [relation[:2] for relation in induced.relations] == [(0, 2)]


def test_an_edge_names_all_its_rules():
    induced = induce(words("kind kindness"), rules(f"{NESS}rule also: ANY -> ANY = suffix(ness)"))
    assert edges(induced) == {"kind>kindness": ("ness", "also")}


@pytest.mark.parametrize("tag", ["", "_X", "_J"])
def test_an_unknown_part_of_speech_fits_any_rule(tag):
    assert found(NESS, f"kind{tag} kindness_NOUN") == {"kind>kindness"}


@pytest.mark.parametrize(
    ("feats", "misc", "related"),
    [
        ({}, {}, True),
        ({"Gender": "Masc"}, {"class": "1a"}, True),
        ({"Gender": "Fem;Masc"}, {}, True),
        ({"Gender": "Fem"}, {}, False),
        ({"Gender": "Masc"}, {"class": "3"}, False),
    ],
)
def test_gender_and_class_count_only_where_the_list_gives_them(feats, misc, related):
    text = "rule in: NOUN[gender=Masc, class=1a|2] -> NOUN[gender=Fem] = suffix(in)"
    listed = [SourceLexeme("Koch", "NOUN", feats, misc=misc), SourceLexeme("Kochin", "NOUN")]
    assert bool(induce(listed, rules(text)).relations) == related


def test_capitals_can_mark_names_unless_every_noun_has_one():
    text = "capitals mark names\nrule er: NOUN -> NOUN = suffix(er)"
    assert found(text, "farm_NOUN farmer_NOUN Mill_NOUN Miller_NOUN") == {"farm>farmer"}
    assert found(text, "Farm_NOUN Farmer_NOUN") == {"Farm>Farmer"}


def test_levels_give_smaller_variants():
    listed, both = words("kind_ADJ unkind_ADJ kindness_NOUN"), rules(NESS + UN)
    sizes = [len(induce(listed, both.select(level)).relations) for level in (1, 2, 3)]
    assert sizes == [2, 2, 1]


def test_a_fallback_rule_gives_way_to_a_better_one():
    text = NESS + "rule un: ANY -> ANY fallback = prefix(un)"
    assert found(text, "unkind kindness unkindness") == {"unkind>unkindness"}
    assert found(text, "kindness unkindness") == {"kindness>unkindness"}


def test_of_two_fallback_rules_the_level_and_then_the_precision_decide():
    text = "rule a: N -> N fallback {} = suffix(b) rule b: N -> N fallback {} = prefix(a)"
    assert found(text.format("level 2 precision 1", "level 3"), "a b ab") == {"b>ab"}
    assert found(text.format("precision 0.9", "precision 0.5"), "a b ab") == {"a>ab"}


def test_a_lone_rule_attaches_a_word_but_joins_no_families():
    text = NESS + "rule un: ANY -> ANY lone = prefix(un)"
    assert found(text, "kind kindness unkind") == {"kind>kindness", "kind>unkind"}
    assert found(text, "kind unkind unkindness") == {"unkind>unkindness", "kind>unkind"}
    assert found(text, "kind kindness unkind unkindness") == {"kind>kindness", "unkind>unkindness"}


def test_a_compound_gets_its_most_transparent_sources_and_joins_no_families():
    text = "rule nn: N + N -> N = opt(suffix(s)) + keep"
    induced = induce(words("Staub Stau Becken Ecken Bus Bustür Tür Bu"), rules(text))
    assert [compound[:2] for compound in induced.compounds] == [((4, 6), 5)]
    assert len(families(induced)) == 8


def test_a_fallback_compound_gives_way_to_a_derivation_but_not_the_reverse():
    er, nn = "rule er: N -> N {} = suffix(er)\n", "rule nn: N + N -> N {} = keep + keep"
    listed = words("foot ball baller football footballer")
    plain = induce(listed, rules(er.format("") + nn.format("fallback")))
    assert [compound.derived for compound in plain.compounds] == [3]
    weak = induce(listed, rules(er.format("fallback") + nn.format("")))
    assert set(edges(weak)) == {"ball>baller", "football>footballer"}


def test_families_and_the_path_between_two_words():
    induced = induce(words("kindness kind unkind dark"), rules(NESS + UN))
    assert family_sizes(induced) == [(1, 1), (3, 1)]
    assert (
        format_path(rule_path(induced, "kindness", "unkind")) == "kindness ness*> kind un> unkind"
    )
    assert format_path(rule_path(induced, "kind_ADJ", "kind")) == "kind"
    with pytest.raises(DerigraphError, match="not in one family"):
        rule_path(induced, "kind", "dark")


MEASURED = """
rule ness: ANY -> ANY level 3 support 9 precision 0.9 = suffix(ness)
rule ss: ANY -> ANY level 1 support 1 precision 0.4 = suffix(ness, s)
rule un: ANY -> ANY level 2 = prefix(un)
"""


def test_an_edge_says_that_a_rule_made_it_and_how_precise_its_best_rule_is():
    induced = induce(words("kind kindness unkind"), rules(MEASURED))
    assert [relation.attributes for relation in induced.relations] == [
        {"Rule": ("ness", "ss"), "Origin": ("rule",), "Precision": ("0.9",)},
        {"Rule": ("un",), "Origin": ("rule",)},
    ]


def test_each_edge_counts_for_the_level_of_its_best_rule():
    induced = induce(words("kind kindness unkind kinds dark darkness"), rules(MEASURED))
    expected = [(3, 2, pytest.approx(0.81)), (2, 1, None), (1, 1, pytest.approx(0.2))]
    assert level_yields(induced, rules(MEASURED)) == expected
