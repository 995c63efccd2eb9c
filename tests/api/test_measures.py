"""Measures, and the hits of a group, against a matcher that tries every placement."""

import json
import statistics
from collections import defaultdict
from random import Random

import pytest

import derigraph as library
from derigraph import DerigraphError, Metadata
from support.brute_force import random_pattern, values
from support.command import derigraph
from support.stores import add
from support.worlds import random_world

COUNT = "misc/stats/count"
NOUNS = """
teach VERB | misc={"frequency": 50}
  teacher NOUN | misc={"frequency": 8, "attached": {"aoa": 4.5}}
  teaching NOUN
read VERB | misc={"frequency": 1}
  reader NOUN | misc={"frequency": 1, "attached": {"aoa": 6}}
kill VERB
  killer NOUN | misc={"frequency": 1, "attached": {"aoa": "early"}}
"""


@pytest.fixture(scope="module")
def db(module_store):
    with library.open(module_store) as database:
        yield database


@pytest.fixture(scope="module")
def world(db):
    words, forest = random_world(Random(5), 25)
    db.add(forest, Metadata("world", "xx"))
    return words


def expected_measures(words):
    known = [float(v) for word in words for v in values(word, "frequency")]
    counts = [float(v) for word in words for v in values(word, COUNT) if v != "many"]
    no_sum = None if words else 0
    return (
        len(words),
        sum(known) if known else no_sum,
        None if known else no_sum,  # Some frequencies of the world are not whole.
        None,
        sum(counts) if counts else no_sum,
        statistics.mean(counts) if counts else None,
        statistics.median(counts) if counts else None,
        len(counts),
    )


def measures_of(node):
    plain = [node + name for name in ("types", "tokens", "hapaxes", "productivity")]
    return plain + [f"{name}({node}{COUNT})" for name in ("sum", "mean", "median", "count")]


def patterns_with_a_named_node(words, wanted):
    random = Random(11)
    while wanted:
        pattern = random_pattern(random)
        if others := list(pattern.nameable())[1:]:
            random.choice(others).name = "n"
            if any(map(pattern.matches, words)) and '"xx"' not in str(pattern):
                wanted -= 1
                yield pattern


def test_measures_and_the_hits_of_groups_agree_with_brute_force(db, world):
    words = world
    for pattern in patterns_with_a_named_node(words, 10):
        text, matches = str(pattern), list(filter(pattern.matches, words))
        first, named = defaultdict(set), defaultdict(set)
        for word in matches:
            for binding in pattern.bindings(word):
                n, _distance = dict(binding).get("n", (None, None))
                for gender in values(word, "feats/Gender") or [None]:
                    first[gender, n and n.pos].add(word)
                    named[gender, n and n.pos].update(filter(None, [n]))
        by = ["feats/Gender", "n.pos"]
        found = db.measure(text, measures_of("") + measures_of("n."), "world", by=by)
        assert {group.values for group in found.rows} == set(first), text
        for group, measured in zip(found.rows, found.measured, strict=True):
            expected = [expected_measures(each[group.values]) for each in (first, named)]
            assert measured == pytest.approx(expected[0] + expected[1]), (text, group)
        (whole,) = db.measure(text, measures_of(""), "world").measured
        assert whole == pytest.approx(expected_measures(matches)), text
        for group in (found.rows[0], found.rows[-1]):
            hits = db.query(text, "world", group=dict(zip(by, group.values, strict=True)))
            assert {hit.lexeme.id for hit in hits} == {w.id for w in first[group.values]}, text


@pytest.fixture(scope="module")
def nouns(db):
    add(db, "nouns", NOUNS)

    def run(*arguments):
        return derigraph("query", *arguments, "-r", "nouns", "--db", db.location)

    return run


def test_missing_values_are_left_out_and_said_to_be(nouns):
    measures = "types,tokens,hapaxes,productivity"
    done = nouns('[pos="NOUN"]', "--by", "suffix", "--measure", measures, "--output", "tsv")
    assert [line.split("\t") for line in done.out.splitlines()] == [
        ["suffix", "types", "tokens", "hapaxes", "productivity"],
        ["er", "3", "10", "2", "0.2"],
        ["ing", "1", "-", "-", "-"],
    ]
    assert "1 of the 4 words has no value for frequency, and is left out of tokens," in done.err


def test_without_groups_there_is_one_row(nouns):
    done = nouns('[pos="NOUN"]', "--measure", "mean:aoa,median(aoa)", "--output", "json")
    (row,) = json.loads(done.out)
    assert (row["mean:aoa"], row["median(aoa)"]) == (5.25, 5.25)
    assert "a value that is no number for aoa" in done.err
    assert row["notes"]
    none = nouns("[depth=9]", "--measure", "types,tokens,mean:depth", "--output", "tsv")
    assert none.out.splitlines()[1] == "0\t0\t-"


def test_grouping_by_another_node_says_whose_tokens_are_counted(nouns):
    done = nouns("[] n:[]", "--by", "n.suffix", "--measure", "tokens", "--output", "tsv")
    assert done.out.splitlines()[1] == "er\t51"
    assert "n.tokens" in done.err


def test_a_cross_table_holds_the_one_measure(db, nouns):
    header, rows = db.measure("[]", "tokens", "nouns", by=["pos", "depth"]).cross_table()
    assert (header, rows) == (
        ["pos \\ depth: tokens", "1", "0"],
        [["NOUN", 10, None], ["VERB", None, 51]],
    )
    _, rows = db.measure("[]", "types", "nouns", by=["pos", "depth"]).cross_table()
    assert rows[0][2] == rows[1][1] == 0


def test_the_rows_of_a_group_are_only_its_own(db, nouns):
    hits = db.query("teach n:[]", "nouns", group={"n.suffix": "ing"})
    assert [hit.named["n"].lemma for hit in hits] == ["teaching"]
    assert list(hits.table(["lemma", "n.lemma"])[1]) == [["teach", "teaching"]]


@pytest.mark.parametrize(
    ("measure", "cause"),
    [
        ("token", "Did you mean 'tokens'"),
        ("mean", "needs an attribute"),
        ("mean(lemma)", "not a number"),
        ("mean(frequncy)", "Did you mean 'frequency'"),
        ("tokens(depth)", "takes no attribute"),
        ("m.tokens", "no node is named 'm'"),
    ],
)
def test_a_bad_measure_is_refused(db, nouns, measure, cause):
    with pytest.raises(DerigraphError, match=cause):
        db.measure("[]", measure, "nouns")


def test_hapaxes_need_raw_counts_in_the_whole_resource(db, nouns):
    add(db, "rates", 'a VERB | misc={"frequency": 0.5}\n  aer NOUN | misc={"frequency": 1}')
    with pytest.warns(library.DerigraphWarning, match="in rates are not whole"):
        found = db.measure(
            '[pos="NOUN"]', "tokens,hapaxes,productivity", ["nouns", "rates"], by="resource"
        )
    assert found.table()[1] == [["nouns", 10, 2, 0.2], ["rates", 1, None, None]]
