import re

import pyarrow as pa
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from derigraph.query.advice import parse
from derigraph.query.language import regex
from derigraph.query.language.regex import QuotedText
from derigraph.query.language.values import NumberTest, Sign, accepts, accepts_each


@pytest.mark.parametrize(
    ("expression", "flags", "accepted", "refused"),
    [
        (r"\w+", "", "весна", "вес на"),
        (r"\w+", "", "किताब", "a-b"),
        (r"[\w-]+", "", "ре-ка", "ре ка"),
        (r"[^\W\d]+", "", "žák", "žák٣"),
        (r"\d", "", "٣", "x"),
        (r"a\sb", "", "a\u00a0b", "a_b"),
        (r"[\S]", "", "ж", "\u2003"),
        (r"\p{Lu}.*", "", "Ёж", "ёж"),
        (r"\Qa.b", "", "a.b", "axb"),
        ("a|b", "", "b", "ab"),
        (".", "", "\n", "ab"),
        ("ЁЖ", "c", "ёж", "еж"),
        ("ucitel", "d", "učitel", "Učitel"),
        ("ВОЙ", "cd", "вои", "воя"),
        ("c\u030c.", "", "čá", "cá"),
        (".", "d", "한", "한글"),
    ],
)
def test_the_dialect(expression, flags, accepted, refused):
    test = regex.matching_whole(QuotedText(expression, flags))
    assert accepts(test, accepted)
    assert not accepts(test, refused)


def test_derisearch1_names_for_classes():
    test = regex.matching_anywhere(QuotedText(r"^\p{Lowercase}[\p{IsUppercase}]", java_names=True))
    assert accepts(test, "žÁk")
    assert not accepts(test, "žák")


def test_only_numbers_are_compared():
    values = pa.array(["3", "2.5", "1e+999", "1e-999", "NaN", "inf", "3 ", "many"])
    passed = accepts_each(NumberTest(Sign.GREATER, 2.5), values)
    assert passed.to_pylist() == [True, False, True] + [False] * 5


PIECES = ["a", "b", "ab", ".", ".*", "*", "?", "+", "|", "(", ")", "^", "$", r"\.", "[ab]", "{2}"]
PIECES += ["(a|b)", "(ab|)", "(?:a|ba)", "(a|.)"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), st.booleans())
def test_the_shortcuts_agree_with_the_expression(expression, whole):
    matching = regex.matching_whole if whole else regex.matching_anywhere
    try:
        test, reference = matching(QuotedText(expression)), re.compile(expression)
    except (regex.RegexError, re.error):
        assume(False)
    for value in ["", "a", "b", ".", "ab", "ba", "aa", "abb", "aab", "a.b", "abab"]:
        expected = bool((reference.fullmatch if whole else reference.search)(value))
        assert accepts(test, value) == expected
        assert not expected or all(literal.occurs_in(value) for literal in test.required)


@given(st.text('a"\\.[(|$ ', max_size=6))
def test_quoted_text_finds_itself_and_nothing_else(text):
    (test,) = parse(f"[lemma={regex.quoted(text)}]").node_tests
    assert test.accepts.literals == ((text, True, True),)
