"""What users stored with a release opens whole in every later one. The samples never change."""

import json
import shutil
from pathlib import Path

import neo4j
import pytest

import derigraph
from derigraph import formats
from derigraph.formats.annotations import read_annotations
from derigraph.harmonise import harmonise
from derigraph.harmonise.training.model_file import load_model
from derigraph.induce import load_rules
from support.command import derigraph as command
from support.stores import add

STORED = Path(__file__).with_name("stored")
COUNTS = {
    "[]": 7,
    '[pos="VERB"]([pos="NOUN"], [pos="ADJ"])': 1,
    '[feats/Gender="Masc" morph/suffix="er" suffix="er" misc/corpus/count>5 lang="en"]': 1,
    '[] -[Rule="r2"]-> []': 1,
    'teach ->> "un.*"': 1,
    '[] -[edge="secondary"]-> []': 1,
    '[] -[edge="compound"]-> []': 2,
    '[] -[edge="family"]-> []': 2,
    "[height>=1]": 3,
    "[descendants=4]": 1,
    "[length=7]": 2,
    '[family_size=6 root/lemma="teach" root/pos="VERB"]': 5,
    '[formation="compounding"]': 1,
}


def versions(pattern):
    return pytest.mark.parametrize("sample", sorted(STORED.glob(pattern)), ids=lambda p: p.name)


def assert_whole(db, sample, tmp_path):
    (info,) = db.resources()
    assert info.credit == "words: A model (MIT)"
    assert info.origins == {"source": 4}
    if "derived" in sample.name:
        assert (info.source, info.method, info.affixes) == ("words.tsv", "as given", "-able\n")
    assert {pattern: db.count(pattern) for pattern in COUNTS} == COUNTS
    db.export("words", tmp_path / "export.tsv")
    assert (tmp_path / "export.tsv").read_bytes() == (STORED / "words.tsv").read_bytes()
    add(db, "more", "word")
    db.drop("words")
    assert db.count("[]") == 1
    db.drop("more")


@versions("store-*")
def test_an_embedded_store(sample, tmp_path):
    with derigraph.open(shutil.copytree(sample, tmp_path / "store")) as db:
        assert_whole(db, sample, tmp_path)


@versions("neo4j-*.json")
def test_a_neo4j_graph(sample, neo4j_server, tmp_path):
    dump = json.loads(sample.read_text(encoding="utf-8"))
    login = ("neo4j", neo4j_server.password)
    with neo4j.GraphDatabase.driver(neo4j_server.address, auth=login) as driver:
        driver.execute_query("MATCH (n) DETACH DELETE n")
        ids = [
            driver.execute_query(
                f"CREATE (n:{':'.join(labels)} $values) RETURN elementId(n)", values=values
            ).records[0][0]
            for labels, values in dump["nodes"]
        ]
        for start, kind, end, values in dump["relationships"]:
            ends = "MATCH (a), (b) WHERE elementId(a) = $a AND elementId(b) = $b"
            create = f"{ends} CREATE (a)-[:{kind} $values]->(b)"
            driver.execute_query(create, a=ids[start], b=ids[end], values=values)
    with derigraph.open(neo4j_server.address) as db:
        assert_whole(db, sample, tmp_path)


def parents(forest):
    lemmas = {row.id: row.lemma for row in forest.rows}
    return {row.lemma: lemmas.get(row.parent) for row in forest.rows}


@versions("annotations-*.json")
def test_annotations(sample):
    annotations = read_annotations(sample)
    assert [family.annotated for family in annotations.families] == [True, False]
    chosen = parents(harmonise(formats.read([sample]).content, annotations))
    assert (chosen["actively"], chosen["active"]) == ("act", None)


@versions("model-*.json")
def test_a_model_gives_the_scores_that_it_gave(sample):
    network = formats.read([STORED / "annotations-1.json"]).content
    assert (
        harmonise(network, model=load_model(sample)).rows
        == formats.read([sample.with_suffix(".tsv")]).content.rows
    )


@versions("rules-*.rules")
def test_a_rule_file(sample):
    assert load_rules(sample)
    assert command("rules", "check", sample) == (0, "4 rules, 8 examples, no failure\n", "")
