"""How fast resources are read, beside a peer that only splits or parses the same bytes; and how
time and memory grow with a file whose lexicon stays the same."""

import gzip
import io
import sys
import tempfile
import time
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

from measure import DATA, run_process

from derigraph.cli.tables import print_table
from derigraph.formats import read
from derigraph.model.bulk import bulk_allocation
from derigraph.model.forest import Forest

REAL = {
    "derinet-ru/DeriNetRU-0.5.zip": 337_632,
    "derivbase-ru/v001.00-connections.zip": 155_712,
    "wiktiwf/de-wiktiwf-D-1-0.tsv": 140_896,
    "morphynet/fra.derivational.v1.tsv": 92_470,
    "verbaction/Verbaction-1.0.xml": 15_879,
}
FAMILIES, MEMBERS = 200, 10
READ_ONE = (
    "import sys, time, warnings; from derigraph.formats import read, ReadOptions;"
    "warnings.simplefilter('ignore'); start = time.process_time();"
    "words = read([sys.argv[1]], ReadOptions(lang='deu')).content.lexemes;"
    "print(len(words), time.process_time() - start)"
)


def peer(path: Path) -> object:
    """The least that Python can do: split at tabs, or build ElementTree's tree."""
    if path.suffix == ".xml":
        return ElementTree.parse(path)
    data = path.read_bytes()
    if path.suffix == ".zip":
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            data = b"".join(map(archive.read, archive.namelist()))
    with bulk_allocation():
        return [line.split("\t") for line in data.decode().split("\n") if line]


def cpu_seconds(work: Callable[[], object]) -> float:
    """The best of three runs, not counting the freeing of the result."""
    times = []
    for _ in range(3):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        del result
    return min(times)


def speeds() -> list[tuple[str, int, float, float, float]]:
    """A row for each real resource."""
    rows = []
    for name, expected in REAL.items():
        content = read([DATA / name]).content
        size = len(content if isinstance(content, Forest) else content.lexemes)
        if size != expected:
            raise SystemExit(f"{name}: {size} lexemes, not {expected}")
        del content
        ours, theirs = (cpu_seconds(partial(f, DATA / name)) for f in (lambda p: read([p]), peer))
        rows.append((name, size, ours, theirs, ours / theirs))
    return rows


def rule_paths(round_number: int) -> str:
    """Every pair of each family, by way of its first word."""
    return (
        "".join(
            f"{a} {b} 2 {a} r*> w{family}x0_V r> {b}\n"
            for family in range(FAMILIES)
            for a, b in permutations([f"w{family}x{n}_Nf" for n in range(1, MEMBERS)], 2)
        )
        + f"# round {round_number}\n"
    )


def etymologies(round_number: int) -> str:
    """The same German derivations each round, among ever new words of another language."""
    return "".join(
        f"deu: w{family}x{n}\trel:is_derived_from\tdeu: w{family}x0\n"
        + "".join(
            f"eng: a{round_number}x{family}x{n}x{k}\trel:is_derived_from\teng: b\n"
            for k in range(7)
        )
        for family in range(FAMILIES)
        for n in range(1, MEMBERS)
    )


def growth(folder: Path) -> list[tuple[str, float, float, float]]:
    """A row for each generated file, read in a process of its own."""
    rows = []
    for make in (rule_paths, etymologies):
        for rounds in (5, 50):
            with gzip.open(path := folder / "input", "wt", 1, encoding="utf-8") as file:
                size = sum(file.write(make(number)) for number in range(rounds))
            run = run_process([sys.executable, "-c", READ_ONE, path])
            words, seconds = run.output.split()
            if int(words) != FAMILIES * MEMBERS:
                raise SystemExit(f"{make.__name__}: {words} lexemes")
            rows.append((make.__name__, size / 2**20, float(seconds), run.megabytes))
    return rows


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # First, since a child's peak memory starts from what its parent holds.
    with tempfile.TemporaryDirectory() as scratch:
        print_table(("generated file", "MB", "CPU s", "peak MB"), growth(Path(scratch)))
    print()
    print_table(("resource", "lexemes", "CPU s", "peer's CPU s", "ratio"), speeds())
