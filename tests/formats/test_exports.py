"""What is exported can be read by other tools, and holds every kind of edge."""

import csv
import json

import networkx as nx
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.formats import write, write_edges
from derigraph.formats.files.source import tidy
from derigraph.model.errors import DerigraphError
from derigraph.model.network import Compound, Network, Relation, SourceLexeme
from support.resources import SAMPLES, content, saved

EDGES = [
    ("les", "lesní", "tree"),
    ("les", "lesník", "secondary"),
    ("les", "lesopark", "compound"),
    ("lesní", "lesník", "tree"),
    ("park", "lesopark", "compound"),
    ("park", "lesopark", "tree"),
]


@pytest.fixture
def forest():
    return content(SAMPLES["uder"])


def test_edge_table(forest, tmp_path):
    write(forest, tmp_path / "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))
    found = sorted((row["base"], row["derived"], row["edge"]) for row in rows)
    assert found == [("", "parkovat", ""), *EDGES]


def test_graphml(tmp_path):
    text = SAMPLES["uder"].read_text("utf-8").replace("\tparkovat\t", '\t<a b="&">\x01\t')
    write(content(saved(tmp_path, text)), tmp_path / "out.graphml.gz")
    graph = nx.read_graphml(tmp_path / "out.graphml.gz")
    lemma = dict(graph.nodes(data="lemma"))
    found = sorted((lemma[base], lemma[to], kind) for base, to, kind in graph.edges(data="edge"))
    assert found == sorted([*EDGES, ("park", '<a b="&">\ufffd', "family")])


def test_json_lines_and_parquet_hold_the_same_records(forest, tmp_path):
    write(forest, tmp_path / "out.jsonl")
    write(forest, tmp_path / "out", "parquet")
    records = list(map(json.loads, (tmp_path / "out.jsonl").read_text("utf-8").splitlines()))
    assert {record.pop("version") for record in records} == {1}
    assert records[2]["secondary"] == [{"base": "0.0", "relation": {"Rule": ["ník"]}}]
    assert (records[4]["compounds"][0]["sources"], records[5]["split_from"]) == (
        ["0.0", "1.0"],
        "1.0",
    )
    rows = pq.read_table(tmp_path / "out").to_pylist(maps_as_pydicts="strict")
    assert [row | {"misc": json.loads(row["misc"])} for row in rows] == records


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("out.xlsx", None), ("site.html", None), ("a.txt.gz", None), ("out.tsv", "excel")],
)
def test_an_unknown_format_writes_nothing(forest, name, wanted, tmp_path):
    with pytest.raises(DerigraphError, match=r"Choose from uder.*edges.*jsonl.*graphml.*parquet"):
        write(forest, tmp_path / name, wanted)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["site.html", "edges.jsonl"])
def test_a_candidate_graph_is_written_only_as_a_table(name, tmp_path):
    with pytest.raises(DerigraphError, match=r"End the name in \.tsv or \.csv"):
        write_edges(Network([SourceLexeme("a")]), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_no_cell_is_a_formula(tmp_path):
    words = [SourceLexeme("=1+1", "NOUN"), SourceLexeme("@x", "NOUN")]
    write_edges(Network(words, [Relation(0, 1, {"Suffix": ("-ness",)})]), tmp_path / "out.tsv")
    assert (tmp_path / "out.tsv").read_text().splitlines()[1] == "'=1+1\tNOUN\t'@x\tNOUN\t\t'-ness"


texts = (
    st.text("ab é#'\"=;,|&%3B-_", min_size=1, max_size=5).map(tidy).filter(lambda t: t == t.strip())
)
lexemes = st.builds(
    lambda *fields: SourceLexeme(*fields),
    texts.filter(lambda text: text not in "_-" and text[:2] not in ("##", "# ")),  # Not words.
    st.sampled_from(["NOUN", "VERB", ""]),
    st.sampled_from([{}, {"Gender": "Fem"}, {"Aspect": "Imp", "Gender": "Masc"}]),
)
keys = st.sampled_from(
    ["Rule", "SemanticLabel", "Gender", "odd key", "Source", "Attributes", "Edge"]
)
known = st.dictionaries(
    keys, st.lists(texts, min_size=1, max_size=2, unique=True).map(tuple), max_size=2
)


@st.composite
def networks(draw):
    words = draw(st.lists(lexemes, min_size=3, max_size=6))
    words += draw(st.lists(st.sampled_from(words), max_size=1))
    order = st.permutations(range(len(words)))
    pairs = draw(st.sets(order.map(lambda at: (at[0], at[1])), max_size=4))
    compounds = [
        Compound(tuple(at[:2]), at[2], draw(known)) for at in draw(st.lists(order, max_size=1))
    ]
    families = [tuple(at[:2]) for at in draw(st.lists(order, max_size=1))]
    return Network(
        words, [Relation(*pair, draw(known)) for pair in sorted(pairs)], compounds, families
    )


def plain(network):
    words = [(word.lemma, word.pos, sorted(word.feats.items())) for word in network.lexemes]
    return (
        sorted(words),
        [(words[base], words[derived], known) for base, derived, known in network.relations],
        [([words[at] for at in c.sources], words[c.derived], c[2]) for c in network.compounds],
        [sorted(words[at] for at in family) for family in network.families],
    )


@given(networks(), st.sampled_from(["out.tsv", "out.csv"]))
def test_an_edge_table_reads_back_as_its_network(tmp_path, network, name):
    write_edges(network, tmp_path / name)
    assert plain(content(tmp_path / name)) == plain(network)


@pytest.mark.parametrize("lemma", ['"', "idem", "ditto"])
@pytest.mark.parametrize("pos", ["", "NOUN"])
def test_a_word_that_looks_like_a_ditto_mark_comes_back(tmp_path, lemma, pos):
    words = [SourceLexeme(each, pos) for each in ("teach", "teacher", lemma, "same")]
    network = Network(words, [Relation(0, 1), Relation(2, 3)])
    write_edges(network, tmp_path / "out.tsv")
    assert plain(content(tmp_path / "out.tsv")) == plain(network)


def test_a_ditto_word_is_the_base_of_what_is_spelt_like_it(tmp_path):
    (tmp_path / "own.csv").write_text("base,derived\nler,leitor\ndito,leitura\ndito,ditado\n")
    network = content(tmp_path / "own.csv")
    assert [network.lexemes[r.base].lemma for r in network.relations] == ["ler", "ler", "dito"]
