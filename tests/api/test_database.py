import pytest

import derigraph
from derigraph import DerigraphError, DerigraphWarning, Edge, EdgeKind, NotFoundError
from support.stores import add

TAGGED = """
teach VERB
  teacher NOUN | relation=Rule=r1;r2&Type=Derivation | misc={"corpus": {"count": 10}}
  teaching NOUN | misc={"corpus": {"count": 9}}
  teachable ADJ | morphs=Morph=teach&Type=Root|Morph=able&Type=Suffix
    unteachable ADJ | misc={"other_parents": "1.0&Rule=un"}
read VERB | misc={"was_in_family_with": "0.0"}
  reader NOUN | feats=Gender=Masc
Bank NOUN
Bank NOUN
"""
VERB_NOUN = '[pos="VERB"] n:[pos="NOUN"]'


@pytest.fixture(scope="module")
def db(module_store):
    with derigraph.open(module_store) as database:
        add(database, "untagged", "göz\n  gözlük")
        add(database, "tagged", TAGGED, lang="en", authors="A. Team", licence="MIT")
        yield database


def lemmas(hits):
    return [hit.lexeme.lemma for hit in hits]


def test_resources_are_listed_by_name(db):
    tagged, untagged = db.resources()
    assert (tagged.name, tagged.lang, tagged.lexemes, tagged.trees) == ("tagged", "en", 9, 4)
    assert tagged.edges == {"tree": 5, "secondary": 1, "compound": 0, "family": 1}
    assert "pos" not in untagged.attributes


def test_a_count_sums_over_resources_and_counts_none_twice(db):
    assert db.count("[] []") == 4
    assert db.count("[] []", ["tagged", "tagged"]) == 3
    assert db.count("Bank") == 2
    with pytest.raises(NotFoundError, match="Did you mean 'tagged'"):
        db.count("[]", "taged")
    with pytest.raises(NotFoundError, match="list of resources is empty"):
        db.count("[]", [])


def test_a_resource_without_an_attribute_has_no_count_but_adds_zero(db):
    counts = db.counts([VERB_NOUN, "[] []", '[pos="ADV"]'])
    assert counts.rows == (("tagged", (2, 3, 0)), ("untagged", (None, 1, None)))
    with pytest.warns(DerigraphWarning, match="no word in untagged has a value for pos"):
        assert db.count(VERB_NOUN) == 2


def test_counts_can_be_normalised(db):
    pattern = '[pos="VERB"] [pos="ADJ"]'
    assert db.counts(pattern, "tagged", per="thousand").rows[0].counts == (1000 / 9,)
    assert db.counts([pattern, "nothing []"], "tagged", per="root").rows[0].counts == (0.5, None)


def test_a_named_set_has_the_headings_of_the_paper(db):
    assert db.counts("@table5").table()[0] == ["resource", "V(N,N,N)", "V(A,A)", "V N A", "N(A,A)"]
    with pytest.raises(DerigraphError, match="@table5"):
        db.counts("@table6")


def test_a_hit_has_its_witness_and_its_family(db):
    (hit,) = db.query("teach([], n:teacher)")
    assert [word.lemma for word in hit.witness] == ["teach", "teaching", "teacher"]
    assert hit.named["n"].relation["Rule"] == ("r1", "r2")
    family = hit.family
    assert (family.match, family.witness) == ("0.0", {"0.0", "0.1", "0.2"})
    assert [word.suffix for word in family.children(family.root)] == ["er", "ing", "able"]
    assert family.lexemes[3].morphs == (("root", "teach"), ("suffix", "able"))
    assert family.edges[4:] == (
        Edge(EdgeKind.SECONDARY, "1.0", "0.4", {}),
        Edge(EdgeKind.FAMILY, "0.0", "1.0", {}),
    )
    assert [word.lemma for word in family.outside] == ["read"]
    assert "teachable" in hit._repr_svg_()


def test_a_family_is_found_by_id(db):
    assert db.family("tagged", "1.1").root.lemma == "read"
    with pytest.raises(NotFoundError, match="no lexeme with the id"):
        db.family("tagged", "9.9")


