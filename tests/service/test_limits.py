import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import httpx
import pytest

import derigraph
from derigraph import Results, StoreUnavailableError, Table
from derigraph.service import Settings, create_app
from support.stores import add
from support.web import serving

PATIENCE = 60


class Stalling:
    """The real store, except that the pattern ``slow`` waits until it is let go or cancelled."""

    def __init__(self, db):
        self._db = db
        self.entered, self.released = threading.Semaphore(0), threading.Event()
        self.cancels = []

    def __getattr__(self, name):
        return getattr(self._db, name)

    def within(self, timeout, cancel):
        limited = Stalling(None)
        vars(limited).update(vars(self), _db=self._db.within(timeout, cancel), _cancel=cancel)
        return limited

    def query(self, pattern, *arguments, **options):
        if pattern == "slow":
            self.cancels.append(self._cancel)
            self.entered.release()
            self.released.wait(PATIENCE)
        return self._db.query(pattern, *arguments, **options)


@contextmanager
def service(db, **settings):
    with (
        serving(create_app(db, Settings(**settings))) as address,
        httpx.Client(base_url=address, timeout=PATIENCE, trust_env=False) as client,
    ):
        yield client


@pytest.mark.slow
def test_slow_queries_block_no_other_until_the_service_is_full(db):
    store, most = Stalling(db), Settings().max_requests
    with service(store) as client, ThreadPoolExecutor(most) as pool:

        def stall():
            answer = pool.submit(client.get, "/api/query?q=slow")
            assert store.entered.acquire(timeout=PATIENCE)
            return answer

        stalled = [stall() for _ in range(most - 1)]
        assert client.get("/api/query?q=teacher").json()["total"] == 2
        stalled.append(stall())
        refused = client.get("/api/query?q=teacher")
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "1")
        assert "busy" in refused.json()["error"]
        assert client.get("/health").status_code == client.get("/").status_code == 200
        store.released.set()
        assert {answer.result().status_code for answer in stalled} == {200}
        assert client.get("/api/query?q=teacher").json()["total"] == 2


def test_a_query_is_cancelled_when_its_client_leaves(db):
    store = Stalling(db)
    with service(store) as client:
        client.get("/health")
        with pytest.raises(httpx.ReadTimeout):
            client.get("/api/query?q=slow", timeout=0.3)
        assert store.entered.acquire(timeout=PATIENCE)
        assert store.cancels[0].wait(PATIENCE)
        store.released.set()


def test_a_query_that_runs_out_of_time_gives_no_count(db):
    with service(db, timeout=1e-9) as client:
        response = client.get("/api/query?q=[]")
        assert (response.status_code, list(response.json())) == (504, ["error"])
        assert client.get("/api/query/export?q=teach").status_code == 200


def test_a_download_that_fails_midway_does_not_look_whole(db, monkeypatch):
    def rows():
        yield from ([at] for at in range(5000))
        raise StoreUnavailableError("gone")

    monkeypatch.setattr(Results, "as_table", lambda *_: Table(["number"], rows()))
    with service(db) as client, pytest.raises(httpx.RemoteProtocolError):
        client.get("/api/query/export?q=[]")


def test_a_large_body_is_refused(db):
    with service(db, max_body=100) as client:
        assert client.post("/api/query", json={"q": "x" * 80}).status_code == 200
        assert client.post("/api/query", json={"q": "x" * 100}).status_code == 413


@pytest.mark.parametrize("sent", ["", "/tools/derigraph"], ids=["stripped", "kept"])
def test_a_proxy_may_strip_the_prefix_or_keep_it(db, sent):
    with service(db, root_path="tools/derigraph/") as client:
        assert client.get(f"{sent}/api/query?q=teacher").json()["total"] == 2
        assert client.get(f"{sent}/page/main.js").status_code == 200
        assert client.get(f"{sent}/").status_code == 200
        assert client.get(f"{sent}/openapi.json").json()["servers"] == [{"url": "/tools/derigraph"}]


def test_the_time_limit_covers_all_the_steps_of_a_request(db, monkeypatch):
    page = Results.page

    def late(results, *arguments):
        time.sleep(0.6)
        return page(results, *arguments)

    monkeypatch.setattr(Results, "page", late)
    with service(db, timeout=0.5) as client:
        assert client.get("/api/query?q=teacher").status_code == 504


def test_no_answer_tells_visitors_where_the_store_is(tmp_path, caplog):
    with derigraph.open(tmp_path / "secret") as store, service(store) as client:
        empty = client.get("/api/query?q=a")
        add(store, "tiny", "a")
        (tmp_path / "secret" / "manifest.json").write_text("{")
        damaged = [client.get(path) for path in ("/api/query?q=a", "/health")]
    assert [answer.status_code for answer in (empty, *damaged)] == [404, 503, 503]
    assert not any("secret" in answer.text for answer in (empty, *damaged))
    assert "secret" in caplog.text


@pytest.mark.parametrize(
    ("public_hosts", "host", "status"),
    [
        ("", "other.example", 403),
        ("", "127.0.0.1.other.example:8000", 403),
        ("", "localhost:9000", 200),
        ("", "[::1]:8000", 200),
        ("words.example, other.example", "Other.Example:443", 200),
        ("words.example", "other.example", 403),
    ],
)
def test_only_a_known_host_is_answered(db, public_hosts, host, status):
    with service(db, public_hosts=public_hosts) as client:
        for path in ("/", "/api/query/export?q=[]"):
            assert client.get(path, headers={"Host": host}).status_code == status
