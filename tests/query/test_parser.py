import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph import DerigraphError, QueryError
from derigraph.query.advice import parse
from derigraph.query.language.reading import reading


def read(text, syntax="derigraph"):
    return reading(parse(text, syntax)).removeprefix("Every lexeme").strip().replace("\n", " /")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("[]", ""),
        ("učit", 'whose lemma is "učit"'),
        ("e-mail%c", 'whose lemma is "e-mail" (ignoring case)'),
        ("किताब", 'whose lemma is "किताब"'),
        ('".*ost"', 'whose lemma matches ".*ost"'),
        ('[lemma!~"a"]', 'whose lemma contains no match for "a"'),
        ("[depth>=3 size!=2]", "whose depth is at least 3 and whose tree's size is not 2"),
        (
            '[!id=="a" id=="b" | id=="c"]',
            '(not (whose id is "a") and whose id is "b") or whose id is "c"',
        ),
        ('[feats/Gender="Masc"]', 'whose feature Gender is "Masc"'),
        ("[frequency < parent/frequency]", "whose frequency is less than its parent's frequency"),
        ("[lemma!==root/lemma%c]", "whose lemma is not its root's lemma (ignoring case)"),
        ('[parent/feats/Case="Nom"]', 'whose parent\'s feature Case is "Nom"'),
        ("[](<<- b:[], {2} <<-[])", "with: /  an ancestor (b) /  exactly 2 ancestors"),
        ("[] [] []", "with: /  a child with: /    a child"),
        ("[]([],[],[])", "with: /  3 different children"),
        ("[]([], a, [])", 'with: /  2 different children /  another child whose lemma is "a"'),
        ("[](![], {2,}[], {0,1}[])", "with: /  no child /  at least 2 children /  at most 1 child"),
        ("[]({2}->>n:[], <-[])", "with: /  exactly 2 descendants (n) /  a parent"),
        ('[]-[Rule="r"]->[]', 'with: /  a child (by an edge whose Rule is "r")'),
        ('[]<-[edge="family"]-[]', 'with: /  a parent (by an edge whose kind is "family")'),
        ('[]<-[lemma=="]-"]', 'with: /  a parent whose lemma is "]-"'),
    ],
)
def test_reading(text, meaning):
    assert read(text) == meaning


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("a b c", "a(b(c))"),
        ("a b(c, d)", "a(b(c, d))"),
        ('[id="a" id="b"]', '[ (id = "a") &\n id="b" ]'),
        ("a->>b", "a ( ->> b )"),
        ("[pos=“VERB”] „un.*“ «a» ‘l’eau’", '[pos="VERB"] "un.*" "a" "l’eau"'),
        ('[pos="VERB”]', '[pos="VERB"]'),
        ("[]<-[Rule=“]”]-[]", '[]<-[Rule="]"]-[]'),
    ],
)
def test_spellings_that_mean_the_same(text, same):
    assert read(text) == read(same)


def test_curly_quotes_inside_straight_ones_are_text():
    assert read('[lemma=="“a”"]') == 'whose lemma is "“a”"'


def test_derisearch1_searches_within_the_value():
    assert read('"ík$"', "derisearch1") == read('[lemma~"ík$"]')
    assert read('[lemma!="a"]', "derisearch1") == read('[lemma!~"a"]')


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("", 1, "ends too early: expected '[', a word or text in double quotes"),
        ("[pos=", 6, "ends too early"),
        ("[pos=]", 6, "expected a number, an attribute or text in double quotes"),
        ('[pos="VERB]', 6, "never closed"),
        ("[] ([]) []", 9, "unexpected '[': expected the end of the pattern"),
        ("[](a)#", 6, "unexpected '#': expected the end of the pattern"),
        ('[feat/Case="a"]', 2, "Did you mean 'feats/Case'?"),
        ('[zzz/qqq="a"]', 2, "The attributes are lemma, pos"),
        ("[lemma < parent/lemma]", 10, "lemma is text"),
        ("[depth = parent/depth%c]", 10, "the flags are for text"),
        ("[lang == parent/lang]", 2, "the same for all words"),
        ("[] -[Score < Margin]-> []", 14, "a test on an edge takes a number"),
        ('[lemma=~"a"]', 7, "unknown operator"),
        ("[lemma>3]", 2, "lemma is text"),
        ('[depth>"3"]', 8, "takes a number"),
        ("[depth~3]", 8, "takes text"),
        ('[lemma="a"%x]', 11, "the flags are"),
        ("[] {3,2} []", 4, "smaller number"),
        ("n:[] n:[]", 6, "two nodes are named"),
        ("[] ![] n:[]", 8, "cannot be named"),
        ("a§b", 1, "needs quotes"),
        ('[lemma="ab(?=c)"]', 11, "look-around"),
        (r'[lemma="(a)\1"]', 12, "back-references"),
        (r'[lemma="a\b"]', 10, "only ASCII"),
        (r'[lemma="\p{Lowercase}"]', 9, "derisearch1"),
        ('[lemma="a)(b"]', 9, "bad regular expression"),
        ('[lemma="a{,2}"]', 10, "write {0,2}"),
        ('[lemma="(a{1000}){1000}"]', 11, "bad regular expression"),
        ("a\udc80", 2, "not valid Unicode"),
        ("[depth=" + "9" * 400 + "]", 8, "digits"),
    ],
)
def test_errors_have_a_position_and_a_cause(text, column, cause):
    with pytest.raises(QueryError) as caught:
        parse(text)
    assert cause in caught.value.cause
    assert caught.value.column == column


def test_an_error_shows_its_line_and_a_caret():
    with pytest.raises(QueryError) as caught:
        parse('[pos="VERB"](\n  [] ; [])')
    assert str(caught.value).endswith("(line 2, column 6)\n    [] ; [])\n       ^")


@pytest.mark.parametrize(
    "text",
    [
        "[]" * 22,
        "[](" * 4000 + "[]" + ")" * 4000,
        "[](" + ",".join(["[]"] * 100) + ")",
        "[" + "!" * 5000 + 'id="a"]',
        "[" + 'id="a" ' * 201 + "]",
        "a" * 20_001,
    ],
    ids=["chain", "brackets", "nodes", "negations", "tests", "length"],
)
def test_a_pattern_past_a_limit_is_refused(text):
    with pytest.raises(QueryError, match="may have at most"):
        parse(text)


def test_an_unknown_syntax_is_refused():
    with pytest.raises(DerigraphError, match="derigraph or derisearch1"):
        parse("[]", "cql")


PIECES = [
    *'[](){},!|&"\\=~<>-%: 1.*',
    "->>",
    "<-",
    "]->",
    "lemma",
    "depth",
    '="a"',
    "й",
    "<<-",
    "“",
    "'",
] + ["[]"] * 9


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_reading_or_a_query_error(text):
    with contextlib.suppress(QueryError):
        assert reading(parse(text)).startswith("Every lexeme")
