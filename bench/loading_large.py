"""Loading a stand-in for DeriNet 2: three copies of DeriNet.RU, with morphs and corpus figures.

The morphs and figures are made up, in DeriNet's form. Name another release's ``derigraph`` command
to compare with it in the same run. The time is CPU time. POSIX only.
"""

import json
import math
import random
import resource
import sys
import tempfile
import zipfile
from itertools import pairwise
from pathlib import Path

from measure import DATA, DERIGRAPH, run_process

SOURCE = DATA / "derinet-ru" / "DeriNetRU-0.5.zip"
COPIES = 3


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
    count = int(draw.paretovariate(0.6))
    figures = {
        "absolute_count": count,
        "percentile": draw.random() * 100,
        "relative_frequency": count / 3e9,
        "sparsity": -math.log10(count / 3e9),
    }
    misc = {"corpus_stats": figures, "techlemma": lemma}
    cells[5], cells[9] = (json.dumps(each, ensure_ascii=False) for each in (morphs, misc))
    return "\t".join(cells)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(commands: list[str]) -> None:
    print("| Command | CPU seconds | Peak MB | Lexemes |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        write_stand_in(source := Path(scratch, "large.tsv"))
        for at, command in enumerate(commands):
            store, before = Path(scratch, str(at)), children_seconds()
            run = run_process([command, "load", source, "--db", store])
            seconds = children_seconds() - before
            count = run_process([command, "query", "[]", "--count", "--db", store]).output
            print(f"| {command} | {seconds:.1f} | {run.megabytes:.0f} | {int(count):,} |")


if __name__ == "__main__":
    main([DERIGRAPH, *sys.argv[1:]])
