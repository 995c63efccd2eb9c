import json
import subprocess
import sys
from dataclasses import asdict

from derigraph.harmonise import harmonise
from derigraph.harmonise.output.statistics import statistics
from derigraph.model.network import Network, SourceLexeme
from support.networks import annotations, network


def test_counts_trees_and_original_families():
    words = network("a/VERB>b/NOUN a/VERB>c/ADJ c/ADJ>d/ADV lone/NUM x>z y>z")
    found = statistics(harmonise(words, annotations("x>z !y>z")))
    assert json.loads(json.dumps(asdict(found))) == {
        "lexemes": 8, "relations": 4, "trees": 4, "singletons": 2,
        "mean_size": 2.0, "max_size": 4, "mean_depth": 0.75, "max_depth": 2,
        "mean_out_degree": 0.75, "max_out_degree": 2,
        "nouns": 1, "adjectives": 1, "verbs": 1, "adverbs": 1, "other_pos": 1,
        "tree_families": 1, "tree_family_relations": 3,
        "non_tree_families": 1, "non_tree_family_relations": 2,
    }  # fmt: skip


def test_a_tree_that_an_annotation_split_was_still_a_tree():
    found = statistics(harmonise(network("a>b b>c"), annotations("a>b !b>c")))
    assert (found.trees, found.tree_families, found.tree_family_relations) == (2, 1, 2)


def test_a_listed_family_counts_every_ordered_pair():
    words = Network(
        [SourceLexeme(lemma) for lemma in ("act", "actor", "xyz")], families=[(0, 1, 2)]
    )
    found = statistics(harmonise(words))
    assert (found.non_tree_families, found.non_tree_family_relations) == (1, 6)


def test_a_long_chain_and_an_empty_resource():
    chain = network(" ".join(f"w{at}>w{at + 1}" for at in range(3000)))
    assert statistics(harmonise(chain)).max_depth == 3000
    assert not any(asdict(statistics(harmonise(Network()))).values())


def test_does_not_import_scikit_learn():
    code = "import sys, derigraph.harmonise.output.statistics; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
