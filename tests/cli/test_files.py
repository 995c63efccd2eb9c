"""The commands validate and fetch. Downloads come from a server that the test starts."""

import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from derigraph.formats.fetch.catalogue import read_catalogue
from support.command import derigraph
from support.resources import SAMPLES, saved

DATA = SAMPLES["morphynet"].read_bytes() * 50
CHECKSUM = f'sha256 = "{hashlib.sha256(DATA).hexdigest()}"'


def test_validate_passes_a_tidy_file():
    assert derigraph("validate", "--strict", SAMPLES["uder"]) == (0, "", "errors: 0; warnings: 0\n")


def test_validate_lists_every_problem_of_ten_columns(tmp_path):
    text = (
        "0.0\ta\ta\tN\t\t\t0.1\tType=Derivation\t\t{}\n"
        "0.1\tb\tb\tN\t\t\t0.0\tType=Derivation\t\tnote\n"
        "0.2\ttoo\tfew\tcolumns\n"
        "1.0\tc\tc\tQ\t\t\t7.7\t\t\t{}\n"
        '1.0\td\td\tN\t\t\t\t\t\t{"other_parents": "8.8"}\n'
    )
    outcome = derigraph("validate", saved(tmp_path, text), "--output", "json")
    assert [(each["line"], each["check"]) for each in json.loads(outcome.out)] == [
        (1, "E105"), (2, "W302"), (3, "E102"), (4, "E104"), (4, "W210"), (5, "E103"), (5, "W204"),
    ]  # fmt: skip
    assert (outcome.status, outcome.err.splitlines()[-1]) == (1, "errors: 4; warnings: 3")


def test_warnings_fail_only_when_strict(tmp_path):
    path = saved(tmp_path, "base,derived\na,a\na,b\n\na,b\nb,a\n")
    outcome = derigraph("validate", path)
    assert outcome.out.splitlines() == [
        f"{path}:2: W201 relations from a word to itself: 'a' → 'a'",
        f"{path}:5: W202 repeated relations: 'a' → 'b'",
        f"{path}:6: W203 pairs related in both directions: 'b' → 'a'",
    ]
    assert (outcome.status, derigraph("validate", path, "--strict").status) == (0, 1)


def test_validate_takes_the_reading_options_and_goes_on_after_a_missing_file(tmp_path):
    outcome = derigraph("validate", tmp_path / "absent", saved(tmp_path, "a|a"), "--delimiter", "|",
                        "--columns", "base,derived")  # fmt: skip
    assert (outcome.status, "E101" in outcome.out, "W201" in outcome.out) == (1, True, True)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, start = self.server, 0
        server.ranges.append(self.headers["Range"])
        if self.path != "/hun.tsv":
            self.send_error(404)
            return
        if self.headers["Range"] and self.headers["If-Range"] == server.tag:
            start = int(self.headers["Range"][6:-1])
        self.send_response(206 if start else 200)
        self.send_header("Content-Range", f"bytes {start}-{len(server.data) - 1}/*")
        self.send_header("Content-Length", str(len(server.data) - start))
        self.send_header("ETag", server.tag)
        self.end_headers()
        self.wfile.write(server.data[start : server.stop])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as started:
        started.data, started.tag, started.stop, started.ranges = DATA, '"1"', None, []

        def fetch(extra="", path="hun.tsv", name="sample"):
            url = f"http://127.0.0.1:{started.server_port}/{path}"
            text = f'[resources.sample]\nurl = "{url}"\nlicence = "CC0"\n{extra}'
            catalogue = saved(tmp_path, text, "catalogue.toml")
            return derigraph("fetch", name, "-o", tmp_path / "got", "--catalogue", catalogue)

        started.fetch, started.target = fetch, tmp_path / "got" / "hun.tsv"
        threading.Thread(target=started.serve_forever, args=[0.01], daemon=True).start()
        yield started
        started.shutdown()


def test_fetch_shows_the_licence_checks_the_file_and_gets_it_once(server):
    for _ in range(2):
        outcome = server.fetch(CHECKSUM)
        assert (outcome.status, outcome.out) == (0, f"{server.target}\n")
        assert "Licence: CC0\nIts checksum is right." in outcome.err
    assert (server.target.read_bytes(), server.ranges) == (DATA, [None])


@pytest.mark.parametrize(("tag", "data"), [('"1"', DATA), ('"2"', DATA[::-1])], ids=["same", "new"])
def test_a_broken_download_resumes_unless_the_file_has_changed(server, tag, data):
    server.stop = 1000
    outcome = server.fetch()
    assert (outcome.status, server.target.exists(), "to resume" in outcome.err) == (1, False, True)
    server.stop, server.tag, server.data = None, tag, data
    assert server.fetch().status == 0
    assert (server.target.read_bytes(), server.ranges) == (data, [None, "bytes=1000-"])
    assert list(server.target.parent.iterdir()) == [server.target]


def test_a_wrong_checksum_leaves_nothing(server):
    server.data = DATA + b"x"
    outcome = server.fetch(CHECKSUM)
    assert (outcome.status, "SHA-256" in outcome.err) == (1, True)
    assert not list(server.target.parent.iterdir())


def test_fetch_never_replaces_a_file(server):
    saved(server.target.parent, "mine", server.target.name)
    assert (server.fetch(CHECKSUM).status, server.target.read_text()) == (1, "mine")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"path": "gone.tsv"}, "the server answered 404"),
        ({"name": "sampel"}, "the catalogue has no 'sampel'\nTry sample."),
        ({"extra": 'file = "../outside"'}, "not a plain name"),
        ({"extra": "sha = 1"}, "unknown key 'sha'"),
        ({"extra": "["}, "cannot read the catalogue"),
    ],
)
def test_fetch_says_what_went_wrong(server, arguments, message):
    outcome = server.fetch(**arguments)
    assert (outcome.status, message in outcome.err) == (1, True)


def test_fetch_with_no_name_lists_the_catalogue(monkeypatch):
    monkeypatch.delenv("DERIGRAPH_CATALOGUE", raising=False)
    names = [line.split()[0] for line in derigraph("fetch").out.splitlines()[1:]]
    assert (names[0], names) == ("uder", list(read_catalogue()))
