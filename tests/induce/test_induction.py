"""Induction without rules."""

import random
from pathlib import Path

import numpy as np
import pytest
from word_lists import families, some, word_list

from derigraph.formats import read
from derigraph.harmonise import harmonise
from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.induce import induce, read_network
from derigraph.model.network import Network, Relation, SourceLexeme
from support.command import derigraph
from support.data import real
from support.induction import edges, words
from support.invented_words import lexicon
from support.networks import tree_edges

BASES = lexicon()
TRUE = {f"{base}>{word}" for word, base in BASES.items() if base}


def f1(found, true):
    return 2 * len(found & true) / (len(found) + len(true))


def test_the_affixes_are_found_in_the_list_and_unrelated_words_stay_alone():
    found = edges(induce([SourceLexeme(word) for word in BASES]))
    assert f1(set(found), TRUE) > 0.96
    changes = {found[edge][0] for edge in TRUE & set(found)}
    assert changes == {"Xa>Xek", "Xa>Xulma", "X>voX", "X>Xsti"}


def test_the_order_of_the_list_changes_no_edge():
    listed = [SourceLexeme(word) for word in BASES]
    assert edges(induce(listed)) == edges(induce(listed[::-1]))


@pytest.mark.parametrize("text", ["", "a", "a b", "cat dog", "ab ab", "漢 字 " + "x" * 3000])
def test_a_list_with_nothing_to_find(text):
    assert induce(words(text)) == Network(words(text))


def test_homographs_are_not_derived_from_each_other():
    network = induce([SourceLexeme(word) for word in [*BASES, *BASES]])
    assert not [edge for edge in edges(network) if len(set(edge.split(">"))) == 1]


def test_a_real_list_gets_good_trees_and_scores_that_are_probabilities():
    chance, path = random.Random(0), real("morphynet/spa.derivational.v1.tsv")
    listed, pairs = word_list(some(families(str(path)), 5000, chance), chance)
    found = induce(listed).relations
    assert f1({edge[:2] for edge in found}, pairs) > 0.85
    scores = [float(edge.attributes["Score"][0]) for edge in found]
    assert np.mean(scores) == pytest.approx(np.mean([e[:2] in pairs for e in found]), abs=0.05)


def test_a_list_becomes_guessed_trees_and_rules_that_run_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_text("\n".join(BASES), "utf-8")
    done = derigraph("induce", "words.txt", "-o", "edges.tsv", "--save-rules", "found.rules")
    assert done.status == 0, done.err
    assert "Xa>Xulma" in done.err
    assert derigraph("harmonise", "edges.tsv", "-o", "trees.tsv").status == 0
    forest = read(["trees.tsv"]).content
    assert f1(tree_edges(forest), TRUE) > 0.96
    assert all(edge.attributes["Origin"] == ("rule",) for edge in forest.tree_edges())
    assert all(0 < float(edge.attributes["Score"][0]) <= 1 for edge in forest.tree_edges())
    assert derigraph("rules", "check", "found.rules").status == 0
    assert derigraph("induce", "words.txt", "--rules", "found.rules", "-o", "again.tsv").status == 0
    assert len(TRUE & set(edges(read_network("again.tsv")))) > 0.98 * len(TRUE)


@pytest.mark.parametrize(
    ("options", "message"),
    [("--min-level 2", "only rules have levels"), ("--save-rules words.txt", "also an input")],
)
def test_options_that_cannot_be_followed(tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_text("kind\nkindness\n", "utf-8")
    done = derigraph("induce", "words.txt", "-o", "edges.tsv", *options.split())
    assert done.status
    assert message in done.err
    assert not Path("edges.tsv").exists()


@pytest.mark.parametrize("rival", [[], [Relation(0, 2)]])
def test_rebuilding_gives_back_the_score_of_an_induced_edge(rival):
    guess = {"Origin": ("rule",), "Score": ("0.123",)}
    relations = [Relation(0, 1, guess), Relation(1, 2, guess), *rival]
    forest = harmonise(Network(words("act active actively"), relations))
    assert sorted(rebuild(forest).relations, key=lambda edge: edge[:2]) == sorted(
        relations, key=lambda edge: edge[:2]
    )
