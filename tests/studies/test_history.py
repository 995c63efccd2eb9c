"""A resource keeps each step that the user took, with the checksum of its file."""

import hashlib

import httpx
import pytest

import derigraph
from derigraph.service import create_app
from support.command import derigraph as run
from support.web import serving

FILES = {
    "words.csv": "base,derived\nteach,teacher\nteach,teaching\n",
    "affixes.txt": "-er\n",
    "labels.json": "[]",
    "counts.csv": "lemma,frequency,age\nteacher,7,4\n",
    "fixes.csv": "base,derived\nteacher,teaching\n",
}


def named(file):
    return f"{file} (SHA-256 {hashlib.sha256(FILES[file].encode()).hexdigest()})"


STEPS = [
    f"affixes: {named('affixes.txt')}",
    f"annotations: {named('labels.json')}",
    f"attach: frequency, age from {named('counts.csv')}",
    f"patch: {named('fixes.csv')}",
]


def work_on(db, folder):
    for name, text in FILES.items():
        (folder / name).write_bytes(text.encode())
    db.load(
        folder / "words.csv", affixes=folder / "affixes.txt", annotations=folder / "labels.json"
    )
    db.attach("words", folder / "counts.csv")
    db.patch("words", folder / "fixes.csv")


def test_the_history_has_each_step_and_survives_a_copy(db, tmp_path):
    work_on(db, tmp_path)
    with derigraph.open(tmp_path / "copy") as other:
        db.copy(other)
        assert other.resources()[0].history.splitlines() == STEPS


@pytest.mark.parametrize("ending", ["tsv", "csv", "jsonl", "parquet", "graphml"])
def test_the_history_survives_an_export(embedded, tmp_path, ending):
    work_on(embedded, tmp_path)
    embedded.export("words", tmp_path / f"out.{ending}")
    (loaded,) = embedded.load(tmp_path / f"out.{ending}")
    assert loaded.history.splitlines() == STEPS


def test_cite_and_the_route_tell_the_history(embedded, tmp_path):
    work_on(embedded, tmp_path)
    assert "; ".join(STEPS) in run("counts", "--cite", "--db", embedded.location).err
    with serving(create_app(embedded)) as site:
        (methods,) = httpx.get(f"{site}api/provenance", trust_env=False).json()["methods"]
    assert "; ".join(STEPS) in methods
    assert str(tmp_path) not in methods
