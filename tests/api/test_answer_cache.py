"""A diff is worked out once, one at a time, and stops when nobody waits for it."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import derigraph
from derigraph.studies import diff
from support.stores import add


@pytest.fixture
def db(tmp_path):
    with derigraph.open(tmp_path) as database:
        for name in "abc":
            add(database, name, f"teach VERB\n  teacher NOUN\n  {name} NOUN")
        yield database


def test_every_page_and_visitor_shares_one_diff(db, monkeypatch):
    runs, alignment = [], diff.Alignment
    monkeypatch.setattr(diff, "Alignment", lambda *given: runs.append(1) or alignment(*given))
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda other: db.within(60).diff("a", other), "bcbcbc"))
    assert [len(each.rows) for each in found] == [2] * 6
    assert len(runs) == 2
    add(db, "b", "teach VERB\n  teacher NOUN\n  a NOUN")
    assert db.diff("a", "b").rows == ()


def test_a_cancelled_diff_stops_and_lets_the_next_one_run(db, monkeypatch):
    cancel, rows = threading.Event(), diff._rows

    def endless(*given):
        cancel.set()
        while True:
            yield from rows(*given)

    with monkeypatch.context() as patched:
        patched.setattr(diff, "_rows", endless)
        with pytest.raises(derigraph.QueryInterruptedError):
            db.within(60, cancel).diff("a", "b")
    assert len(db.within(30).diff("a", "b").rows) == 2
