"""Feed damaged copies of the sample files to every reader, and what they give to every writer.

Each run must end in a result or a clear error, and soon. Usage: fuzzing.py [SECONDS] [SEED]
"""

import gzip
import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from collections import Counter
from pathlib import Path

import xlsxwriter
from measure import ROOT

from derigraph.formats import ReadOptions, read, validate, write, write_edges
from derigraph.formats.detection.registry import FORMATS
from derigraph.formats.writing import WRITERS
from derigraph.model.errors import DerigraphError
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata

SLOW_SECONDS = 2
PIECES = [
    *(bytes([byte]) for byte in b"\t\n\r @\"'()<>[]{}\\/_:;,#%&|=+*-.0\0\xe9\xff"),
    *(text.encode() for text in ("\ufeff", "İ", "²", "\u2028", "\\ud800", "&#0;", "1e999", "NULL")),
]


def seeds(folder: Path) -> dict[str, bytes]:
    """The samples, the manual's tables, each export, and a workbook, a zip and a gzip file."""
    samples = sorted(ROOT.glob("tests/formats/samples/*"))
    found = {path.stem: path.read_bytes() for path in samples}
    for page in ("how-to/own-files.md", "reference/formats.md"):
        manual = (ROOT / "docs" / page).read_text("utf-8")
        tables = re.findall(r'```[ct]sv title="(.*?)"\n(.*?)```', manual, re.DOTALL)
        found |= {name: text.encode() for name, text in tables}
        shapes = re.findall(r"^\| ([^|]+) \| (`.*<br>.*`) \|", manual, re.MULTILINE)
        found |= {
            name: rows.replace("`", "").replace("<br>", "\n").encode() for name, rows in shapes
        }
    forest = read([ROOT / "tests/formats/samples/uder.tsv"]).content
    for name in ("jsonl", "parquet", "graphml"):
        write(forest, folder / name, name, metadata=Metadata("sample", licence="CC0"))
        found[name] = (folder / name).read_bytes()
    book, archive = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(book) as workbook:
        sheet = workbook.add_worksheet()
        for at, line in enumerate(found["edges"].decode().splitlines()):
            sheet.write_row(at, 0, line.split(","))
    with zipfile.ZipFile(archive, "w") as packed:
        packed.writestr("words", found["edges"])
    packings = {"xlsx": book.getvalue(), "zip": archive.getvalue()}
    return found | packings | {"gzip": gzip.compress(found["edges"])}


def damage(data: bytes, others: list[bytes], dice: random.Random) -> bytes:
    """Cut, insert, splice, and now and then repeat a piece many times, to find slow patterns."""
    for _ in range(dice.randint(1, 5)):
        at, other = dice.randint(0, len(data)), dice.choice([data, data, *dice.sample(others, 1)])
        start = dice.randint(0, len(other))
        piece = dice.choice([b"", dice.choice(PIECES), other[start : start + dice.randint(1, 40)]])
        times = 60_000 // (len(piece) + 1) if dice.random() < 0.02 else 1
        data = data[:at] + piece * times + data[at + dice.choice([0, 0, 1, 3, 20]) :]
    return data


def attempt(path: Path, options: ReadOptions) -> str:
    """Validate, read and write one file."""
    validate(path, options)
    try:
        content = read([path], options).content
    except DerigraphError:
        return "refused"
    output = path.with_name("output")
    if isinstance(content, Forest):
        for name in reversed(WRITERS):
            write(content, output, name)
        if len(read([output], ReadOptions(format="uder")).content.rows) != len(content):
            raise AssertionError("rows were lost in writing")
        if refused := [
            each
            for each in validate(output, ReadOptions(format="uder"))
            if each.check.code.startswith("W3")
        ]:
            raise AssertionError(f"the official reader would refuse the export: {refused[0]}")
    else:
        write_edges(content, output)
    return "read"


def main(seconds: float = 60, seed: float = 1) -> None:
    """Run for a time, and keep each file that fails."""
    warnings.simplefilter("ignore")
    path = Path(tempfile.mkdtemp(prefix="fuzzing-"), "input")
    dice, samples, outcomes = random.Random(seed), seeds(path.parent), Counter[str]()
    formats, end = [each.name for each in FORMATS], time.process_time() + seconds
    while (start := time.process_time()) < end:
        name = dice.choice([*samples, "uder", "uder", "edges", "edges"])
        path.write_bytes(damage(samples[name], list(samples.values()), dice))
        forced = dice.choice([None, None, name if name in formats else None, dice.choice(formats)])
        try:
            outcome = attempt(path, ReadOptions(format=forced))
        except Exception:
            outcome = "crashed"
            traceback.print_exc(limit=-2)
        outcome = "slow" if time.process_time() - start > SLOW_SECONDS else outcome
        outcomes[outcome] += 1
        if outcome in ("crashed", "slow"):
            kept = path.rename(path.with_name(f"{outcome}-{outcomes[outcome]}"))
            print(f"{kept} (from {name}, --format {forced})", file=sys.stderr)
    for outcome in ("read", "refused", "crashed", "slow"):
        print(f"{outcome:8} {outcomes[outcome]:7,}")
    sys.exit(bool(outcomes["crashed"] or outcomes["slow"]))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
