"""The manual is true: its examples run, its links lead somewhere, and its tables are complete.

A page's blocks run in order in a scratch folder. One with ``title="name"`` is saved under that
name; a ``console`` block has commands after ``$`` and their output; ``pycon`` is a doctest.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import derigraph
from derigraph.query import ATTRIBUTES, EDGE_KEYS, LIMITS, OPERATORS
from derigraph.query.advice import parse
from support.data import DATA, ROOT, real

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def run_console(block):
    if "$DERIGRAPH_DATA" in block:
        real("README.md")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "DERIGRAPH_DATA": str(DATA)}
    for command, expected in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block):
        done = subprocess.run(
            ["bash", "-c", command], env=environment, capture_output=True, encoding="utf-8"
        )
        assert "error:" not in done.stderr, f"{command}\n{done.stderr}"
        assert done.returncode == 0 or expected, f"{command}\n{done.stderr}"
        matches = doctest.OutputChecker().check_output(expected, done.stdout, LOOSELY)
        assert matches, f"{command}\n{done.stdout}"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(console|pycon)", text_of(p))], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, block in BLOCK.findall(text_of(page)):
        if title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            outcome = doctest.DocTestRunner(optionflags=LOOSELY).run(example, clear_globs=False)
            assert not outcome.failed
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", BLOCK.sub("", text_of(page)))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", text_of(target))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_query_language_is_documented_whole():
    page = text_of("reference/queries.md")
    names = [each.name + "KEY" * each.name.endswith("/") for each in ATTRIBUTES]
    for name in (*names, *EDGE_KEYS, *(operator.symbol for operator in OPERATORS)):
        assert f"`{name}`" in page
    for limit in LIMITS:
        assert f"{limit.most:,} {limit.of}" in page
    examples = re.findall(r"(?m)^\| `(\[.*?)` \|", page)
    assert len(examples) > 10
    for example in examples:
        parse(example.replace(r"\|", "|"))


def test_the_library_is_documented_whole():
    methods = [name for name in vars(derigraph.Database) if not name.startswith("_")]
    page = text_of("reference/library.md")
    assert [
        name for name in (*derigraph.__all__, *methods) if not re.search(rf"[`.]{name}\b", page)
    ] == []
