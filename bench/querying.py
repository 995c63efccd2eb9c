"""Counting on about 3 million lexemes, against a Python loop, NumPy and hand-written Cypher.

The data is DeriNet.RU, loaded under nine names. Every timed query has its count checked.
"""

import argparse
import gc
import statistics
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import neo4j
import numpy as np
from measure import DERIGRAPH, ROOT, run_process, timed
from query_peers import BEYOND_STORED_COUNTS, SOURCE, SUITE, Word, expected_counts, read_lexicon

import derigraph
from derigraph.formats import read
from derigraph.model.network import Network, Relation, SourceLexeme

sys.path.append(str(ROOT / "tools"))
from local_neo4j import LocalNeo4j

THREE_CHILDREN = SUITE[2].pattern
SIBLINGS = {
    THREE_CHILDREN: ("VERB", None, 3),
    SUITE[3].pattern: ("VERB", "NOUN", 3),
    SUITE[4].pattern: ("VERB", "ADJ", 2),
    SUITE[6].pattern: ("NOUN", "ADJ", 2),
}


def milliseconds(count: Callable[[], int], expected: int, repeats: int = 9) -> float:
    """The median of ``repeats`` calls, after one that is not timed."""

    def checked() -> None:
        assert (found := count()) == expected, (found, expected)

    checked()
    return 1000 * timed(checked, repeats)[0]


def row(name: str, ours: float, theirs: float) -> float:
    print(f"| {name} | {ours:.1f} | {theirs:.1f} | {theirs / ours:.2f} |", flush=True)
    return theirs / ours


def heading(title: str, peer: str) -> None:
    print(f"\n| {title} | Derigraph, ms | {peer}, ms | Times as fast |\n|---|--:|--:|--:|")


def fill(db: derigraph.Database, copies: int) -> None:
    forest = read([SOURCE]).content
    seconds, _ = timed(
        lambda: [db.add(forest, derigraph.Metadata(f"ru{n}")) for n in range(copies)]
    )
    print(f"\nLoaded {db.count('[]'):,} lexemes in {seconds:.0f} s.")


def against_loops(db: derigraph.Database, lexicon: list[Word], right: dict[str, int]) -> None:
    for title, queries in (("Embedded", SUITE), ("Beyond stored counts", BEYOND_STORED_COUNTS)):
        heading(title, "Python loop")
        ratios = []
        for name, pattern, loop in queries:
            count = right.get(pattern) or loop(lexicon)
            ours = milliseconds(partial(db.count, pattern), count)
            ratios.append(row(name, ours, milliseconds(partial(loop, lexicon), count, 3)))
        print(f"| **geometric mean** | | | **{statistics.geometric_mean(ratios):.1f}** |")


def against_numpy(db: derigraph.Database, lexicon: list[Word], count: int) -> None:
    tags = {"NOUN": 1, "ADJ": 2, "VERB": 3, "ADV": 4}
    pos = np.array([tags[word.pos] for word in lexicon], dtype=np.int64)
    children = np.array([len(word.children) for word in lexicon], dtype=np.int64)
    heading("Embedded", "NumPy")
    ours = milliseconds(partial(db.count, THREE_CHILDREN), count, 31)
    for name, (a, b) in {
        "64-bit columns, as in the store": (pos, children),
        "8-bit and 32-bit columns": (pos.astype(np.int8), children.astype(np.int32)),
    }.items():
        floor = milliseconds(lambda a=a, b=b: int(np.count_nonzero((a == 3) & (b >= 3))), count, 31)
        row(name, ours, floor)


def whole_processes(store: str, tenth: str, count: int, copies: int) -> None:
    def process(location: str) -> int:
        command = [DERIGRAPH, "query", THREE_CHILDREN, "--count", "--db", location]
        return int(run_process(command).output)

    heading("A whole process", "On one copy")
    ours = milliseconds(partial(process, store), count, 5)
    row("query --count", ours, milliseconds(partial(process, tenth), count // copies, 5))


def wide_word(db: derigraph.Database) -> None:
    lexemes = [SourceLexeme(f"w{n}", "NOUN") for n in range(864)]
    db.add(Network(lexemes, [Relation(0, n) for n in range(1, 864)]), derigraph.Metadata("wide"))
    heading("863 children", "Look-up")
    look_up = milliseconds(partial(db.count, "w0", "wide"), 1, 101)
    for name, first, child in (("[]([] × 12)", "[]", "[]"), ("w0(N × 12)", "w0", '[pos="NOUN"]')):
        pattern = f"{first}({','.join([child] * 12)})"
        row(name, milliseconds(partial(db.count, pattern, "wide"), 1, 101), look_up)


def obvious_cypher(pos: str, child_pos: str | None, siblings: int) -> str:
    child = f" {{pos: '{child_pos}'}}" if child_pos else ""
    paths = ", ".join(f"(n)-[:DERIVES]->(c{n}{child})" for n in range(siblings))
    return f"MATCH (n:Lexeme {{pos: '{pos}'}}), {paths} RETURN count(DISTINCT n)"


def on_neo4j(home: Path, copies: int, right: dict[str, int]) -> None:
    with (
        LocalNeo4j(home, gigabytes=4) as server,
        derigraph.open(server.address, password=server.password, timeout=600) as db,
        neo4j.GraphDatabase.driver(server.address, auth=("neo4j", server.password)) as driver,
    ):
        fill(db, copies)
        heading("Neo4j", "Hand-written Cypher")
        ratios = []
        for name, pattern, _ in (query for query in SUITE if query.pattern in SIBLINGS):
            text, count = obvious_cypher(*SIBLINGS[pattern]), right[pattern]
            theirs = milliseconds(lambda q=text: driver.execute_query(q).records[0][0], count, 3)
            ratios.append(row(name, milliseconds(partial(db.count, pattern), count), theirs))
        print(f"| **geometric mean** | | | **{statistics.geometric_mean(ratios):.1f}** |")
        print("\n| Neo4j, the rest of the suite | Derigraph, ms |\n|---|--:|")
        for name, pattern, _ in (query for query in SUITE if query.pattern not in SIBLINGS):
            print(f"| {name} | {milliseconds(partial(db.count, pattern), right[pattern], 3):.0f} |")
        wide_word(db)


def embedded(scratch: Path, copies: int, right: dict[str, int]) -> None:
    with derigraph.open(scratch / "all") as db, derigraph.open(scratch / "tenth") as tenth:
        fill(db, copies)
        db.copy(tenth, "ru0")
        whole_processes(db.location, tenth.location, right[THREE_CHILDREN], copies)
        lexicon = read_lexicon(copies)
        # Neither side should pay for the collector's walks over three million objects.
        gc.freeze()
        against_loops(db, lexicon, right)
        against_numpy(db, lexicon, right[THREE_CHILDREN])
        wide_word(db)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=9)
    parser.add_argument("--only", choices=["embedded", "neo4j"])
    options = parser.parse_args()
    right = {pattern: options.copies * count for pattern, count in expected_counts().items()}
    with tempfile.TemporaryDirectory() as scratch:
        for name, measure in (("embedded", embedded), ("neo4j", on_neo4j)):
            if options.only in (None, name):
                measure(Path(scratch, name), options.copies, right)


if __name__ == "__main__":
    main()
