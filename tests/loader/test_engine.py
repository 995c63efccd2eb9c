"""Ladybug on the machines that users have: with little address space, or without its libraries."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import derigraph
from derigraph.loader.embedded import engine
from support.stores import add

COMMAND = [sys.executable, "-c", "from derigraph.cli import main; main()"]


def store_of(folder, resources):
    """A store with copies of one resource, which is quicker than loading each."""
    with derigraph.open(folder) as db:
        add(db, "words", "teach VERB\n  teacher NOUN")
    (home,) = (folder / "resources").iterdir()
    manifest = json.loads((folder / "manifest.json").read_text())
    (entry,) = manifest["resources"]
    for number in range(1, resources):
        shutil.copytree(home, home.with_name(f"{number:012x}"), copy_function=os.link)
        record = entry["record"] | {"metadata": {"name": f"words{number}"}}
        manifest["resources"].append(entry | {"generation": number, "record": record})
    (folder / "manifest.json").write_text(json.dumps(manifest))
    return folder


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_300_resources_within_4_gb_of_address_space(tmp_path):
    query = [*COMMAND, "query", '"t.a.h" []', "--count", "--timeout", "400", "--db"]
    limited = ["sh", "-c", 'ulimit -v 4194304 && exec "$@"', "sh", *query, store_of(tmp_path, 300)]
    done = subprocess.run(limited, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("300\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_arrow_reserves_nothing_of_a_limited_address_space():
    script = "import derigraph, pyarrow; print(pyarrow.default_memory_pool().backend_name)"
    limited = ["sh", "-c", 'ulimit -v 4194304 && exec "$@"', "sh", sys.executable, "-c", script]
    assert subprocess.run(limited, capture_output=True, text=True).stdout == "system\n"


def test_queries_take_turns_when_there_is_room_for_one_open_file(tmp_path, monkeypatch):
    monkeypatch.setattr(engine, "_MOST_OPEN", 1)
    with derigraph.open(store_of(tmp_path, 3)) as db, ThreadPoolExecutor(4) as pool:
        assert list(pool.map(db.count, ["teach teacher"] * 4)) == [3] * 4
        assert len(engine._open_files.files) <= 1


def test_an_engine_that_cannot_be_loaded_is_named_with_the_cure(tmp_path):
    (tmp_path / "ladybug.py").write_text("raise RuntimeError('Could not find lbug C API')")
    done = subprocess.run(
        [*COMMAND, "list", "--db", tmp_path / "store"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert done.stderr.startswith("error: cannot load Ladybug, the embedded database: Could not")
    assert "pip install ladybug==0.18.3" in done.stderr
