"""What is exported, the official DeriNet reader accepts; and nothing is lost on the way back."""

import io
import os
import zipfile
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.formats import ReadOptions, read, validate, write
from derigraph.harmonise import harmonise
from derigraph.harmonise.training.fitting import LENGTH_BASELINE
from derigraph.model.columns import listed_values, parse_attributes, parse_morphs
from derigraph.model.forest import Forest, Row
from derigraph.model.network import Morph
from support.data import DATA, real
from support.official_reader import assert_official
from support.resources import content, saved


def row(name, lemma, *, feats="", morphs="", parent="", relation=""):
    return f"{name}\t{lemma}#N\t{lemma}\tNOUN\t{feats}\t{morphs}\t{parent}\t{relation}\t\t{{}}\n"


def exported(forest, folder):
    write(forest, folder / "out.tsv")
    return (folder / "out.tsv").read_bytes().decode()


def compound(sources):
    return row("0.1", "sundial", parent="0.0", relation=f"Sources={sources}&Type=Compounding")


SUN, DIAL = row("0.0", "sun"), "\n" + row("1.0", "dial")
REFUSED = {
    "case": (row("0.0", "Brno", morphs="Morph=brn&Type=Root|Morph=o"), "W307"),
    "overlap": (row("0.0", "baker", morphs="End=4&Morph=bake&Start=0|Morph=er&Start=3"), "W307"),
    "unplaced overlap": (
        row("0.0", "aab", morphs="Morph=ab&Start=1|End=1&Start=0|Morph=a"),
        "W307",
    ),
    "no integer": (row("0.0", "baker", morphs="End=x&Morph=bake&Start=0"), "W307"),
    "beyond the end": (row("0.0", "baker", morphs="End=9&Morph=er&Start=3"), "W307"),
    "empty morph": (row("0.0", "baker", morphs="Type=Root"), "W307"),
    "key in a morph": (row("0.0", "baker", morphs="Morph=bak&Type=Root&Type=Stem"), "W307"),
    "source cycle": (
        SUN + compound("0.0,0.2") + row("0.2", "x", parent="0.1", relation="Type=Derivation"),
        "W308",
    ),
    "cycle across trees": (
        SUN
        + compound("0.0,1.1")
        + DIAL
        + row("1.1", "x", parent="1.0", relation="Sources=1.0,0.1&Type=Compounding"),
        "W308",
    ),
    "one source": (SUN + compound("0.0"), "W308"),
    "one source of a phrase": (
        SUN + compound("0.0").replace("Compounding", "Univerbisation"),
        "W308",
    ),
    "one source, mended before": (
        SUN + compound("0.0").replace("Sou", "OriginalType=Com&Sou"),
        "W308",
    ),
    "one source left": (SUN + compound("0.0,9.9"), "W204"),
    "space between sources": (SUN + compound("0.0, 1.0") + DIAL, "W308"),
    "own source": (SUN + compound("0.0,0.1"), "W308"),
    "parent no source": (SUN + compound("1.0,1.0") + DIAL, "W308"),
}
RESPELT = {
    "feature twice": (row("0.0", "sun", feats="Gender=Fem&Gender=Masc"), "W307"),
    "rule twice": (
        SUN + row("0.1", "x", parent="0.0", relation="Rule=a&Rule=b&Type=Variant"),
        "W303",
    ),
    "no sources": (SUN + row("0.1", "x", parent="0.0", relation="Type=Compounding"), "W304"),
    "blank first": ("# credit\n\n" + SUN, "W309"),
    "blank twice": (SUN + "\n# between\n" + DIAL, "W309"),
    "blank last": (SUN + "\n\n", "W309"),
}


@pytest.mark.parametrize(("text", "code"), (REFUSED | RESPELT).values(), ids=REFUSED | RESPELT)
def test_what_it_refuses_is_reported_and_mended(text, code, tmp_path):
    with pytest.raises((AssertionError, KeyError, ValueError)):
        assert_official(text)
    assert {problem.check.code for problem in validate(saved(tmp_path, text))} == {code}
    written = exported(content(tmp_path / "input"), tmp_path)
    assert_official(written)
    assert validate(tmp_path / "out.tsv") == []
    assert exported(content(tmp_path / "out.tsv"), tmp_path) == written


@pytest.mark.parametrize("name", REFUSED)
def test_mended_morphs_and_sources_are_read_back_as_they_were(name, tmp_path):
    forest = content(saved(tmp_path, REFUSED[name][0]))
    exported(forest, tmp_path)
    assert content(tmp_path / "out.tsv").rows == forest.rows


def test_a_compound_with_one_source_is_written_as_a_derivation(tmp_path):
    table = saved(tmp_path, "base,derived,type\nhouse,greenhouse,Compounding\n")
    written = exported(harmonise(content(table)), tmp_path)
    assert "\tOrigin=source&OriginalType=Compounding&Type=Derivation\t" in written


def test_sources_come_back_from_a_file_that_calls_a_word_with_one_a_compound(tmp_path):
    text = SUN + compound("0.0").replace("Sou", "OriginalSources=0.0,0.1&Sou")
    assert content(saved(tmp_path, text)).rows[1].relation == "Sources=0.0,0.1&Type=Compounding"


