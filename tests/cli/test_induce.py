import json
from pathlib import Path

import pytest

from support.command import derigraph

WORDS = """lemma pos
frei ADJ
Freiheit NOUN
befreien VERB
Befreiung NOUN
Kampf NOUN
Freiheitskampf NOUN
Zebra NOUN
""".replace(" ", "\t")
PAIRS = """base base_pos derived derived_pos
frei ADJ Freiheit NOUN
frei ADJ befreien VERB
Kampf NOUN kämpfen VERB
""".replace(" ", "\t")
RULES = "derigraph-rules 1\nrule heit: ADJ -> NOUN = suffix(heit)\n  e.g. schön > Schönheit\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (("words.tsv", WORDS), ("pairs.tsv", PAIRS), ("my.rules", RULES)):
        Path(name).write_text(text, "utf-8")


def run(command):
    outcome = derigraph(*command.split())
    assert outcome.status == 0, outcome.err
    return outcome.out


def table(name):
    return [line.split("\t") for line in Path(name).read_text("utf-8").splitlines()]


@pytest.fixture
def induced():
    run("induce words.tsv --rules de -o edges.tsv")


def test_induce_writes_edges_compounds_and_lone_words(induced):
    assert table("edges.tsv") == [
        ["base", "base_pos", "derived", "derived_pos", "rule", "origin", "compound_id"],
        ["frei", "ADJ", "Freiheit", "NOUN", "AN.heit", "rule", ""],
        ["frei", "ADJ", "befreien", "VERB", "AV.be-", "rule", ""],
        ["befreien", "VERB", "Befreiung", "NOUN", "VN.ung", "rule", ""],
        ["Freiheit", "NOUN", "Freiheitskampf", "NOUN", "N+N.fuge", "rule", "1"],
        ["Kampf", "NOUN", "Freiheitskampf", "NOUN", "N+N.fuge", "rule", "1"],
        ["", "", "Zebra", "NOUN", "", "", ""],
    ]


def test_the_output_goes_on_through_harmonise_load_and_query(induced):
    run("harmonise edges.tsv -o trees.tsv")
    run("load trees.tsv --db store")
    assert run('query [pos="ADJ"]([pos="VERB"]([pos="NOUN"])) --count --db store').strip() == "1"
    assert len([row for row in table("trees.tsv") if len(row) == 10]) == 7


