"""Loading DeriNet.RU, against graphANNIS: each a whole process, from the zip to a store on disk."""

import sys
import tempfile
import zipfile
from pathlib import Path

from measure import DATA, DERIGRAPH, run_process

SOURCE = DATA / "derinet-ru" / "DeriNetRU-0.5.zip"
EDGES = 164_725
RUNS = 3


def load_into_graphannis(folder: str) -> None:
    """Lemma, part of speech and the tree: less than Derigraph keeps."""
    from graphannis.cs import CorpusStorageManager
    from graphannis.graph import GraphUpdate

    with zipfile.ZipFile(SOURCE) as archive:
        lines = archive.read(archive.namelist()[0]).decode().splitlines()
    with CorpusStorageManager(db_dir=folder) as storage, GraphUpdate() as update:
        for row in (line.split("\t") for line in lines if line):
            update.add_node(row[0])
            update.add_node_label(row[0], "", "lemma", row[2])
            update.add_node_label(row[0], "", "pos", row[3])
            if row[6]:
                update.add_edge(row[6], row[0], "", "Pointing", "derives")
        storage.apply_update("ru", update)


def edges_in_graphannis(folder: str) -> int:
    from graphannis.cs import CorpusStorageManager

    with CorpusStorageManager(db_dir=folder) as storage:
        return int(storage.count(["ru"], "node ->derives node"))


def main() -> None:
    ours, theirs = [], []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as scratch:
            store, corpus = str(Path(scratch, "store")), str(Path(scratch, "annis"))
            ours.append(run_process([DERIGRAPH, "load", SOURCE, "--db", store]))
            theirs.append(run_process([sys.executable, __file__, corpus]))
            count = run_process([DERIGRAPH, "query", "[depth>0]", "--count", "--db", store])
            assert int(count.output) == edges_in_graphannis(corpus) == EDGES
    medians = [sorted(runs)[RUNS // 2] for runs in (ours, theirs)]
    print("| Loading DeriNet.RU | Seconds | Peak MB |\n|---|--:|--:|")
    for name, run in zip(("Derigraph", "graphANNIS"), medians, strict=True):
        print(f"| {name} | {run.seconds:.1f} | {run.megabytes:.0f} |")
    print(f"\nDerigraph is {medians[1].seconds / medians[0].seconds:.1f} times as fast.")


if __name__ == "__main__":
    load_into_graphannis(sys.argv[1]) if sys.argv[1:] else main()
