import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.formats import read
from derigraph.harmonise import harmonise
from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.model.columns import parse_attributes
from derigraph.model.network import Compound, Morph, Network, Relation, SourceLexeme
from support.data import real
from support.networks import annotations, network
from support.round_trip import contents, round_trip

VALUES = st.lists(
    st.text("ab|&=;%2C ", min_size=1, max_size=4), min_size=1, max_size=2, unique=True
)
ATTRIBUTES = st.dictionaries(
    st.sampled_from(["Rule", "Score", "Origin", "Type", "Evidence", "Sources"]),
    VALUES.map(tuple),
    max_size=3,
)


@st.composite
def networks(draw):
    lemmas = draw(
        st.lists(st.text("abé", min_size=1, max_size=4), min_size=2, max_size=9, unique=True)
    )
    words = st.integers(0, len(lemmas) - 1)
    pairs = draw(st.lists(st.tuples(words, words).filter(lambda p: p[0] != p[1]), unique=True))
    return Network(
        [SourceLexeme(lemma, draw(st.sampled_from(["", "NOUN", "VERB"]))) for lemma in lemmas],
        [Relation(*pair, draw(ATTRIBUTES)) for pair in pairs],
        families=[tuple(sorted(draw(st.sets(words, min_size=2))))] if draw(st.booleans()) else [],
    )


@given(networks(), st.sampled_from([0, 0.4, 1]))
def test_any_network_comes_back(tmp_path, network, epsilon):
    assert contents(round_trip(network, tmp_path / "out.tsv", epsilon=epsilon)) == contents(network)


@pytest.mark.parametrize("epsilon", [0, 1])
def test_compounds_features_and_morphs_come_back(tmp_path, epsilon):
    compounding = {"Type": ("Compounding",)}
    network = Network(
        [
            SourceLexeme("Haus", "NOUN", {"Gender": "Neut"}, misc={"original_id": "7"}),
            SourceLexeme("Tür", "NOUN"),
            SourceLexeme("Haustür", "NOUN", morphs=(Morph("Haus", "Root", 0, 4),)),
            SourceLexeme("hausen", "VERB"),
        ],
        [Relation(1, 2, compounding), Relation(3, 2)],
        [Compound((0, 1), 2, compounding)],
    )
    assert contents(round_trip(network, tmp_path / "out.tsv", epsilon=epsilon)) == contents(network)


@pytest.mark.parametrize("scores", [True, False])
def test_an_induced_relation_stays_marked_whoever_chose_it(scores):
    induced = {"Origin": ("rule",), "Precision": ("0.9",)}
    resource = network("sing>singer sing>singers singer>singers a>ab x>xy")
    resource.relations = [each._replace(attributes=induced) for each in resource.relations]
    forest = harmonise(resource, annotations("x>xy"), scores=scores)
    edges = {row.lemma: parse_attributes(row.relation) for row in forest.rows if row.parent}
    assert {word: edge["Origin"][0] for word, edge in edges.items()} == {
        "singer": "rule",
        "singers": "rule",
        "ab": "rule",
        "xy": "manual" if scores else "rule",
    }
    assert ("Score" in edges["singers"]) == scores
    assert [each.attributes for each in rebuild(forest).relations] == [induced] * 5


def test_a_family_split_into_many_trees_comes_back(tmp_path):
    network = Network([SourceLexeme(f"w{at}") for at in range(50)], families=[tuple(range(50))])
    assert round_trip(network, tmp_path / "out.tsv", epsilon=1).families == network.families


@pytest.mark.parametrize(
    "name",
    [
        "annotations/de-DErivBase.json",
        "catvar/catvar21.signed",
        "derivatario/derivatario.csv",
        "morpholex-fr/Morpholex_FR.xlsx",
        "morphosemantic/MSD_morphosemantic-links.tsv",
        "morphynet/hbs.derivational.v1.tsv",
        "nomage/LMF_nomage_2011-12-10.gz",
        "nomlex-pt/nomlex-pt.rdf.gz",
        "unimorph/deu.derivations",
        "verbaction/Verbaction-1.0.xml",
        "wiktiwf/en-wiktiwf-C-1-0.tsv",
        "wiktiwf/en-wiktiwf-D-1-0.tsv",
        "wn-lmf",
    ],
)
def test_real_resources_come_back(tmp_path, name):
    network = read([real(name)]).content
    rebuilt = round_trip(network, tmp_path / "out.tsv", method="longest-shorter-base")
    before, after = contents(network), contents(rebuilt)
    assert [part for part in before if before[part] != after[part]] == []
