import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.formats import read
from derigraph.induce import induce, learn_rules
from derigraph.induce.learning.alignment import Alternation, Edit, align, learn_folds
from derigraph.induce.rules.definitions import Use
from derigraph.induce.rules.generation import check_examples
from derigraph.induce.rules.parser import parse_rules
from derigraph.model.errors import DerigraphError
from derigraph.model.network import DIRECTION, UNKNOWN_DIRECTION, Network, Relation, SourceLexeme
from support.data import real
from support.induction import edges, network, words


def found(examples, listed):
    return set(edges(induce(words(listed), parse_rules(learn_rules(examples).text))))


@pytest.mark.parametrize(
    ("base", "derived", "edit"),
    [
        ("kind", "unkindness", Edit("", "", None, "un", "ness")),
        ("happy", "happiness", Edit("", "y", None, "", "iness")),
        ("include", "exclude", Edit("in", "", None, "ex", "")),
        ("berg", "gebirge", Edit("", "", Alternation("e", "i", 2), "ge", "e")),
        ("cimiento", "cimentar", Edit("", "o", Alternation("i", "", 3), "", "ar")),
        ("go", "went", None),
    ],
)
def test_a_pair_is_read_as(base, derived, edit):
    assert align([(base, derived)]) == [edit]


def test_marks_that_derivation_loses_are_folded_and_others_are_not():
    pairs = [("nación", "nacional"), ("región", "regional"), ("pasión", "pasional")]
    assert learn_folds([*pairs, *[("niño", "niñez")] * 3]) == (("ó", "o"),)


def test_a_rule_has_its_support_and_precision():
    examples = network("farm_N>farmer_N bank_N>banker_N mill_N>miller_N", "corn_N corner_N")
    rule = learn_rules(examples).rules.rules[0]
    assert (rule.support, rule.precision, rule.use) == (3, 0.75, Use.ALWAYS)


def test_one_example_is_enough():
    examples = network("kind_ADJ>kindness_NOUN")
    assert found(examples, "dark_ADJ darkness_NOUN wit_NOUN witness_NOUN") == {"dark>darkness"}


def test_an_alternation_reaches_an_affix_that_it_was_never_seen_with():
    examples = network(
        "hand>händchen wald>wäldchen kraft>kräftig macht>mächtig sport>sportler tisch>tischler"
    )
    assert found(examples, "land ländler") == {"land>ländler"}


def test_pairs_with_no_direction_run_from_the_shorter_word():
    unknown = {DIRECTION: UNKNOWN_DIRECTION}
    examples = Network(words("kindness kind"), [Relation(0, 1, unknown)])
    assert found(examples, "darkness dark") == {"dark>darkness"}


@pytest.mark.parametrize("examples", [network("go>went"), Network(words("a b"), families=[(0, 1)])])
def test_examples_that_teach_nothing_are_an_error(examples):
    with pytest.raises(DerigraphError, match="no rule could be learned"):
        learn_rules(examples)


pieces = st.text("abAá0 \"\\#>,.|*-'́ß∅İΣ", max_size=3)


@given(st.lists(st.tuples(pieces, pieces, pieces), min_size=1, max_size=6))
def test_any_spelling_survives_the_rule_file(parts):
    lemmas = [w for a, b, c in parts for w in (f"stem{a}", f"{b}stem{c}")] + ["root", "rooted"]
    pairs = [Relation(at, at + 1) for at in range(0, len(lemmas), 2)]
    examples = Network([SourceLexeme(lemma) for lemma in lemmas], pairs)
    learned = learn_rules(examples)
    reread = parse_rules(learned.text)
    assert list(check_examples(reread)) == []
    assert induce(examples.lexemes, reread) == induce(examples.lexemes, learned.rules)


def test_rules_learned_from_morphynet_find_pairs_that_they_never_saw():
    gold = read([real("morphynet/hbs.derivational.v1.tsv")]).content
    unseen = {relation[:2] for relation in gold.relations[::5]}
    examples = Network(gold.lexemes, [one for one in gold.relations if one[:2] not in unseen])
    rules = parse_rules(learn_rules(examples).text)
    induced = {relation[:2] for relation in induce(gold.lexemes, rules).relations}
    assert list(check_examples(rules)) == []
    assert len(induced & unseen) > 0.8 * len(unseen)
    assert len(induced) < 1.5 * len(gold.relations)


@pytest.mark.parametrize(
    ("pairs", "suffix", "steps"),
    [
        ("heilen>Heiler lehren>Lehrer", "-er", "drop(en) & atleast(2) & suffix(er)"),
        (
            "jagen>Jäger tragen>Träger",
            "er",
            "drop(en) & infix(a>ä / _ .$) & atleast(2) & suffix(er)",
        ),
        ("happy>happiness lazy>laziness", "ness", "suffix(y>i) & atleast(2) & suffix(ness)"),
        ("stop>stopping hop>hopping", "ing", "suffix(p) & atleast(2) & suffix(ing)"),
    ],
)
def test_a_stated_suffix_is_kept_whole(pairs, suffix, steps):
    examples = network(pairs)
    examples.relations = [
        one._replace(attributes={"Suffix": (suffix,)}) for one in examples.relations
    ]
    learned = learn_rules(examples)
    assert learned.rules.rules[0].id == f"XX.{suffix.strip('-')}"
    assert f"= {steps}\n" in learned.text
    assert set(edges(induce(examples.lexemes, parse_rules(learned.text)))) == set(pairs.split())
