"""The published figures of real resources."""

import json
import zipfile

import pytest

from derigraph.formats import read, read_each, write
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT
from derigraph.model.groups import merge_groups
from support.data import real
from support.resources import content, warned


@pytest.mark.parametrize(
    ("name", "format_name", "lexemes", "relations"),
    [
        ("morphosemantic/MSD_morphosemantic-links.tsv", "morphosemantic", 13_813, 8_000),
        ("nomlex-pt/nomlex-pt.rdf.gz", "nomlex-pt", 7_026, 4_238),
        ("wiktiwf/cs-wiktiwf-D-1-0.tsv", "wiktiwf", 50_526, 57_902),
        ("wiktiwf/de-wiktiwf-D-1-0.tsv", "wiktiwf", 140_896, 132_637),
        ("wiktiwf/en-wiktiwf-D-1-0.tsv", "wiktiwf", 23_044, 20_319),
    ],
)
def test_published_sizes(name, format_name, lexemes, relations):
    resource = read([real(name)])
    sizes = len(resource.content.lexemes), len(resource.content.relations)
    assert (resource.format, *sizes) == (format_name, lexemes, relations)


def test_derinet_ru_comes_back_byte_for_byte(tmp_path):
    archive = real("derinet-ru/DeriNetRU-0.5.zip")
    forest = content(archive)
    trees = forest.parents.count(NO_PARENT)
    assert (len(forest), len(forest) - trees, trees) == (337_632, 164_725, 172_907)
    write(forest, tmp_path / "out.tsv")
    with zipfile.ZipFile(archive) as original:
        assert (tmp_path / "out.tsv").read_bytes() == original.read("DeriNetRU-0.5.tsv")


def test_derivbase_ru():
    with pytest.warns(match="W2") as caught:
        (resource,) = read_each([real("derivbase-ru")])
    summary = "\n".join(str(each.message) for each in caught)
    network, loops, repeats = resource.content, 22, 322_391 - 289_893
    assert f"relations from a word to itself: {loops} " in summary
    assert f"repeated relations: {repeats:,} " in summary
    assert (len(network.lexemes), len(network.relations) + loops) == (270_473, 289_893)
    # A word whose only row is a loop has a row, and so counts as a component of its own.
    at = {(word.lemma, word.pos.lower()): at for at, word in enumerate(network.lexemes)}
    with zipfile.ZipFile(real("derivbase-ru/v001.00-connections.zip")) as archive:
        rows = [
            line.split("\t") for line in archive.read("connections_rare.csv").decode().split("\n")
        ]
    looped = [[at[row[0], row[1]]] for row in rows if row[0] and row[:2] == row[2:4]]
    sizes = list(map(len, merge_groups([r[:2] for r in network.relations] + looped)))
    assert (len(sizes), max(sizes), 270_473 - sum(sizes)) == (17_946, 58_674, 114_761)


def test_catvar():
    network = content(real("catvar/catvar21.signed"))
    singletons = len(network.lexemes) - sum(map(len, network.families))
    assert (len(network.lexemes), len(network.families), singletons) == (82_675, 13_367, 38_604)


def test_verbaction():
    path = real("verbaction/Verbaction-1.0.xml")
    network = content(path)
    assert len(network.relations) == 9_386
    assert f"repeated relations: {9_393 - 9_386} " in warned(path)["W202"]
    assert {"Masc", "Fem", "Fem,Masc", None} == {w.feats.get("Gender") for w in network.lexemes}


def test_derivatario_proposes_the_bases_that_its_annotators_kept():
    network = content(real("derivatario/derivatario.csv"))
    assert len(network.lexemes) == 11_147
    lemmas = [word.lemma for word in network.lexemes]
    proposed = {(lemmas[base], lemmas[derived]) for base, derived, _ in network.relations}
    kept, rejected = set(), set()
    for family in json.loads(real("annotations/it-DerIvaTario.json").read_bytes()):
        edges = [edge["data"] for edge in family["edges"]]
        if any(edge["intoTree"] == "dotted" for edge in edges):
            for edge in edges:
                pair = edge["target"].rpartition("_")[0], edge["source"].rpartition("_")[0]
                (kept if edge["intoTree"] == "solid" else rejected).add(pair)
    # These figures stand in docs/reference/formats.md.
    assert (len(kept), len(proposed & kept), len(proposed & (rejected - kept))) == (379, 261, 153)


def test_the_same_resource_in_two_formats_is_the_same_network():
    def plain(name):
        network = content(real(name))
        return [word[:2] for word in network.lexemes], network.relations

    assert plain("unimorph/deu.derivations") == plain("morphynet/deu.derivational.v1.tsv")


def test_wiktiwf_families_are_the_components_of_its_pairs():
    def families(network, groups):
        return {frozenset(network.lexemes[at][:2] for at in group) for group in groups}

    listed = content(real("wiktiwf/en-wiktiwf-C-1-0.tsv"))
    pairs = content(real("wiktiwf/en-wiktiwf-D-1-0.tsv"))
    components = merge_groups(relation[:2] for relation in pairs.relations)
    assert families(listed, listed.families) == families(pairs, components)


@pytest.mark.parametrize(
    ("folder", "format_name", "count"),
    [
        ("annotations", "annotations", 10),
        ("morphynet", "morphynet", 7),
        ("nomage", "nomage", 1),
        ("wn-lmf", "wn-lmf", 1),
    ],
)
def test_every_other_resource_is_read_with_no_flag(folder, format_name, count):
    found = [(each.format, len(each.content.relations) > 50) for each in read_each([real(folder)])]
    assert found == [(format_name, True)] * count


def test_morpholex_has_the_words_of_all_its_sheets():
    network = content(real("morpholex-fr/Morpholex_FR.xlsx"))
    pairs = {tuple(network.lexemes[at].lemma for at in r[:2]) for r in network.relations}
    assert (len(network.lexemes), ("chimie", "alchimie") in pairs) == (15_954, True)


def test_a_table_that_does_not_say_which_column_is_the_base():
    path = real("derivbase-ru/wiki_ADV.csv")
    with pytest.raises(InputError, match="--columns base="):
        content(path)
    network = content(path, columns="derived=CUR_WORD,base=TARGET_WORD")
    assert network.lexemes[network.relations[0].derived].lemma == "абактериально"
