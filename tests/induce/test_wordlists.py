import gzip

import pytest

from derigraph.formats import ReadOptions
from derigraph.induce import read_word_list
from derigraph.model.errors import DerigraphError, DerigraphWarning, InputError


def conllu(*tokens):
    """Tokens as ``id form lemma upos xpos feats head``."""
    return "".join("\t".join([*one.split(), "dep", "_", "_"]) + "\n" for one in tokens) + "\n"


CORPUS = (
    "# text = Er hört am See auf.\n"
    + conllu(
        "1 Er er PRON PPER _ 2",
        "2 hört hören VERB VVFIN _ 0",
        "3-4 am _ _ _ _ _",
        "3 an an ADP APPR _ 5",
        "4 dem der DET ART Gender=Masc 5",
        "5 See See NOUN NN Case=Dat|Gender=Masc 2",
        "5.1 hört hören VERB VVFIN _ _",
        "6 auf auf ADV PTKVZ _ 2",
    )
    + conllu(
        "1 Seen See|Seen NOUN NN Gender=Masc 2",
        "2 hören hören VERB VVFIN _ 0",
        "3 stille still ADJ ADJA Gender=Fem 4",
        "4 See See NOUN NN Gender=Fem 2",
        "5 1999 1999 NOUN NN _ 2",
    )
)
WORDS = [
    ("See", "NOUN", {"Gender": "Masc"}, 3),
    ("aufhören", "VERB", {}, 1),
    ("hören", "VERB", {}, 1),
    ("still", "ADJ", {}, 1),
]


def read(tmp_path, content, name="corpus.conllu", **options):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    listed = read_word_list([tmp_path / name], **options)
    return [(*word[:3], word.misc.get("frequency")) for word in listed]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("corpus.conllu", CORPUS),
        ("corpus.txt", CORPUS),
        ("corpus.conllu.gz", gzip.compress(CORPUS.encode())),
        ("corpus.txt", CORPUS.replace("\n", "\r\n").encode("utf-16")),
        ("corpus.conllu", CORPUS.replace("\n\n", "\n")),
    ],
    ids=["plain", "by content", "gzip", "windows", "no blank lines"],
)
def test_a_corpus_gives_its_open_class_lemmas(tmp_path, name, content):
    assert read(tmp_path, content, name) == WORDS


def test_frequencies_add_up_over_the_files_of_a_treebank(tmp_path):
    for name in ("train.conllu", "dev.conllu"):
        (tmp_path / name).write_text(CORPUS, "utf-8")
    (tmp_path / "README.md").write_text("# A treebank\n")
    assert [word.lemma for word in read_word_list([tmp_path], min_frequency=6)] == ["See"]


def test_a_threshold_applies_to_a_table_too(tmp_path):
    table = "lemma\tpos\tfrequency\nrare\tADJ\t2\nusual\tADJ\t3\nuncounted\tADJ\t\n"
    with pytest.warns(DerigraphWarning, match="no frequency"):
        kept = read(tmp_path, table, "words.tsv", min_frequency=3)
    assert [word[0] for word in kept] == ["usual", "uncounted"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("words.tsv", "lemma\tpos\nkind\tADJ\n", "these words have none"),
        ("corpus.conllu", CORPUS, "the highest frequency is 3"),
    ],
    ids=["no frequencies", "too high"],
)
def test_a_threshold_that_cannot_work_is_an_error(tmp_path, name, content, cause):
    with pytest.raises(DerigraphError, match=cause):
        read(tmp_path, content, name, min_frequency=4)


def test_a_word_in_two_lists_is_kept_once(tmp_path):
    (tmp_path / "a.tsv").write_text("lemma\tpos\nkind\tADJ\n")
    (tmp_path / "b.tsv").write_text("lemma\tpos\nkind\tADJ\nkind\tNOUN\n")
    listed = read_word_list([tmp_path / "a.tsv", tmp_path / "b.tsv"])
    assert [word[:2] for word in listed] == [("kind", "ADJ"), ("kind", "NOUN")]


def test_a_broken_token_gets_its_line(tmp_path):
    with pytest.raises(InputError, match="no token of CoNLL-U") as caught:
        read(tmp_path, CORPUS.replace("\tPTKVZ", ""))
    assert caught.value.line == 9


def test_a_corpus_without_lemmas_is_an_error(tmp_path):
    with pytest.raises(InputError, match="found no lemma"):
        read(tmp_path, conllu("1 Haus _ NOUN NN _ 0"), "x", options=ReadOptions(format="conllu"))
