"""Each shape of table in the manual is read as the manual says."""

import re

import pytest

from support.command import derigraph
from support.data import ROOT
from support.resources import saved

MANUAL = (ROOT / "docs/how-to/own-files.md").read_text("utf-8")
SHAPES = re.findall(r"^\| [^|]+ \| (`.*<br>.*`) \| (.*) \|$", MANUAL, re.MULTILINE)
assert len(SHAPES) > 10


@pytest.mark.parametrize(("table", "reading"), SHAPES)
def test_a_shape_is_read_as_documented(table, reading, tmp_path):
    shown = derigraph("validate", saved(tmp_path, table.replace("`", "").replace("<br>", "\n"))).err
    assert re.findall(r"^  (.* → .*)$", shown, re.MULTILINE) == reading.split("; ")


def test_the_reading_is_shown_as_documented(tmp_path, monkeypatch):
    table, shown = re.search(
        r'"dictionary.csv"\n(.*?)```.*?```text\n(.*?)```', MANUAL, re.S
    ).groups()
    monkeypatch.chdir(tmp_path)
    assert shown in derigraph("validate", saved(tmp_path, table, "dictionary.csv").name).err
