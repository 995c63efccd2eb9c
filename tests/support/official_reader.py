"""The rules of the official DeriNet reader, stated apart from the code that satisfies them."""

import json
import re

import networkx as nx

TYPES = {"Derivation", "Compounding", "Conversion", "Variant", "Univerbisation"}
ID = r"(0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)"


def assert_official(text):
    """Fail at the first thing that the official reader would refuse."""
    assert text.endswith("\n")
    assert "\r" not in text
    lines = [line for line in text.split("\n")[:-1] if not line.lstrip().startswith("#")]
    trees, tree, ids, graph = set(), None, set(), nx.DiGraph()
    for line in lines:
        if not line:
            assert tree is not None, "a blank line at the start or after another"
            tree = None
            continue
        name, _, lemma, _, feats, morphs, parent, relation, others, misc = line.split("\t")
        number = re.fullmatch(ID, name)[1]
        assert number == tree if tree else number not in trees, line
        trees.add(tree := number)
        assert (name in ids, bool(lemma), others, type(json.loads(misc))) == (0, 1, "", dict), line
        _pairs(feats)
        _check_morphs(morphs, lemma)
        known = _pairs(relation)
        if parent:
            assert parent in ids, line
            assert parent.startswith(f"{tree}."), line
            assert known["Type"] in TYPES, line
            sources = known.get("Sources", parent).split(",")
            assert len(sources) > 1 or known["Type"] not in ("Compounding", "Univerbisation"), line
            assert parent in sources, line
            graph.add_edges_from((source, name) for source in sources)
        ids.add(name)
    assert ids.issuperset(graph)
    assert nx.is_directed_acyclic_graph(graph)


def _pairs(text):
    assert "|" not in text
    pairs = [pair.split("=", 1) for pair in text.split("&")] if text else []
    assert len(dict(pairs)) == len(pairs), f"a repeated key in {text}"
    return dict(pairs)


def _check_morphs(text, lemma):
    if not text or text.startswith("["):
        return
    covered, end = set(), 0
    for morph in map(_pairs, text.split("|")):
        start = int(morph.get("Start", end))
        end = int(morph["End"]) if "End" in morph else start + len(morph["Morph"])
        assert 0 <= start < end <= len(lemma), text
        assert morph.get("Morph", lemma[start:end]) == lemma[start:end], text
        assert covered.isdisjoint(range(start, end)), text
        covered.update(range(start, end))
