"""Time and memory of harmonisation: on DerivBase.Ru, as the input grows, and against networkx."""

import random
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from measure import DATA, DERIGRAPH, ROOT, print_rows, run_process, timed

from derigraph import formats
from derigraph.harmonise import Harmonisation
from derigraph.harmonise.graph.arrays import members
from derigraph.harmonise.graph.spanning import spanning_forest
from derigraph.model.network import Network

sys.path.append(str(ROOT / "tests"))
sys.path.append(str(ROOT / "tools" / "training"))
from real_data import network

from support.arborescence import best_total

MILLION = 10**6


def command(source: Path, output: Path, lexemes: int) -> tuple[float, float]:
    """The seconds and megabytes of the whole command, whose output must hold every lexeme."""
    run = run_process([DERIGRAPH, "harmonise", source, "-o", output])
    with output.open(encoding="utf-8") as file:
        assert sum(line != "\n" for line in file) == lexemes
    return run.seconds, run.megabytes


def copies(part: Network, times: int) -> Network:
    """The same families again and again, each copy with its own first letter."""
    size, grown = len(part.lexemes), Network()
    for copy in range(times):
        shift = copy * size
        grown.lexemes += [w._replace(lemma=chr(0x3B1 + copy) + w.lemma) for w in part.lexemes]
        grown.relations += [
            each._replace(base=each.base + shift, derived=each.derived + shift)
            for each in part.relations
        ]
    return grown


def whole_commands(folder: Path) -> None:
    output = folder / "trees.tsv"
    rows = [["DerivBase.Ru", 270_473, *command(DATA / "derivbase-ru", output, 270_473)]]
    part = network("annotations/sl-Sloleks.json")
    small, large = copies(part, 2), copies(part, 20)
    for name, resource in (("stated relations", small), ("ten times as many", large)):
        formats.write_edges(resource, folder / "edges.tsv")
        size = len(resource.lexemes)
        rows.append([name, size, *command(folder / "edges.tsv", output, size)])
    for name, size in (("one listed family", 5_000), ("ten times as large", 50_000)):
        words = random.Random(0).sample(large.lexemes, size)
        family = replace(large, lexemes=words, relations=[], families=[tuple(range(size))])
        formats.write_edges(family, folder / "edges.tsv")
        rows.append([name, size, *command(folder / "edges.tsv", output, size)])
    print_rows(["input", "lexemes", "seconds", "MB"], rows)
    for before, after in (rows[1:3], rows[3:5]):
        print(f"{after[0]}: time × {after[2] / before[2]:.1f}, memory × {after[3] / before[3]:.1f}")


def against_networkx() -> None:
    run = Harmonisation(network("derivbase-ru/v001.00-connections.zip"))
    candidates, selection = run.candidates, run.selection
    sizes = np.bincount(candidates.family_of_word)
    tangled = {f: e for f, e in members(candidates.family).items() if candidates.contested[e[0]]}
    rows = []
    for low, high, most in ((2, 10, 2000), (11, 60, 300), (61, 1000, 40)):
        families = [edges for family, edges in tangled.items() if low <= sizes[family] <= high]
        rows.append([f"{low}-{high}", *race(run, families[:most])])
    giant = tangled[int(sizes.argmax())]
    arrays = candidates.base[giant], candidates.derived[giant], selection.scores[giant]
    seconds, _ = timed(lambda: spanning_forest(*arrays, selection.epsilon))
    rows.append([str(sizes.max()), 1, seconds, None, None])
    print_rows(["words a family", "families", "seconds", "networkx", "ratio"], rows)


def race(run: Harmonisation, families: list[np.ndarray]) -> list[float]:
    """networkx gets one family at a time, which suits it best. Both must find the same optimum."""
    base, derived = run.candidates.base, run.candidates.derived
    scores, epsilon = run.selection.scores, run.selection.epsilon
    units, root = np.rint(scores * MILLION).astype(int), round(epsilon * MILLION)
    graphs = [np.column_stack([base[e], derived[e], units[e]]).tolist() for e in families]
    theirs, optimum = timed(lambda: sum(best_total(graph, root) for graph in graphs))
    edges = np.concatenate(families)
    ours, chosen = timed(
        lambda: spanning_forest(base[edges], derived[edges], scores[edges], epsilon), repeats=3
    )
    roots = len(np.union1d(base[edges], derived[edges])) - chosen.sum()
    assert units[edges][chosen].sum() + roots * root == optimum
    return [len(families), ours, theirs, theirs / ours]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        whole_commands(Path(scratch))
    print()
    against_networkx()
