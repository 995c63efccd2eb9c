"""Every surface says how much of a count rests on guessed edges."""

import hashlib
import json

import httpx
import pytest

import derigraph as library
from derigraph.model.provenance import percent
from derigraph.service import create_app
from support.command import derigraph
from support.stores import add
from support.web import serving

FAMILIES = "family_id,lemma,pos\n1,read,VERB\n1,reader,NOUN\n1,readable,ADJ\n"
MIXED = """
teach VERB
  teacher NOUN
  teaching NOUN | relation=Origin=manual
  reteach VERB | relation=Origin=model
  teachable ADJ | relation=Origin=rule
"""


def outline(guessed, edges, origin="model"):
    marks = [f" | relation=Origin={origin}"] * guessed + [""] * (edges - guessed)
    return "a VERB\n" + "".join(f"  a{at} NOUN{mark}\n" for at, mark in enumerate(marks))


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    with library.open(tmp_path_factory.mktemp("origins") / "store") as database:
        add(database, "mixed", MIXED)
        add(database, "few", outline(1, 21))
        add(database, "induced", outline(1, 20, "rule"))
        yield database


def test_a_warning_starts_at_five_per_cent(db):
    assert db.provenance().guessed == {"induced": 0.05, "mixed": 0.5}
    assert db.provenance("few").warning is None
    assert "estimate" not in db.provenance("induced").warning
    with pytest.warns(library.DerigraphWarning, match="a model or rules .*50% in mixed.*estimate"):
        db.count("[] []", "mixed")


def test_the_advised_test_keeps_the_edges_that_were_not_guessed(db):
    advised = next(word for word in db.provenance().warning.split() if word.startswith("["))
    found = db.query(f"{advised} <- []", "mixed")
    assert [hit.lexeme.lemma for hit in found] == ["teacher", "teaching"]


@pytest.mark.parametrize(
    "command", ["counts", "query []", "query [] --count", "query [] --by pos", "shapes"]
)
def test_commands_warn_once_on_standard_error(db, command):
    warned = derigraph(*command.split(), "--db", db.location)
    assert warned.err.count("guessed by") == 1
    assert "guessed" not in warned.out
    assert "guessed" not in derigraph(*command.split(), "--db", db.location, "-r", "few").err


@pytest.mark.parametrize("command", ["counts", "query []", "query [] --by pos", "shapes"])
def test_json_and_latex_carry_the_warning(db, command):
    def printed(format):
        return derigraph(*command.split(), "--db", db.location, "--output", format).out

    assert "50% in mixed" in str(json.loads(printed("json")))
    assert r"50\% in mixed" in printed("latex").partition(r"\end{tabular}")[2]
    assert "guessed" not in printed("tsv")


@pytest.fixture(scope="module")
def site(db):
    with serving(create_app(db)) as address:
        yield address


@pytest.mark.parametrize("path", ["query?q=[]", "counts?q=[]", "groups?q=[]&by=pos", "shapes?"])
def test_routes_carry_the_warning(db, site, path):
    def answer(resource):
        found = httpx.get(f"{site}api/{path}&resource={resource}", trust_env=False).json()
        return found[0] if isinstance(found, list) else found

    assert answer("mixed")["guessed"] == {"mixed": 0.5}
    assert answer("mixed")["warning"] == db.provenance("mixed").warning
    assert not answer("few").get("warning")


def test_list_and_stats_give_the_shares(db, tmp_path):
    assert "source 95%, model 5%" in derigraph("list", "--db", db.location).out
    db.export("mixed", tmp_path / "mixed.tsv")
    for name in ("mixed", tmp_path / "mixed.tsv"):
        (row,) = json.loads(derigraph("stats", name, "--db", db.location, "--output", "json").out)
        shares = [row[f"{origin}_share"] for origin in ("source", "manual", "model", "rule")]
        assert shares == [0.25] * 4


def test_the_methods_sentence_survives_copy_and_export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lists.csv").write_bytes(FAMILIES.encode())
    assert "100% from the model" in derigraph("load", "lists.csv").err
    derigraph("copy", "derigraph.db", "copy.db")
    derigraph("export", "lists", "-o", "lists.jsonl")
    cited = derigraph("counts", "--cite", "--db", "copy.db").err
    method = f"Derigraph {library.__version__}, method default, ε = "
    assert method in cited
    assert f"lists.csv (SHA-256 {hashlib.sha256(FAMILIES.encode()).hexdigest()})" in cited
    assert method in (tmp_path / "lists.jsonl").read_text(encoding="utf-8")


def test_a_share_is_never_rounded_to_none_or_all():
    assert [percent(x) for x in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]
