"""Where an engine, asked the obvious way, would give a wrong answer or never give one."""

import threading
import time

import pytest

import derigraph
from derigraph import DerigraphWarning, QueryError, QueryInterruptedError, QueryTimeoutError
from derigraph.model.forest import Forest, Row
from derigraph.query.language.regex import quoted
from support.stores import add

HOSTILE = ["<b>x</b>", "=1+1", "a_b%", '"})', "a\\b", "a\\\\b", "'", "$p1", "null", "[1]", "a\0b"]


@pytest.fixture(scope="module")
def db(module_store):
    with derigraph.open(module_store) as database:
        add(
            database,
            "small",
            """
            учить VERB
              учитель NOUN | feats=Gender=Masc
                учительский ADJ
              учение NOUN
            смелый ADJ
              смело ADV
            добрый ADJ | misc={"is_compound": true}
            untagged
              child NOUN
            """,
        )
        add(database, "hostile", "\n".join([*HOSTILE, "a" * 60 + "!"]))
        add(database, "wide", "hub VERB\n" + "".join(f" w{n} NOUN\n" for n in range(863)))
        yield database


def lemmas(db, pattern, resource="small", **options):
    return [hit.lexeme.lemma for hit in db.query(pattern, resource, **options)]


def test_a_count_of_zero_or_less_than_two_loses_no_row(db):
    assert lemmas(db, '[pos="ADJ"] ![lemma~"о"]') == ["учительский", "добрый"]
    assert db.count('[pos="ADJ"] {0} [lemma~"о"]', "small") == 2
    assert db.count('[] {0,1} [lemma~"уч"]', "small") == 8


def test_a_missing_value_on_the_outer_node_loses_no_row(db):
    assert lemmas(db, '[pos!="VERB"] [lemma~"i"]') == ["untagged"]
    assert db.count('[feats/Gender!="Masc"]', "small") == 8
    assert db.count('[!(parent/pos="VERB" | suffix="о")]', "small") == 6


def test_a_bad_expression_is_an_error_and_not_an_empty_result(db):
    with pytest.raises(QueryError, match="bad regular expression"):
        db.count('[lemma="(уч"]')


def test_word_characters_and_case_cover_unicode(db):
    assert db.count(r'[lemma="^\w+$"]', "small") == 9
    assert lemmas(db, '[lemma="УЧИТЬ"%c]') == ["учить"]


def test_backslashes_do_not_collapse(db):
    assert lemmas(db, r'[lemma="a\\.?"]', "hostile") == ["a\\b"]
    assert lemmas(db, r'[lemma="a\\\\.?"]', "hostile") == ["a\\\\b"]


def test_the_empty_text_is_in_every_value(db):
    assert db.count('[lemma~""]', "small") == 9
    assert db.count('[suffix~""]', "small") == 5


def test_an_edge_may_be_walked_twice(db):
    assert lemmas(db, "смело <- [] смело") == ["смело"]


@pytest.mark.parametrize("lemma", HOSTILE)
def test_text_stays_text(db, lemma):
    pattern = f"[lemma={quoted(lemma)}]"
    assert lemmas(db, pattern, "hostile") == [lemma]
    assert db.explain(pattern, "hostile").cypher.count(";") == 1


def test_a_backtracking_expression_never_reaches_the_engine(db):
    pattern = '[lemma~"^(a+)+$"]'
    assert db.count(pattern, "hostile") == 0
    assert "a+" not in str(db.explain(pattern, "hostile").parameters)


def test_a_step_that_is_needed_twice_is_listed_once(db):
    twice = r'[lemma="\w+ть"] [lemma="\w+ть"] ![lemma="\w+ть"]'
    assert db.explain(twice, "small").cypher.count("in RE2") == 1


def test_pages_of_a_simple_pattern_come_in_order_without_all_its_keys(db):
    results = db.query('[pos="NOUN"]', ["small", "wide"])
    expected = ["учитель", "учение", "child", *(f"w{n}" for n in range(863))]
    for offset in (0, 2, 380, 850):
        assert [hit.lexeme.lemma for hit in results.page(offset)] == expected[offset:][:20]


def test_a_number_in_a_test_is_not_taken_for_the_size_of_the_page(db):
    add(db, "counted", 'a NOUN | misc={"frequency": 1}')
    assert lemmas(db, "[frequency=1]", "counted") == ["a"]


