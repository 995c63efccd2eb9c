import pytest

from derigraph.induce.rules.generation import check_examples, generate
from derigraph.induce.rules.parser import MAX_STEPS, parse_rules
from derigraph.model.errors import InputError
from derigraph.model.network import SourceLexeme
from support.induction import rules

CLASSES = "class V = a, e, i, o, u\nclass C = b, h, l, m, n, s, t, sch\n"


@pytest.mark.parametrize(
    ("body", "base", "forms"),
    [
        ("keep", "Haus", "haus"),
        ("suffix(er, ling)", "lehr", "lehrer lehrling"),
        ("suffix(y>i) & suffix(ness)", "happy", "happiness"),
        ("suffix(y>i)", "kind", ""),
        ("suffix(k>č, sk>šč)", "disk", "dišč"),
        ("suffix(t>ć, t>št)", "pust", "pusć pusšt"),
        ("suffix(s, y>ies)", "city", "cities"),
        ("drop(en, n)", "lachen", "lach"),
        ("drop(en)", "en", ""),
        ("prefix(un)", "kind", "unkind"),
        ("prefix(in>ex)", "include", "exclude"),
        ('prefix("ex-") & suffix(" 0")', "wife", "ex-wife·0"),
        ("infix(a>ä)", "banana", "bananä"),
        ("infix(a>ä / _ <C>+$)", "banana", ""),
        ("infix(u>ü, au>äu / _ <C>*$)", "haus", "häus"),
        ("infix(0>e / <C> _ l$)", "himml", "himmel"),
        ("infix(0>um / ^<C> _)", "sulat", "sumulat"),
        ("infix(e>0 / _ l$)", "dunkel", "dunkl"),
        ("opt(drop(e))", "love", "lov love"),
        ("try(drop(e))", "love", "lov"),
        ("try(drop(e))", "read", "read"),
        ("prefix(a) | prefix(b) & suffix(c)", "x", "ax bxc"),
        ("(prefix(a) | prefix(b)) & suffix(c)", "x", "axc bxc"),
        ("ends(<V>t, [xy])", "cat", "cat"),
        ("ends(<V>t, [xy])", "cart", ""),
        ("starts(<C><V>)", "schon", "schon"),
        ("not(starts(un))", "unkind", ""),
        ("not(starts(un))", "kind", "kind"),
        ("atleast(4)", "cat", ""),
        ("atleast(3)", "cat", "cat"),
    ],
)
def test_a_step_gives(body, base, forms):
    made = generate(SourceLexeme(base), rules(f"{CLASSES}rule r: ANY -> ANY = {body}"))
    assert [form.replace(" ", "·") for _, form in made] == forms.split()


def test_named_steps_and_folds_hold_in_rules_and_words():
    text = "fold ё > е\nlet young = suffix(ёнок)\nrule r: N → N = young"
    assert [form for _, form in generate(SourceLexeme("Ёж", "NOUN"), rules(text))] == ["еженок"]


@pytest.mark.parametrize(
    ("text", "cause", "pointed_at"),
    [
        ("rule r: ADJ -> NOUN = sufix", "no step called sufix", "sufix"),
        ("rule r: ADJ -> NOUN = suffix(a) prefix(b)", "unexpected 'prefix'", "prefix"),
        ("rule r: ADJ -> NOUN = suffix()", "expected letters", ")"),
        ("rule r ADJ -> NOUN = keep", 'expected ":"', "ADJ"),
        ("rule r: ADJ -> NOM = keep", "NOM is not a part of speech", "NOM"),
        ("rule r: ADJ -> NOUN level 4 = keep", "no level 4", "4"),
        ("rule r: ADJ -> NOUN precision 80 = keep", "not a share", "80"),
        ("rule r: ADJ -> NOUN = atleast(1.5)", "cannot be a count", "1.5"),
        ("rule r: ADJ -> NOUN = ends(a<Vowel>)", "no such class", "<Vowel>"),
        ("rule r: ADJ -> NOUN = ends([a-z])", "no range", "[a-z]"),
        ("rule r: ADJ -> NOUN = ends(a*b*c*d*e*)", "at most 4", "*)"),
        ("rule r: N -> N = keep rule r: A -> A = keep", "already defined on line 2", "r: A"),
        ("rule r: N + N -> N = keep", "same number of sources", "r: N"),
        ("rule r: N + N -> N lone = keep + keep", "cannot be lone", "r: N"),
        ("fold 0 > a rule r: N -> N = keep", "0 cannot be folded", "fold"),
        ("rule r: ADJ -> NOUN = suffix(a", "ends too early", ""),
    ],
)
def test_a_mistake_gets_its_line_and_a_caret(text, cause, pointed_at):
    with pytest.raises(InputError, match=cause) as caught:
        rules(text)
    line, mark = caught.value.hint.split("\n")[:2]
    assert caught.value.line == 2
    assert line[mark.index("^") :].startswith(pointed_at)
    assert line.strip() == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a rule file"),
        ("lemma\tpos", "not a rule file"),
        ("derigraph-rules 2\nrule r: N -> N = keep", "unknown version '2'"),
        ("# A comment\nderigraph-rules 1", "has no rule"),
    ],
)
def test_a_file_needs_its_version_and_a_rule(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_rules(text)


def test_choices_that_multiply_too_far_are_refused_by_name():
    ten = "suffix(a, b, c, d, e, f, g, h, i, j)"
    assert rules(f"rule wide: N -> N = {' & '.join([ten] * 4)}").rules[0].id == "wide"
    with pytest.raises(InputError, match="rule wide multiply to 20,000; the limit is 10,000"):
        rules(f"rule wide: N -> N = {' & '.join([ten] * 4)} & opt(prefix(a))")


def test_named_steps_cannot_double_for_ever():
    doubling = "".join(f"let s{n + 1} = s{n} & s{n}\n" for n in range(60))
    with pytest.raises(InputError, match=f"more than {MAX_STEPS} steps"):
        rules(f"let s0 = suffix(a)\n{doubling}")


def test_deep_nesting_is_an_error_and_no_crash():
    with pytest.raises(InputError, match=f"more than {MAX_STEPS} steps"):
        rules(f"rule r: N -> N = {'try(' * 5000}keep{')' * 5000}")


def test_examples_must_hold_and_starred_ones_must_not():
    text = """rule ness: A -> N = suffix(ness)
        e.g. kind > kindness, happy > happiness, happy > *happyness, dark > *darkly
        rule nn: N + N -> N = opt(suffix(s)) + keep e.g. sport + man > sportsman, a + b > ba"""
    failures = [(one.example.derived, one.example.line) for one in check_examples(rules(text))]
    assert failures == [("happiness", 3), ("happyness", 3), ("ba", 4)]
