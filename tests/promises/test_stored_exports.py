"""Every export of a release comes back with its trees, origins and attached values."""

from pathlib import Path

import pytest

from derigraph.formats.writers.records import records
from support.resources import content

STORED = Path(__file__).with_name("stored")


def by_lemma(path):
    """The records, with each id replaced by its word's lemma."""
    found = list(records(content(path)))
    text = repr(sorted(found, key=lambda record: record["lemma"]))
    for record in found:
        text = text.replace(repr(record["id"]), record["lemma"])
    return text


@pytest.mark.parametrize(
    "sample", sorted(STORED.glob("exports-*/*")), ids=lambda path: f"{path.parent.name}-{path.name}"
)
def test_an_export(sample):
    found = {record["lemma"]: record for record in records(content(sample))}
    assert found["teachers"]["relation"]["Origin"] == ["manual"]
    assert found["truly"]["relation"]["Origin"] == ["model"]
    assert found["teach"]["misc"] == {"attached": {"code": "a", "frequency": 12}}
    assert (found["untrue"]["parent"], found["untrue"]["split_from"]) == (None, found["true"]["id"])
    assert by_lemma(sample) == by_lemma(STORED / "exports-1" / "words.tsv")