def test_options_give_a_smaller_variant():
    run("induce words.tsv --rules de --min-level 3 --no-compounds -o edges.tsv")
    assert [row[4] for row in table("edges.tsv") if row[0]] == ["rule", "AN.heit", "VN.ung"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_rule_file_may_be_saved_on_windows(encoding):
    Path("my.rules").write_bytes(RULES.replace("\n", "\r\n").encode(encoding))
    assert "no failure" in run("rules check my.rules")


def test_learned_rules_pass_their_check_and_relate_new_words():
    run("learn-rules pairs.tsv -o learned.rules")
    assert run("rules check learned.rules") == "3 rules, 3 examples, no failure\n"
    Path("new.tsv").write_text("lemma\tpos\nDampf\tNOUN\ndämpfen\tVERB\n", "utf-8")
    run("induce new.tsv --rules learned.rules -o edges.tsv")
    assert table("edges.tsv")[1:] == [["Dampf", "NOUN", "dämpfen", "VERB", "NV.en", "rule", "1"]]


def test_a_failing_example_is_named_with_its_line():
    Path("my.rules").write_text(RULES.replace("Schönheit", "Schönkeit"), "utf-8")
    outcome = derigraph("rules", "check", "my.rules")
    assert outcome.status == 1
    assert outcome.out == "my.rules:3: heit gives schönheit, not schön > Schönkeit\n"


def test_a_printed_pack_is_a_rule_file():
    Path("copy.rules").write_text(run("rules print de"), "utf-8")
    shown = run("rules try copy.rules frei --pos adj --rule AN.heit --output tsv")
    assert shown == "rule\tform\tpos\nAN.heit\tfreiheit\tNOUN\n"


def test_looking_into_an_induced_resource(induced):
    path = "Freiheit_NOUN AN.heit*> frei_ADJ AV.be-> befreien_VERB\n"
    assert run("induced path edges.tsv Freiheit befreien_V") == path
    assert run("induced sizes edges.tsv --output tsv") == "words\tfamilies\n1\t3\n4\t1\n"
    assert "AN.heit\t1\t1\t1\t100.0\n" in run(
        "induced yield edges.tsv --gold pairs.tsv --output tsv"
    )
    scores = json.loads(run("induced score edges.tsv --gold pairs.tsv --output json"))
    assert {"measure": "edge recall", "count": 2, "of": 3, "percent": 66.67} in scores


def test_a_baseline_can_be_scored():
    run("baseline words.tsv --method prefix --cut 4 -o families.tsv")
    assert "family recall\t1\t4\t25.0\n" in run(
        "induced score families.tsv --gold pairs.tsv --output tsv"
    )


def test_a_sample_is_judged_in_a_spreadsheet_and_tallied(induced):
    run("induced sample edges.tsv --size 4 -o sample.tsv")
    header, *rows = table("sample.tsv")
    labels = {"P": iter("rmrn"), "R": iter("nnnn")}
    judged = [header, *([*row[:4], next(labels[row[5]]), row[5]] for row in rows)]
    Path("judged.csv").write_text("".join(";".join(row) + "\r\n" for row in judged), "utf-8-sig")
    assert run("induced tally edges.tsv judged.csv --output tsv").splitlines()[1:] == [
        "precision\t3\t4\t75.0\t30.06\t95.44",
        "recall\t0\t0\t-\t-\t-",
    ]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("induce words.tsv --rules fr -o out.tsv", "The packs are de (German)"),
        ("induce words.tsv --rules pairs.tsv -o out.tsv", "pairs.tsv:1: this is not a rule file"),
        ("induce missing.tsv --rules my.rules -o out.tsv", "missing.tsv"),
        ("induce words.tsv --rules my.rules -o words.tsv", "also an input"),
        ("induce words.tsv --rules my.rules -o my.rules", "also an input"),
        ("learn-rules words.tsv -o out.tsv", "no rule could be learned"),
        ("learn-rules pairs.tsv -o pairs.tsv", "also an input"),
        ("rules try my.rules frei --rule keit", "no rule 'keit'"),
        ("induced path pairs.tsv frei Kampf", "not in one family"),
        ("induced path pairs.tsv frei Zebra", "no word 'Zebra'"),
        ("induced sample pairs.tsv -o words.tsv", "words.tsv exists"),
        ("induced tally pairs.tsv words.tsv", "not a judged sample"),
    ],
)
def test_a_mistake_is_explained_and_loses_nothing(command, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    outcome = derigraph(*command.split())
    assert outcome.status == 1
    assert cause in outcome.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_induce_says_what_each_level_gave():
    said = derigraph("induce", "words.tsv", "--rules", "de", "-o", "edges.tsv").err
    assert "level 3: 2 edges, precision 0.89\n  level 2: 1 edge, precision 0.68\n" in said
    assert "--min-level 3 leaves out" in said
    said = derigraph("induce", "words.tsv", "--rules", "my.rules", "-o", "edges.tsv").err
    assert said.endswith("level 3: 1 edge, precision not measured\n")


def test_origin_precision_and_frequency_reach_the_loaded_resource():
    Path("counted.csv").write_text(
        "lemma,pos,frequency\nfrei,ADJ,80\nFreiheit,NOUN,7\nZebra,NOUN,1\n"
    )
    Path("my.rules").write_text(RULES.replace("NOUN =", "NOUN precision 0.85 ="), "utf-8")
    run("induce counted.csv --rules my.rules -o edges.tsv")
    run("load edges.tsv --db store")
    shown = "lemma,frequency,rel/Origin,rel/Precision"
    rows = run(f"query [] --db store --show {shown} --output csv").splitlines()
    assert sorted(rows[1:]) == ["Freiheit,7,rule,0.85", "Zebra,1,-,-", "frei,80,-,-"]
