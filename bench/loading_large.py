"""Loading at size, by this release and by any others whose ``derigraph`` commands are named.

The embedded store gets a stand-in for DeriNet 2: three copies of DeriNet.RU, with made-up morphs,
and in column 10 a segmentation string and corpus figures that no two rows share. A new Neo4j gets
DeriNet.RU itself, twice. POSIX only.
"""

import argparse
import json
import math
import os
import random
import statistics
import sys
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from measure import DATA, DERIGRAPH, ROOT, Run, run_process

sys.path.append(str(ROOT / "tools"))
from local_neo4j import LocalNeo4j

SOURCE = DATA / "derinet-ru" / "DeriNetRU-0.5.zip"
COPIES = 3
LEXEMES = 337_632


def write_stand_in(path: Path) -> None:
    with zipfile.ZipFile(SOURCE) as archive:
        lines = archive.read(archive.namelist()[0]).decode().splitlines()
    draw = random.Random(0)
    with path.open("w", encoding="utf-8") as file:
        for copy in range(1, COPIES + 1):
            for line in lines:
                print(enriched(line.split("\t"), copy, draw) if line else "", file=file)
            print(file=file)


def enriched(cells: list[str], copy: int, draw: random.Random) -> str:
    """A line with ids and a lemma that no other copy has, and with columns 6 and 10 filled."""
    for at in (0, 6):
        if cells[at]:
            tree, _, word = cells[at].partition(".")
            cells[at] = f"{copy * 1_000_000 + int(tree)}.{word}"
    lemma = cells[2] = "абв"[copy - 1] + cells[2]
    cuts = sorted(draw.sample(range(1, len(lemma)), min(3, len(lemma) - 1)))
    morphs = [
        {"End": end, "Morph": lemma[start:end], "Start": start, "Type": kind}
        for kind, (start, end) in zip("DRDI", pairwise([0, *cuts, len(lemma)]), strict=False)
    ]
    count = draw.paretovariate(0.6)
    figures = {
        "absolute_count": int(count),
        "percentile": draw.random() * 100,
        "relative_frequency": count / 3e9,
        "sparsity": -math.log10(count / 3e9),
    }
    segmentation = "".join(f"({morph['Morph']})" for morph in morphs)
    misc = {"corpus_stats": figures, "segmentation": segmentation, "techlemma": lemma}
    cells[5], cells[9] = (json.dumps(each, ensure_ascii=False) for each in (morphs, misc))
    return "\t".join(cells)


def load(program: str, source: Path, store: str | Path, name: str, lexemes: int) -> Run:
    run = run_process([program, "load", source, "--db", store, "--name", name])
    count = run_process([program, "query", "[]", "--count", "--db", store, "--resource", name])
    assert int(count.output) == lexemes, count.output
    return run


def into_embedded(source: Path, program: str) -> dict[str, Run]:
    with tempfile.TemporaryDirectory() as scratch:
        run = load(program, source, Path(scratch, "store"), "large", COPIES * LEXEMES)
    return {"the stand-in, embedded": run}


def into_neo4j(program: str) -> dict[str, Run]:
    """Java compiles the server's code during the first load, on the same cores."""
    with tempfile.TemporaryDirectory() as home, LocalNeo4j(Path(home), gigabytes=2) as server:
        os.environ.update(server.environment)
        return {
            f"DeriNet.RU, Neo4j's {which} load": load(
                program, SOURCE, server.address, which, LEXEMES
            )
            for which in ("first", "second")
        }


def compare(measure: Callable[[str], dict[str, Run]], programs: list[str], repeats: int) -> None:
    """The programs take turns, so that a busy moment does not fall on one alone."""
    runs: dict[tuple[str, str], list[Run]] = {}
    for program in programs * repeats:
        for task, run in measure(program).items():
            runs.setdefault((task, program), []).append(run)
    for (task, program), own in sorted(runs.items()):
        seconds = sorted(run.seconds for run in own)
        spread = f"{statistics.median(seconds):.1f} ({seconds[0]:.1f} to {seconds[-1]:.1f})"
        print(
            f"| {task} | {program} | {spread} | {max(run.megabytes for run in own):.0f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers", nargs="*")
    parser.add_argument("--only", choices=["embedded", "neo4j"])
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    programs = [DERIGRAPH, *options.peers]
    print("| Task | Command | Seconds | Peak MB |\n|---|---|--:|--:|")
    if options.only != "neo4j":
        with tempfile.TemporaryDirectory() as scratch:
            write_stand_in(source := Path(scratch, "large.tsv"))
            compare(partial(into_embedded, source), programs, options.repeats)
    if options.only != "embedded":
        compare(into_neo4j, programs, options.repeats)


if __name__ == "__main__":
    main()