@pytest.mark.parametrize(
    "verbs", [range(100), range(0, 200, 2), range(100, 200), [0, *range(99, 200)]]
)
def test_a_first_page_is_right_wherever_the_matches_lie(tmp_path, verbs):
    with derigraph.open(tmp_path) as db:
        add(db, "x", "\n".join(f"w{at} {'VERB' if at in verbs else 'NOUN'}" for at in range(200)))
        assert lemmas(db.query('[pos="VERB"]').page(1, 2)) == [f"w{at}" for at in verbs[1:3]]


def test_pages_sorting_and_samples(db):
    everything = db.query("[]")
    assert lemmas(everything.page(8, 2)) == ["Bank", "göz"]
    assert lemmas(db.query("[]", sort="lemma"))[:4] == ["Bank", "Bank", "göz", "gözlük"]
    assert lemmas(db.query("[]", sort="-misc/corpus/count"))[:3] == ["teacher", "teaching", "teach"]
    sample = db.query("[]", sample=3, seed=1)
    assert (sample.total, len(sample)) == (11, 3)
    assert list(sample) == list(db.query("[]", sample=3, seed=1))
    assert list(sample) != list(db.query("[]", sample=3, seed=2))


def test_a_match_counts_once_in_each_group_that_it_can_be_in(db):
    groups = db.group(VERB_NOUN, "n.suffix")
    assert (groups.rows, groups.total) == (((("er",), 2), (("ing",), 1)), 2)
    assert any("more than one group" in note for note in groups.notes)


def test_a_cross_table(db):
    assert db.group("[] <- []", ["parent/pos", "pos"]).cross_table() == (
        ["parent/pos \\ pos", "NOUN", "ADJ", "-"],
        [["VERB", 3, 1, 0], ["ADJ", 0, 1, 0], [None, 0, 0, 1]],
    )


@pytest.mark.parametrize(
    ("by", "cause"), [("sufix", "Did you mean 'suffix'"), ("x.pos", "no node is named 'x'")]
)
def test_an_unknown_column_is_refused(db, by, cause):
    with pytest.raises(DerigraphError, match=cause):
        db.group(VERB_NOUN, by)


def test_to_pandas(db):
    frame = db.query(VERB_NOUN).to_pandas(["lemma", "n", "n.rel/Rule"])
    assert frame.fillna("").to_numpy().tolist() == [
        ["teach", "teacher", "r1;r2"],
        ["teach", "teaching", ""],
        ["read", "reader", ""],
    ]
    assert db.counts(VERB_NOUN).to_pandas()[VERB_NOUN].isna().tolist() == [False, True]


def test_to_networkx(db):
    graph = db.query('[pos="ADJ"]').to_networkx()
    marked = [data["lemma"] for _, data in graph.nodes(data=True) if data["match"]]
    assert marked == ["teachable", "unteachable"]
    assert graph.edges[("tagged", "1.0"), ("tagged", "0.4"), "secondary"]["Rule"] == "un"
    assert (len(graph), graph.number_of_edges()) == (6, 6)


def test_to_py2neo_can_be_created_on_a_real_server(db, neo4j_server):
    import py2neo

    subgraph = db.query("reader").to_py2neo()
    graph = py2neo.Graph(neo4j_server.address, auth=("neo4j", neo4j_server.password))
    graph.create(subgraph)
    derived = "MATCH (:Lexeme {lemma: 'read', match: false})-[:DERIVES]->(n) RETURN n.lemma"
    assert graph.evaluate(derived) == "reader"
    assert db.count("reader") == 1
    graph.delete(subgraph)


def test_results_say_whom_to_cite(db):
    assert db.query("[]", "tagged").citations == ["tagged: A. Team (MIT)"]


def test_an_explanation_has_english_and_cypher_without_the_users_text(db):
    explanation = db.explain('[suffix=="secret"] []', "tagged")
    assert explanation.reading == 'Every lexeme whose added suffix is "secret" with:\n  a child'
    assert "MATCH" in explanation.cypher
    assert "secret" not in explanation.cypher
    assert "secret" in explanation.parameters["tagged"].values()


def test_an_empty_store_explains_but_does_not_count(tmp_path):
    with derigraph.open(tmp_path / "none") as empty:
        assert "noun_children" in empty.explain(VERB_NOUN).cypher
        with pytest.raises(NotFoundError, match="has no resources"):
            empty.count("[]")
    assert not (tmp_path / "none").exists()
