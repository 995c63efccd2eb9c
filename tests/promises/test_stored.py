"""What users stored with a release opens whole in every later one. The samples never change."""

import json
import re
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
from derigraph.model.origins import with_true_origins
from support.command import derigraph as command
from support.releases import RELEASES, earlier_release, run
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
    if "changed" in sample.name:
        assert_attached_values_and_patch(db, tmp_path)
        db.drop("changed")
    (info,) = db.resources()
    assert info.credit == "words: A model (MIT)"
    assert info.origins == {"source": 4}
    if sample.stem not in ("store-1", "neo4j-1"):
        assert (info.source, info.method, info.affixes) == ("words.tsv", "as given", "-able\n")
    assert {pattern: db.count(pattern) for pattern in COUNTS} == COUNTS
    db.export("words", tmp_path / "export.tsv")
    assert (tmp_path / "export.tsv").read_bytes() == (STORED / "words.tsv").read_bytes()
    add(db, "more", "word")
    db.drop("words")
    assert db.count("[]") == 1
    db.drop("more")


def assert_attached_values_and_patch(db, tmp_path):
    for _ in ("before the upgrade", "after it"):
        db.export("changed", tmp_path / "changed.tsv")
        assert (tmp_path / "changed.tsv").read_bytes() == (STORED / "changed.tsv").read_bytes()
        assert db.count("[aoa>4 frequency=120]", "changed") == 1
        assert db.count('unteach -[Origin="manual"]-> unteachable', "changed") == 1
    (info,) = db.resources("changed")
    assert (info.origins, info.method) == ({"source": 3, "manual": 1}, "as given")


@versions("store-*")
def test_an_embedded_store(sample, tmp_path):
    with derigraph.open(shutil.copytree(sample, tmp_path / "store")) as db:
        assert_whole(db, sample, tmp_path)


def connect(server):
    return neo4j.GraphDatabase.driver(server.address, auth=("neo4j", server.password))


@versions("neo4j-*.json")
def test_a_neo4j_graph(sample, neo4j_server, tmp_path):
    dump = json.loads(sample.read_text(encoding="utf-8"))
    with connect(neo4j_server) as driver:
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


@pytest.mark.slow
@pytest.mark.parametrize("commit", RELEASES)
def test_an_earlier_release_refuses_a_store_once_it_is_upgraded(commit, store, request, tmp_path):
    release = earlier_release(commit, tmp_path)
    if "://" in store:
        with connect(request.getfixturevalue("neo4j_server")) as driver:
            driver.execute_query("MATCH (n) DETACH DELETE n")
    assert run(release, "load", STORED / "words.tsv", "--db", store).status == 0
    with derigraph.open(store) as db:
        assert [[info.name for info in db.upgrade()] for _ in range(2)] == [["words"], []]
        refused = run(release, "drop", "words", "--db", store)
        assert (refused.status, "format version 2, which is newer" in refused.err) == (1, True)
        assert db.count('[suffix="er"]') == 1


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
    chosen = harmonise(network, model=load_model(sample)).rows
    stored = with_true_origins(formats.read([sample.with_suffix(".tsv")]).content).rows
    plain = [row._replace(relation=re.sub(r"Choice=\w+&", "", row.relation)) for row in chosen]
    assert plain == list(stored)


@versions("rules-*.rules")
def test_a_rule_file(sample):
    assert load_rules(sample)
    assert command("rules", "check", sample) == (0, "4 rules, 8 examples, no failure\n", "")
