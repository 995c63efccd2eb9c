"""What all commands share: their place in --help, and the meaning of --output."""

import io
import pkgutil
import re
import subprocess
import sys
from importlib import import_module

import pytest
from python_calamine import CalamineWorkbook

from derigraph import cli
from derigraph.cli.commands import SECTIONS, commands_of
from support.command import derigraph

EDGES = "base,base_pos,derived,derived_pos\nread,VERB,reader,NOUN\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text(EDGES)
    return tmp_path


def test_every_command_that_a_module_defines_is_listed():
    modules = [each.name for each in pkgutil.iter_modules(cli.__path__)]
    defining = [m for m in modules if hasattr(import_module(f"derigraph.cli.{m}"), "commands")]
    defined = {name for module in defining for name in commands_of(module)}
    nested = {name for m in defining for group in commands_of(m).values() for name in inner(group)}
    listed = {name for section in SECTIONS.values() for name in section}
    assert listed <= defined
    assert defined - nested - listed == set()


def inner(command):
    return getattr(command, "commands", ())


def test_help_has_sections_and_whole_summaries():
    text = derigraph("--help").out
    assert re.findall(r"(?m)^(\w+):$", text) == [
        "Options", "Start", "Query", "Study", "Enrich", "Store", "Files", "Harmonise", "Induce",
    ]  # fmt: skip
    for listing in (text, derigraph("induced", "--help").out, derigraph("rules", "--help").out):
        assert "..." not in listing.partition("\n")[2]


def test_a_command_imports_no_other_command():
    script = (
        "import sys; from derigraph.cli import main; sys.argv = ['derigraph', 'list', '-h']\n"
        "try: main()\nfinally: print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    loaded = set(done.stdout.split())
    assert "derigraph.cli.stores" in loaded
    assert not loaded & {
        "derigraph.cli.harmonise",
        "derigraph.studies.word_lists",
        "derigraph.formats",
        "numpy",
        "pyarrow",
    }


@pytest.mark.parametrize(
    "arguments",
    [
        "harmonise edges.csv -o a.tsv -o b.tsv",
        "load edges.csv --name a --name=b",
        "load edges.csv --columns base=1 --columns derived=2",
        "query [] --sort lemma --sort size",
        "induced sizes edges.csv --output csv --output tsv",
    ],
)
def test_an_option_that_takes_one_value_is_not_given_two(folder, arguments):
    outcome = derigraph(*arguments.split())
    assert outcome.status == 1
    assert "is given 2 times" in outcome.err
    assert [path.name for path in folder.iterdir()] == ["edges.csv"]


def test_python_runs_the_package_as_the_command():
    done = subprocess.run([sys.executable, "-m", "derigraph", "--version"], capture_output=True)
    assert done.stdout.startswith(b"derigraph 0.")


def test_a_table_can_be_piped_as_a_workbook(folder):
    derigraph("load", "edges.csv")
    script = "from derigraph.cli import main; main()"
    command = [sys.executable, "-c", script, "counts", "[]", "--output", "xlsx"]
    book = CalamineWorkbook.from_filelike(io.BytesIO(subprocess.check_output(command)))
    assert book.get_sheet_by_index(0).to_python() == [["resource", "[]"], ["edges", 2]]
