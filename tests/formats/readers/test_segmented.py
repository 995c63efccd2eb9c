"""Lists of segmented words, whose morphs have no labels."""

import logging

import pytest

from derigraph import InputError
from derigraph.formats import read, read_words
from derigraph.formats.parsing.roots import RootFinder
from derigraph.formats.parsing.segmentation import Morpheme
from support.data import real
from support.resources import content, outline, relation_into, saved, warned, word

WORDS = {"kind": "kind", "unkind": "un-kind", "kindness": "kind-ness", "unkindness": "un-kind-ness"}
LINKS = "kind>unkind; kind>kindness; unkind>unkindness; kindness>unkindness"


def links(network):
    return "; ".join(part for part in outline(network).split("; ") if ">" in part)


@pytest.mark.parametrize(
    ("header", "line", "separator"),
    [
        ("", "{word}\t{morphs}", " @@"),
        ("A title\n", "010\t{morphs}\t{word}", " @@"),
        ("", "{word}\t{morphs}", "-"),
        ("", "{word}\t{morphs}", " "),
        ("", "{morphs},{word}", "+"),
        ("word;segmentation\n", "{word};{morphs}", "-"),
        ("My list\nMorphemes,note,Lemma\n", "{morphs},,{word}", " | "),
        ("", "{morphs}", "+"),
        ("", "{morphs}", " | "),
        ("", "{word} | {morphs}", "-"),
        ("", "{word}|{morphs}", "-"),
        ("morphs\n", "{morphs}", "-"),
        ("segmentation\n", "{morphs}", "·"),
    ],
)
def test_each_shape_of_list_gives_the_same_relations(header, line, separator, tmp_path):
    lines = [line.format(word=w, morphs=m.replace("-", separator)) for w, m in WORDS.items()]
    resource = read([saved(tmp_path, header + "\n".join(lines))])
    assert (resource.format, links(resource.content)) == ("segmented", LINKS)
    assert [morph[:2] for morph in word(resource.content, "unkindness").morphs] == [
        ("un", "Prefix"), ("kind", "Root"), ("ness", "Suffix"),
    ]  # fmt: skip


def test_other_columns_are_kept(tmp_path):
    text = "word,pos,segmentation,frequency\nbake,V,bake,12\nbaker,N,bak-er,3\n"
    network = content(saved(tmp_path, text))
    assert (links(network), relation_into(network, "baker")["Suffix"]) == (
        "bake/VERB>baker/NOUN",
        ("er",),
    )
    assert word(network, "baker").misc["frequency"] == 3


def test_spelling_changes_compounds_and_morphs_that_are_words(tmp_path):
    lines = "happy happi-ness run runn-er sun dial sun-dial focal focal-ize un-focalize"
    assert links(content(saved(tmp_path, lines.replace(" ", "\n")), format="segmented")) == (
        "happy>happiness; run>runner; dial>sundial; focal>focalize; focalize>unfocalize"
    )


@pytest.mark.parametrize("separator", "-/. ")
def test_a_bare_list_cut_at_what_a_word_may_hold_stops_until_told(separator, tmp_path):
    path = saved(tmp_path, "\n".join(WORDS.values()).replace("-", separator))
    with pytest.raises(InputError, match=r"--format segmented; .*--format lemmas"):
        content(path)
    assert links(content(path, format="segmented")) == LINKS
    assert word(content(path, format="lemmas"), f"un{separator}kind").morphs == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("kind\nunkind\tun-kind\nkindness\tkind-ness\n", "kind>unkind; kind>kindness"),
        ("word\nword+y\nword+less\n", "word>wordy; word>wordless"),
        ("splitting\tsplit ing\nsplit\tsplit\n", "split>splitting"),
    ],
)
def test_the_first_word_is_not_taken_for_a_header(text, expected, tmp_path):
    assert links(content(saved(tmp_path, text))) == expected


def test_a_first_line_that_may_be_a_heading_stops_until_told(tmp_path):
    path = saved(tmp_path, "Vocabulary\nunkind\tun-kind\nkindness\tkind-ness\n")
    with pytest.raises(InputError, match="'Vocabulary' is the first word or a heading"):
        content(path)
    assert len(content(path, format="segmented").lexemes) == 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("base,derived\nmail,e-mail\nwell,well-known\n", "edges"),
        ("word,syllables\nwater,wa-ter\nwaiter,wai-ter\n", "words"),
        ("word,base,segmentation\nunkind,kind,un-kind\n", "edges"),
    ],
)
def test_another_table_with_hyphens_is_not_one(text, expected, tmp_path):
    assert read([saved(tmp_path, text)]).format == expected


@pytest.mark.parametrize("header", ["", "word\n", "lemma\n"])
def test_a_list_of_lemmas_keeps_its_hyphens(header, tmp_path):
    words = ["e-book", "e-mail", "eagle"]
    assert [each.lemma for each in read_words(saved(tmp_path, header + "\n".join(words)))] == words
    assert read([saved(tmp_path, "\n".join(words), "nouns.txt")]).format == "lemmas"


def test_sigmorphon_english_leaves_out_what_is_marked_as_inflected(caplog):
    with caplog.at_level(logging.INFO, "derigraph"):
        network = content(real("sigmorphon-2022/eng.word.dev.tsv"))
    assert "24,967 words that it marks as inflected" in caplog.text
    assert len(network.lexemes) == 57_371 - 24_967
    assert relation_into(network, "precombat") == {"Prefix": ("pre",)}


def test_sigmorphon_czech_warns_that_inflected_forms_count():
    assert (
        "inflected forms are not marked" in warned(real("sigmorphon-2022/ces.word.dev.tsv"))["W215"]
    )


def test_roots_are_found_where_a_resource_has_labelled_them():
    words = [each.morphs for each in content(real("derivatario/derivatario.csv")).lexemes]
    finder = RootFinder(tuple(morph.text for morph in morphs) for morphs in words if morphs)
    right = [
        [m.type == "Root" for m in morphs]
        == [m.type == "Root" for m in finder.analysis(tuple(Morpheme(m.text, "") for m in morphs))]
        for morphs in words
        if len(morphs) > 1 and any(m.type == "Root" for m in morphs)
    ]
    # These figures stand in docs/reference/formats.md.
    assert (sum(right), len(right)) == (9_697, 9_795)
