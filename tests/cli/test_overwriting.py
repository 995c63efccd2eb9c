"""No command writes over its input, or over a file that a resource was made from."""

from pathlib import Path

import pytest

from support.command import derigraph

WORDS = "base,derived\nteach,teacher\nteach,teaching\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dir").mkdir()
    for name in ("w.csv", "other.csv", "dir/d.csv"):
        Path(name).write_text(f"{WORDS}teach,{Path(name).stem}teach\n", encoding="utf-8")
    Path("counts.csv").write_text("lemma,frequency\nteach,3\n", encoding="utf-8")


def succeed(*commands):
    for command in commands:
        done = derigraph(*command.split())
        assert done.status == 0, done.err


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refused(command):
    before = files()
    done = derigraph(*command.split())
    assert (done.status, files()) == (1, before)
    assert "Write to another file" in done.err


def test_a_source_is_safe_from_every_command():
    succeed("load w.csv other.csv", "attach w counts.csv")
    Path("chart.svg").symlink_to("w.csv")
    for command in [
        "export w -o w.csv",
        "export other -o w.csv",
        "export w -o counts.csv",
        "export w --family teach --format svg -o w.csv",
        "counts --chart chart.svg",
        "harmonise other.csv -o w.csv",
        "harmonise other.csv --save-model w.csv",
        "learn-rules other.csv -o w.csv",
        "induce other.csv --rules de -o w.csv",
        "harmonise other.csv --save-model derigraph.db/manifest.json",
    ]:
        refused(command)


def test_a_source_is_known_when_it_is_edited_or_renamed():
    succeed("load w.csv")
    Path("w.csv").rename("renamed.csv")
    Path("w.csv").write_text(WORDS, encoding="utf-8")
    refused("export w -o renamed.csv")
    refused("export w -o w.csv")


@pytest.mark.parametrize(
    "command",
    ["harmonise", "rebuild", "learn-rules", "annotate", "induce --rules de", "induced sample"],
)
def test_a_file_in_a_folder_is_an_input(command):
    refused(f"{command} dir -o dir/d.csv")


def test_a_file_knows_its_source_without_a_store():
    succeed("harmonise w.csv -o trees.tsv")
    refused("rebuild trees.tsv -o w.csv")


def test_a_source_keeps_its_credit_file():
    succeed("harmonise w.csv -o trees.tsv", "load trees.tsv")
    refused("export trees --format jsonl -o trees.tsv.credit.json")
    Path("trees.tsv").rename("trees.tsv.gz")
    refused("export trees -o trees.tsv")


@pytest.mark.parametrize("ending", ["tsv", "csv", "jsonl", "parquet", "graphml"])
def test_an_export_is_renewed_until_it_becomes_a_source(ending):
    succeed("load w.csv", f"export w -o x.{ending}", f"load x.{ending}")
    # These have the source's name, and in ten columns its very bytes.
    succeed(*[f"export x -o {name}.{ending}" for name in ("dir/x", "copy")] * 2)
    refused(f"export x -o x.{ending}")


@pytest.mark.parametrize("command", ["harmonise", "induce --rules de"])
def test_a_command_is_run_again_after_its_output_is_loaded(command):
    succeed(f"{command} w.csv -o out.tsv", "load out.tsv", f"{command} w.csv -o out.tsv")
