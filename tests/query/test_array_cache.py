"""When a resource's arrays are read, and that they never answer for another version of it."""

import pytest

import derigraph
from derigraph.execution.arrays import cache as array_cache
from support.stores import add

COSTLY = '[] [lemma=".*er"]'


@pytest.fixture(autouse=True)
def no_arrays(monkeypatch):
    monkeypatch.setattr(array_cache, "_slots", {})
    monkeypatch.setattr(array_cache, "FEWEST_LEXEMES", 0)


@pytest.fixture
def db(tmp_path):
    with derigraph.open(tmp_path / "store") as database:
        add(database, "en", "teach VERB\n  teacher NOUN")
        yield database


def kept():
    return sum(slot.arrays is not None for slot in array_cache._slots.values())


def test_they_are_read_at_the_second_costly_query(db):
    for pattern, read in [(COSTLY, 0), ('[pos="VERB"] []', 0), ("teach", 0), (COSTLY, 1)]:
        assert (db.count(pattern), kept()) == (1, read)


@pytest.mark.parametrize(
    ("pattern", "read_on_neo4j"),
    [
        (COSTLY, 1),
        ('teach ->> [lemma=".*er"]', 1),
        (r'teach [lemma="\w+er"]', 1),
        ('teach [lemma=".*er"]', 0),
        ('[lemma="teache.*"]', 0),
        ("[children=0]", 0),
    ],
)
def test_a_first_query_reads_them_only_if_that_is_quicker(store, pattern, read_on_neo4j):
    with derigraph.open(store) as db:
        add(db, "en", "teach VERB\n  teacher NOUN")
        assert (db.count(pattern), kept()) == (1, read_on_neo4j if "://" in store else 0)


def test_a_replaced_resource_is_answered_anew(db):
    assert [db.count(COSTLY) for _ in range(2)] == [1, 1]
    add(db, "en", "teach VERB\n  teaching NOUN")
    assert [db.count(COSTLY) for _ in range(3)] == [0, 0, 0]


def test_resources_past_the_bound_on_memory_go_without(db, monkeypatch):
    monkeypatch.setattr(array_cache, "_MOST_LEXEMES", 3)
    add(db, "more", "bake VERB\n  baker NOUN")
    assert [db.count(COSTLY) for _ in range(3)] == [2, 2, 2]
    assert kept() == 1
