"""A connection to Neo4j that drops is made again, and nothing is written twice."""

import os
import threading
import time
from types import SimpleNamespace

import neo4j
import pytest

import derigraph
from derigraph import QueryInterruptedError, StoreError, StoreUnavailableError
from derigraph.loader.budget import Budget
from derigraph.loader.neo4j import batches, server
from support.proxy import COMMIT, CuttingProxy
from support.stores import add

NEW = "new VERB\n  newer NOUN\n  newest NOUN"
LEXEMES, EDGES, SWITCH = b"CREATE (n)", b"MATCH (base:", b"SET s.generations = $"


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    """NEW then has two batches of lexemes, an edge within one, and an edge between them."""
    monkeypatch.setattr(batches, "LEXEMES_AT_ONCE", 2)


@pytest.fixture
def cypher(neo4j_server):
    login = ("neo4j", os.environ["NEO4J_PASSWORD"])
    with neo4j.GraphDatabase.driver(neo4j_server.address, auth=login) as driver:
        yield lambda text: driver.execute_query(text).records[0].values()


@pytest.fixture
def direct(neo4j_server):
    with derigraph.open(neo4j_server.address) as db:
        add(db, "words", "old")
        yield db
        for info in db.resources():
            db.drop(info.name)


@pytest.fixture
def proxy(neo4j_server):
    with CuttingProxy(neo4j_server.port) as cutting:
        yield cutting


def test_a_query_is_asked_again(direct, proxy):
    proxy.cut_at(b"RETURN count(*)", delivered=True)
    with derigraph.open(proxy.address) as db:
        assert (db.count("old"), proxy.cuts) == (1, 1)


@pytest.mark.parametrize(
    "statement",
    [b"MERGE (r:Derigraph", LEXEMES, EDGES, b"CREATE (:DerigraphArrays", SWITCH, b"DELETE n"],
)
@pytest.mark.parametrize("committed", [False, True])
def test_a_load_goes_on_and_writes_nothing_twice(direct, proxy, cypher, statement, committed):
    proxy.cut_at(statement, COMMIT, delivered=committed, everyone=True)
    with derigraph.open(proxy.address) as db:
        add(db, "words", NEW)
    assert (proxy.cuts, direct.count("new []")) == (1, 1)
    patterns = (
        "(:DerigraphResource)",
        "(:DerigraphLexeme)",
        "(:DerigraphLexeme)-->()",
        "(:DerigraphArrays)",
    )
    assert cypher(f"RETURN {', '.join(f'COUNT {{ {each} }}' for each in patterns)}") == [1, 3, 2, 1]


@pytest.fixture
def clock(monkeypatch):
    """The time as the retries see it: ``sleep`` moves it on without waiting."""
    skipped = []
    clock = SimpleNamespace(sleep=skipped.append, monotonic=lambda: time.monotonic() + sum(skipped))
    monkeypatch.setattr(server, "time", clock)
    return clock


def test_a_long_load_goes_on_after_each_of_several_outages(direct, proxy, clock, monkeypatch):
    def slowly(tables):
        for batch in lexeme_batches(tables):
            clock.sleep(16)
            proxy.cut_at(b"RETURN 1")
            yield batch

    lexeme_batches = batches.lexeme_batches
    monkeypatch.setattr(batches, "lexeme_batches", slowly)
    monkeypatch.setattr("derigraph.loader.neo4j.writer._LANES", 1)
    with derigraph.open(proxy.address) as db:
        add(db, "words", NEW)
    assert (proxy.cuts, direct.count("new []")) == (2, 1)


def test_a_long_query_is_asked_again_after_each_outage(direct, proxy, clock):
    def later_again():
        clock.sleep(16)
        proxy.cut_at(b"RETURN count(*)", then=lambda: clock.sleep(16))

    proxy.cut_at(b"RETURN count(*)", then=later_again)
    with derigraph.open(proxy.address) as db:
        assert (db.count("old"), proxy.cuts) == (1, 2)


def test_an_export_waits_for_the_server_longer_than_a_query(direct, proxy, clock):
    def go_away():
        proxy.refusals = 8

    with derigraph.open(proxy.address) as db:
        proxy.cut_at(b"n.line", everyone=True, then=go_away)
        assert (len(db.forest("words")), proxy.refusals) == (1, 0)
        proxy.cut_at(b"RETURN count(*)", everyone=True, then=go_away)
        with pytest.raises(StoreUnavailableError):
            db.count("old")


def test_a_load_that_breaks_every_connection_ends(direct, proxy, clock, monkeypatch):
    def again():
        proxy.cut_at(SWITCH, then=again)

    monkeypatch.setattr(server, "IN_A_CHANGE", server.Patience(seconds=2, outages=3))
    again()
    with derigraph.open(proxy.address) as db, pytest.raises(StoreUnavailableError):
        add(db, "words", NEW)
    assert direct.count("old") == 1


def test_a_drop_whose_confirmation_is_lost_succeeds(direct, proxy):
    proxy.cut_at(SWITCH, COMMIT, delivered=True)
    with derigraph.open(proxy.address) as db:
        db.drop("words")
    assert (proxy.cuts, direct.resources()) == (1, [])


@pytest.mark.parametrize("statement", [LEXEMES, EDGES, SWITCH])
@pytest.mark.parametrize("other", ["loads", "only sweeps"])
def test_a_writer_that_was_overtaken_changes_nothing(direct, proxy, cypher, statement, other):
    def overtake():
        add(direct, "more", "word") if other == "loads" else direct._store.put([], replace=False)

    proxy.cut_at(statement, everyone=True, then=overtake)
    with derigraph.open(proxy.address) as db, pytest.raises(StoreError, match="another writer"):
        add(db, "words", NEW)
    words = 2 if other == "loads" else 1
    assert (direct.count("old"), direct.count("[]")) == (1, words)
    assert cypher("RETURN COUNT { (:DerigraphLexeme) }") == [words]


def test_cancelling_through_a_routing_address_reaches_the_member(direct, neo4j_server, cypher):
    endless = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)"
    running = (
        "SHOW TRANSACTIONS YIELD currentQuery AS text, status "
        "WHERE text ENDS WITH 'sum(a % b)' AND status = 'Running' RETURN count(*)"
    )
    cancel = threading.Event()

    def cancel_once_running():
        while cypher(running) == [0]:
            cancel.wait(0.05)
        cancel.set()

    with derigraph.open(neo4j_server.address.replace("bolt", "neo4j")) as db:
        graph, budget = db._store.graph("words"), Budget(60, cancel)
        threading.Thread(target=cancel_once_running, daemon=True).start()
        with pytest.raises(QueryInterruptedError, match="cancelled"):
            budget.run(lambda: graph.rows(endless, {}, budget))
        assert any(cypher(running) == [0] or threading.Event().wait(0.1) for _ in range(200))
        assert db._store._server._members() == [neo4j_server.address]
