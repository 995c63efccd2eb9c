"""The values that the loader works out for each word, and the summary of a resource."""

from dataclasses import replace

import pytest

import derigraph
from derigraph import Metadata, NotFoundError
from derigraph.loader.tables.tabulation import tabulate
from support.stores import add, forest

WORDS = """
teach VERB | misc={"was_in_family_with": "2.0"}
  teacher NOUN | relation=Origin=model;rule
    teacherly ADJ | relation=Origin=rule
  teachable ADJ
cafe\u0301
taught ADJ | misc={"was_in_family_with": "0.0"}
  untaught ADJ | relation=Origin=source
"""


def column(outline, name):
    return tabulate(forest(outline), Metadata("x")).lexemes[name].to_pylist()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("height", [2, 1, 0, 0, 0, 1, 0]),
        ("descendants", [3, 1, 0, 0, 0, 1, 0]),
        ("length", [5, 7, 9, 9, 4, 6, 8]),
        ("family_size", [6, 6, 6, 6, 1, 6, 6]),
        ("family_root", [0, 0, 0, 0, 4, 0, 0]),
        ("root_lemma", ["teach"] * 4 + ["café", "taught", "taught"]),
        ("root_pos", ["VERB"] * 4 + [None, "ADJ", "ADJ"]),
        ("parent", ["-1", "0.0", "0.1", "0.0", "-1", "-1", "2.0"]),
        ("frequency", [None] * 7),
    ],
)
def test_values(name, values):
    assert column(WORDS, name) == values


@pytest.mark.parametrize(
    ("notes", "frequencies"),
    [
        (['{"frequency": 0}', '{"frequency": "2.5"}', '{"frequency": "many"}'], [0, 2.5, None]),
        (["{}", '{"corpus_stats": {"absolute_count": 7}}'], [None, 7]),
        (['{"frequency": 1}', '{"frequency": 2, "attached": {"frequency": 9}}'], [None, 9]),
        (['{"frequency_band": 3}', '{"frequency": 1e999}'], [None, None]),
    ],
)
def test_a_resource_takes_its_frequencies_from_one_place(notes, frequencies):
    assert column("\n".join(f"word | misc={note}" for note in notes), "frequency") == frequencies


def test_each_tree_edge_has_one_origin():
    info = tabulate(forest(WORDS), Metadata("x")).info
    assert info.origins == {"source": 2, "model": 1, "rule": 1}
    assert tabulate(forest("alone"), Metadata("x")).info.origins == {}


def test_an_update_reads_and_replaces_a_resource_or_changes_nothing(store):
    def fail(*_):
        raise derigraph.InputError("no")

    with derigraph.open(store) as db:
        add(db, "words", WORDS, lang="en")
        assert db.count('[family_size=6 height>=1 length<7 root/pos="VERB|ADJ"]') == 2
        with pytest.raises(NotFoundError, match="Did you mean 'words'"):
            db._store.update("word", fail)
        with pytest.raises(derigraph.InputError):
            db._store.update("words", fail)
        report = db._store.update(
            "words",
            lambda old, about: (forest(old.rows[1].lemma), replace(about, licence="MIT"), "done"),
        )
        (info,) = db.resources()
        assert (info.lexemes, info.lang, info.licence) == (1, "en", "MIT")
        assert (report, db.count("teacher")) == ("done", 1)
