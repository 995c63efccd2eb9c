"""One store, used in turn by this code and by other releases, each in a process of its own."""

import subprocess
import sys

import pytest

import derigraph
from derigraph.formats import write
from derigraph.loader.derivation import deriving_files
from support.releases import edited_release, first_release, run
from support.stores import add, forest

# The first release takes "PFX,SFX" for one value, and keeps the dash of the suffix.
WORDS = """
teach VERB | misc={"was_in_family_with": "1.0"}
  teacher NOUN | relation=Process=PFX,SFX&Suffix=\u2013er
taught ADJ | misc={"was_in_family_with": "0.0"}
"""
CORRECTED = '[suffix=="er" rel/Process=="SFX" length=7 family_size=3]'
UNCHANGED = '[]([pos="NOUN"], -[edge="family"]-> [])'


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return first_release(tmp_path_factory.mktemp("first"))


@pytest.fixture
def words(tmp_path):
    write(forest(WORDS), tmp_path / "words.tsv")
    return tmp_path / "words.tsv"


def count(release, pattern, store):
    status, out, err = run(release, "query", pattern, "--count", "--db", store)
    assert status == 0, err
    return int(out), err


def test_the_first_release_and_this_one_can_share_a_store(first, store, words):
    with derigraph.open(store) as db:
        add(db, "ours", WORDS, method="by lot")
        assert run(first, "load", words, "--db", store).status == 0
        assert db.count(CORRECTED) == 2
        assert count(first, UNCHANGED, store) == (2, "")
        assert run(first, "drop", "words", "--db", store).status == 0
        assert db.upgrade() == []
        assert (db.count(CORRECTED), db.resources()[0].method) == (1, "by lot")


def test_an_index_that_the_first_release_rebuilt_is_not_trusted(first, tmp_path):
    with derigraph.open(tmp_path) as db:
        add(db, "ours", WORDS, method="by lot")
        assert db.count(CORRECTED) == 1
        next(tmp_path.rglob("graph.lbug")).unlink()
        assert "rebuilding" in count(first, UNCHANGED, tmp_path)[1]
        assert (db.count(CORRECTED), db.resources()[0].method) == (1, "by lot")


@pytest.mark.skipif(sys.platform != "linux", reason="needs permissions that bind")
def test_a_store_that_cannot_be_written(first, words, tmp_path):
    store = tmp_path / "store"
    assert run(first, "load", words, "--db", store).status == 0
    for path in (store, *store.rglob("*")):
        path.chmod(0o555)
    total, warning = count(None, UNCHANGED.replace("[]", "[height=1 descendants=1]", 1), store)
    assert (total, "Permission denied" in warning) == (1, True)
    refused = run(None, "query", CORRECTED, "--count", "--db", store)
    assert (refused.status, refused.out) == (1, "")
    assert refused.err.endswith(f"run: derigraph upgrade --db {store}\n")
    for path in (store, *store.rglob("*")):
        path.chmod(0o755)
    with derigraph.open(store) as db:
        assert db.count(CORRECTED) == 1


def test_one_row_adds_an_attribute_and_no_version_needs_raising(tmp_path):
    row = '_derived("initial", "first letter", lambda words: words.each(lambda x: x[0], "lemma")),'
    table = "\nATTRIBUTES: Final = ("
    edited = edited_release(tmp_path, ("query/language/attributes.py", table, table + row))
    with derigraph.open(tmp_path / "store") as db:
        add(db, "words", WORDS)
        assert count(edited, '[initial="t"]', db.location)[0] == 3


def test_the_digest_covers_every_file_that_deriving_uses():
    script = """
import sys, threading
from derigraph import Metadata
from derigraph.loader.tables import tabulation
from derigraph.model.forest import Forest, Row
rows = [Row(id, "", "a" + id, "", "", "", parent, "", "", "") for id, parent in ("1_", "21")]
used = set()
for module in (sys, threading):
    module.setprofile(lambda frame, *_: used.add(frame.f_globals.get("__name__")))
tabulation.tabulate(Forest.from_rows(rows), Metadata("x"))
print(*used)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    used = {name for name in done.stdout.decode().split() if name.startswith("derigraph.")}
    files = (name.removesuffix(".py").removesuffix("/__init__") for name in deriving_files())
    assert "derigraph.loader.tables.facts" in used
    assert "enrich/affixes/suffix_model.json" in deriving_files()
    assert used <= {f"derigraph.{name.replace('/', '.')}" for name in files}