def test_derisearch1_finds_the_ids_and_tags_of_derinet1(db, tmp_path):
    rows = ["70\tkout\tkout\tV\t", "71\tkovář\tkovář\tN\t70", "72\tles\tles\tNU\t"]
    (path := tmp_path / "old.tsv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    db.load(path, "old")
    expected = {
        '[parent=="70" pos=="N"]': ["kovář"],
        '[id=="70"] [pos=="N"]': ["kout"],
        '[parent=="-1"]': ["kout", "les"],
        '[pos="U"]': ["les"],
        '[pos=="N"]': ["kovář"],
    }
    assert {each: lemmas(db, each, "old", syntax="derisearch1") for each in expected} == expected


def test_siblings_are_counted_and_not_placed(db):
    assert lemmas(db, f"[]({','.join(['[]'] * 12)})", "wide") == ["hub"]
    few = '[lemma="w."]'
    assert db.count(f'[]({",".join([few] * 10)}, ".*1")', "wide") == 1
    assert db.count(f'[]({",".join([few] * 10)}, "w1")', "wide") == 0


def test_rivals_up_to_the_limit_are_counted_and_more_are_refused(db):
    def rivals(number):
        return "[](" + ",".join(f'[lemma~"{digit}"]' for digit in range(number)) + ")"

    assert db.count(rivals(8), "wide") == 1
    with pytest.raises(QueryError, match="at most 8 different sibling"):
        db.count(rivals(9), "wide")
    assert db.count("[](" + ",".join(f"w{n}" for n in range(12)) + ")", "wide") == 1


@pytest.fixture(scope="module")
def chain(db):
    """One word under another, 20,000 deep: far past the 30 steps of a path in Ladybug."""
    rows = [
        Row(f"0.{n}", "", f"w{n}", "NOUN", "", "", f"0.{n - 1}" if n else "", "", "", "{}")
        for n in range(20_000)
    ]
    return db.add(Forest.from_rows(rows), derigraph.Metadata("chain")).name


SLOW = '[] {2,} ->> [lemma~"1"] {2,} ->> [lemma~"2"] {2,} ->> [lemma~"3"] {2,} ->> [lemma~"4"]'


def test_descendants_have_no_greatest_depth(db, chain):
    assert db.count("w0 ->> w19999", chain) == 1
    assert db.count("[] {100,} ->> []", chain) == 19_900


def test_the_deepest_pattern_runs(db, chain):
    assert db.count('"w.*" ' * 21, chain) == 20_000 - 20


def assert_nothing_runs(request, location):
    if "://" in location:
        import neo4j

        login = ("neo4j", request.getfixturevalue("neo4j_server").password)
        running = "SHOW TRANSACTIONS YIELD metaData WHERE metaData.derigraph <> '' RETURN 1"
        with neo4j.GraphDatabase.driver(location, auth=login) as driver:
            for _ in range(300):
                if not driver.execute_query(running).records:
                    return
                time.sleep(0.1)
        pytest.fail("the server is still running the query")


def test_a_query_past_its_time_limit_gives_no_count(db, chain, request):
    with pytest.raises(QueryTimeoutError, match="no count"):
        db.count(SLOW, chain, timeout=0.3)
    assert_nothing_runs(request, db.location)
    assert db.count("[]", chain) == 20_000


def test_a_query_can_be_cancelled(db, chain, request):
    cancel = threading.Event()
    threading.Timer(0.5, cancel.set).start()
    with pytest.raises(QueryInterruptedError, match="cancelled"):
        db.count(SLOW, chain, timeout=600, cancel=cancel)
    assert_nothing_runs(request, db.location)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ('учить "ль$" [pos=="A"]', ["учить"]),
        ('[pos="A" parent=="-1"]', ["смелый", "добрый"]),
        ('[pos=="A" parent=="-1"]', ["смелый"]),
        (r'[lemma="^\p{Lowercase}.{5}" parent=="-1" pos!="C$"]', ["смелый", "untagged"]),
        ('[pos="ADV"]', ["смело"]),
        ('[parent/pos=="A"]', ["смело"]),
    ],
)
def test_derisearch1_queries_run_unchanged(db, pattern, expected):
    assert lemmas(db, pattern, syntax="derisearch1") == expected


@pytest.mark.parametrize(
    ("pattern", "note"),
    [
        ('[lemma="ль$"]', "looks like a DeriSearch 1 query"),
        ('[pos=="N"]', 'did you mean [pos=="NOUN"]?'),
        ('[pos="verb"]', 'no part of speech fits "verb"; the data has ADJ, ADV, NOUN, VERB'),
        ('[parent/pos="Verb"]', 'no part of speech fits "Verb"'),
        ('[feats/Gendr="Masc"]', "Did you mean 'feats/Gender'?"),
        ('[] -[Rule="r"]-> []', "no word in small has a value for Rule"),
    ],
)
def test_a_zero_that_may_be_a_mistake_says_so(db, pattern, note):
    with pytest.warns(DerigraphWarning) as caught:
        assert db.count(pattern, "small") == 0
    assert any(note in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [('[] -[rule="r"]-> []', "Did you mean 'Rule'"), ('[] -[edge="second"]-> []', "the kinds are")],
)
def test_a_misspelt_link_is_an_error(db, pattern, cause):
    with pytest.raises(QueryError, match=cause):
        db.count(pattern)
