"""Running the induction commands on gold data, and counting what they found."""

import argparse
import csv
import subprocess
import tempfile
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import networkx
from induction_data import Pair, Word
from measure import DERIGRAPH, print_rows


class Induced(NamedTuple):
    edges: set[Pair]
    compounds: dict[Word, set[str]]
    """The lemmas of each compound's sources."""
    families: list[list[Word]]
    """Those that a baseline lists."""


def arguments(description: str | None, names: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("only", nargs="*", default=names, help=f"any of {', '.join(names)}")
    parser.add_argument(
        "--development", action="store_true", help="score the part that may be tuned on"
    )
    return parser.parse_args()


def derigraph(*command: str | Path) -> None:
    done = subprocess.run([DERIGRAPH, *command], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(done.stderr)


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows([header, *rows])
    return path


def run_on(words: Collection[Word], command: str, *options: str | Path) -> Induced:
    """Run ``induce`` or ``baseline``. The list is sorted, so that its order gives nothing away."""
    with tempfile.TemporaryDirectory() as folder:
        listed = write_table(Path(folder, "words.tsv"), ("lemma", "pos"), sorted(words))
        derigraph(command, listed, *options, "-o", Path(folder, "edges.tsv"))
        return read_induced(Path(folder, "edges.tsv"), words)


def read_induced(path: Path, words: Collection[Word]) -> Induced:
    edges: set[Pair] = set()
    compounds: dict[Word, set[str]] = {}
    families: dict[str, list[Word]] = {}
    seen: set[Word] = set()
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            base, derived = (
                (_lemma(row[side]), row[f"{side}_pos"]) for side in ("base", "derived")
            )
            seen.update((base, derived) if base[0] else [derived])
            if row.get("compound_id"):
                compounds.setdefault(derived, set()).add(base[0])
            elif base[0]:
                edges.add((base, derived))
            elif row.get("family_id"):
                families.setdefault(row["family_id"], []).append(derived)
    if len(lost := set(words) - seen) > len(words) / 1000:
        raise SystemExit(f"{len(lost)} words of the list are not in the output, as {min(lost)}")
    return Induced(edges, compounds, list(families.values()))


def family_of(pairs: Iterable[Pair]) -> dict[Word, int]:
    components = networkx.connected_components(networkx.Graph(list(pairs)))
    return {word: number for number, family in enumerate(components) for word in family}


def largest_family(edges: Iterable[Pair]) -> int:
    return max(Counter(family_of(edges).values()).values(), default=1)


def share(part: int, whole: int) -> str:
    return f"{part / whole:.3f}" if whole else "-"


def report(header: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    print_rows(header, rows)
    print(flush=True)


def _lemma(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from taking -itis for a formula."""
    return cell[1:] if cell.startswith(("'-", "'+", "'=", "'@")) else cell
