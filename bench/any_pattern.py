"""Random patterns on DeriNet.RU, each timed the first time that it is asked, against a matcher.

Every count is checked, and every query is timed, from the first on a new connection. Report
seeds that were not used for profiling: 1 and 2 were.
"""

import argparse
import gc
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple, TypeVar

from measure import ROOT
from query_peers import SOURCE, read_lexicon
from random_patterns import random_patterns

import derigraph
from derigraph.execution.arrays import cache as array_cache

sys.path.append(str(ROOT / "tools"))
from local_neo4j import LocalNeo4j

T = TypeVar("T")
Clock = Callable[[], float]

PATTERNS_FOR_EACH_SEED = 40
BROAD = ('[pos="NOUN"]', '[pos="VERB"]([], [], [])', '[pos="VERB"] [pos="NOUN"]')
FOUR_CHILDREN = '[pos="VERB"](a:[], b:[], c:[], d:[])'


class PeerResult(NamedTuple):
    pattern: str
    matches: int
    seconds: float


def timed_by(clock: Clock, work: Callable[[], T]) -> tuple[float, T]:
    start = clock()
    result = work()
    return clock() - start, result


def run_peer(seeds: Sequence[int], clock: Clock) -> list[PeerResult]:
    words = read_lexicon(1)
    gc.freeze()
    results = []
    for seed in seeds:
        for node in islice(random_patterns(seed, words), PATTERNS_FOR_EACH_SEED):
            seconds, matches = timed_by(clock, lambda n=node: sum(map(n.matches, words)))
            results.append(PeerResult(str(node), matches, seconds))
    return results


def report(
    title: str, db: derigraph.Database, peer: Sequence[PeerResult], clock: Clock, alone: bool
) -> None:
    def seconds(work: Callable[[], object], repeats: int = 1) -> float:
        return median(timed_by(clock, work)[0] for _ in range(repeats))

    def first_page(pattern: str) -> object:
        return db.query(pattern).page()

    ratios, with_hits = [], []
    for pattern, matches, theirs in peer:
        if alone:
            array_cache._slots.clear()
        ours, found = timed_by(clock, partial(db.count, pattern))
        assert found == matches, (pattern, found, matches)
        ratios.append(theirs / ours)
        if matches:
            with_hits.append((pattern, theirs / ours))

    def page_by_count(pattern: str) -> float:
        return seconds(partial(first_page, pattern), 3) / seconds(partial(db.count, pattern), 3)

    by_four, by_one = (
        seconds(partial(db.group, FOUR_CHILDREN, [f"{node}.pos" for node in nodes]), 3)
        for nodes in ("abcd", "a")
    )
    figures = {
        f"times as fast as the matcher, geometric mean of {len(ratios)}": geometric_mean(ratios),
        f"the same for the {len(with_hits)} with hits": geometric_mean(r for _, r in with_hits),
        "the worst pattern": min(ratios),
        "the first pattern, which opens the store": ratios[0],
        "the second": ratios[1],
        "first page ÷ count, random patterns": median(page_by_count(p) for p, _ in with_hits[:9]),
        "first page ÷ count, the worst of three broad patterns": max(map(page_by_count, BROAD)),
        "four named children by all four tags ÷ by one": by_four / by_one,
    }
    print(f"\n| {title} | |\n|---|--:|")
    print("\n".join(f"| {name} | {figure:.2f} |" for name, figure in figures.items()), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[101, 102, 103])
    parser.add_argument("--only", choices=["embedded", "neo4j"])
    parser.add_argument("--cpu", action="store_true", help="CPU time; for the embedded engine only")
    parser.add_argument("--no-arrays", action="store_true", help="as past the bound on memory")
    parser.add_argument("--alone", action="store_true", help="forget the arrays before each query")
    options = parser.parse_args()
    if options.no_arrays:
        array_cache.FEWEST_LEXEMES = sys.maxsize
    warnings.simplefilter("ignore", derigraph.DerigraphWarning)
    clock = time.process_time if options.cpu else time.perf_counter
    peer = run_peer(options.seeds, clock)

    def measure(title: str, location: str | Path, password: str | None = None) -> None:
        with derigraph.open(location, password=password) as db:
            db.load(SOURCE, "ru")
        with derigraph.open(location, password=password, timeout=600) as db:
            report(title, db, peer, clock, options.alone)

    with tempfile.TemporaryDirectory() as scratch:
        if options.only != "neo4j":
            measure("Embedded", Path(scratch, "embedded"))
        if options.only != "embedded" and not options.cpu:
            with LocalNeo4j(Path(scratch, "neo4j"), gigabytes=4) as server:
                measure("Neo4j", server.address, server.password)


if __name__ == "__main__":
    main()