def test_a_morph_in_another_case_is_written_as_the_lemma_spells_it(tmp_path):
    written = exported(content(saved(tmp_path, REFUSED["case"][0])), tmp_path)
    assert "\tEnd=3&Morph=Brn&Start=0&Type=Root|End=4&Morph=o&Start=3\t" in written


@pytest.mark.parametrize(
    "text",
    [
        row("0.0", "baker", morphs="End=3&Start=0&Type=Root|End=5&Type=Suffix"),
        row("0.0", "baker", morphs="End=5&Morph=er&Start=3|End=3&Morph=bak&Start=0"),
        row("0.0", "sun", feats="Note=a=b"),
        "  # indented\n" + SUN + "\t# and by a tab\n" + DIAL + "\n",
        SUN + row("0.1", "x", parent="0.0", relation="Process=PFX,SFX&Type=Derivation"),
        SUN + compound("1.0,0.0") + DIAL,
    ],
)
def test_what_it_accepts_comes_back_byte_for_byte(text, tmp_path):
    assert_official(text)
    assert validate(saved(tmp_path, text)) == []
    assert exported(content(tmp_path / "input"), tmp_path) == text


@given(st.lists(st.lists(st.sampled_from(
    ["Morph=a", "Morph=Ab", "Morph=b", "Start=0", "Start=1", "Start=x", "End=1", "End=2", "End=7"]
), min_size=1, max_size=3).map("&".join), min_size=1, max_size=3).map("|".join))  # fmt: skip
def test_any_morphs_are_written_officially_and_come_back(tmp_path, morphs):
    forest = Forest.from_rows([Row("0.0", "", "abb", "", "", morphs, "", "", "", "{}")])
    assert_official(exported(forest, tmp_path))
    assert content(tmp_path / "out.tsv").rows == forest.rows


def test_morphs_are_cut_by_their_offsets():
    assert parse_morphs("End=3&Type=Root|End=5&Start=3", "baker") == (
        Morph("bak", "Root", 0, 3),
        Morph("er", "", 3, 5),
    )


def test_the_side_of_a_derinet_affix_follows_from_the_root():
    morphs = "|".join(f"Morph=x&Type={letter}" for letter in "IDRDRDI")
    assert [morph.type for morph in parse_morphs(morphs)] == [
        "Prefix", "Prefix", "Root", "Interfix", "Root", "Suffix", "Ending",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Process=PFX,SFX;CONV", ["PFX", "SFX", "CONV"]),
        ("Rule=12,34", ["12", "34"]),
        ("Rule=r1(a,b),r2(c)", ["r1(a,b)", "r2(c)"]),
        ("Score=0,5", ["0,5"]),
        ("Note=rare, old", ["rare, old"]),
        ("Sources=1.0,2.0", ["1.0,2.0"]),
    ],
)
def test_commas_separate_values_but_not_prose_or_decimals(text, values):
    assert [value for _, value in listed_values(parse_attributes(text))] == values


WHOLE = ["derivatario/*", "wiktextract/*", "wn-lmf"]
EXCERPTED = [
    "catvar/*.signed", "derivbase-ru/*.zip", "derivbase-ru/wiki*",
    "morphosemantic/*", "morphynet/*", "sigmorphon-2022/*", "unimorph/*", "wiktiwf/*-D-*",
]  # fmt: skip
TRIMMED = [
    "annotations/*", "morpholex-fr/*.xlsx", "nomage/*", "nomlex-pt/*.gz", "verbaction/*",
    "wiktiwf/*-C-*", "wn-lmf-2021",
]  # fmt: skip
SIZE = None if os.environ.get("DERIGRAPH_TEST_WHOLE") else 500
"""How many lines of an EXCERPTED file, or words of a TRIMMED one, are exported."""


def first_lines(path):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            members = [archive.read(name) for name in archive.namelist()]
    else:
        members = [path.read_bytes()]
    return b"".join(line for data in members for line in islice(io.BytesIO(data), SIZE))


def part_of(network):
    """The network of its first words."""
    size = SIZE or len(network.lexemes)
    network.lexemes = network.lexemes[:size]
    network.relations = [each for each in network.relations if max(each[:2]) < size]
    network.compounds = [each for each in network.compounds if max(each[1], *each[0]) < size]
    network.families = [tuple(at for at in each if at < size) for each in network.families]
    network.families = [each for each in network.families if len(each) > 1]
    return network


@pytest.mark.parametrize("pattern", WHOLE + EXCERPTED + TRIMMED)
def test_every_real_resource_is_exported_officially_and_comes_back(pattern, tmp_path):
    real(pattern.partition("/")[0])
    paths = sorted(DATA.glob(pattern))
    assert paths
    for path in paths:
        columns = "derived=CUR_WORD,base=TARGET_WORD" if path.name == "wiki_ADV.csv" else None
        if pattern in EXCERPTED:
            path = saved(tmp_path, first_lines(path))
        network = read([path], ReadOptions(columns=columns)).content
        forest = harmonise(
            part_of(network) if pattern in TRIMMED else network, method=LENGTH_BASELINE
        )
        assert_official(exported(forest, tmp_path))
        assert content(tmp_path / "out.tsv").rows == list(forest.rows)
