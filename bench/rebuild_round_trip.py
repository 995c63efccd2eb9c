"""Harmonise each large real resource, write it, read it back and rebuild the original.

The smaller resources make the same trip in tests/harmonise/test_rebuilding.py.
"""

import sys
import tempfile
from pathlib import Path

from measure import DATA, ROOT, print_rows

from derigraph import formats
from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.model.forest import Forest
from derigraph.output.cells import Cell

sys.path.append(str(ROOT / "tests"))
sys.path.append(str(ROOT / "tools" / "training"))
from real_data import network

from support.round_trip import contents, round_trip

PATTERNS = ("derivbase-ru", "morphynet/*.tsv", "wiktiwf/*.tsv", "annotations/*.json")


def main() -> None:
    trees = formats.read([DATA / "derinet-ru/DeriNetRU-0.5.zip"]).content
    assert isinstance(trees, Forest)
    names = [str(path.relative_to(DATA)) for each in PATTERNS for path in sorted(DATA.glob(each))]
    rows: list[list[Cell]] = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in ["derinet-ru", *names]:
            original = rebuild(trees) if name == "derinet-ru" else network(name)
            rebuilt = round_trip(original, Path(scratch, "trees.tsv"))
            before, after = contents(original), contents(rebuilt)
            lost = ", ".join(part for part in before if before[part] != after[part])
            rows.append([name, len(rebuilt.lexemes), len(rebuilt.relations), lost or "nothing"])
    print_rows(["resource", "lexemes", "relations", "differs in"], rows)
    sys.exit(any(row[-1] != "nothing" for row in rows))


if __name__ == "__main__":
    main()
