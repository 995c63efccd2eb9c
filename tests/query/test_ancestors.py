"""``<<-``, distances, and the groups and witnesses of named nodes, on trees read at a glance."""

import pytest

import derigraph
from derigraph import DerigraphError
from support.stores import add

WORDS = """
schneiden VERB
  Schneider NOUN
    Schneiderin NOUN
    schneidern VERB
      Schneiderei NOUN
  Schnitt NOUN
Haus NOUN
"""


@pytest.fixture(scope="module")
def db(module_store):
    with derigraph.open(module_store) as database:
        add(database, "de", WORDS)
        add(database, "wide", "hub VERB\n" + " a NOUN\n b ADJ\n" * 400 + " c ADV\n")
        yield database


def groups(db, pattern, by, resource="de"):
    return {group.values: group.matches for group in db.group(pattern, by, resource).rows}


def test_derivatives_by_their_distance_from_a_base(db):
    expected = {("schneiden", 1): 2, ("schneiden", 2): 2, ("schneiden", 3): 1}
    assert groups(db, '[] <<- b:[lemma="schneiden"]', ["b.lemma", "b.distance"]) == expected
    assert groups(db, '[] <<- b:[lemma="schneiden"]', ["b", "distance"]) == expected
    assert groups(db, 'schneiden ->> d:[pos="VERB"]', "d.distance") == {(2,): 1}


def test_the_witness_is_the_nearest_ancestor(db):
    (hit,) = db.query('Schneiderei <<- b:[pos="VERB"]', "de")
    assert hit.named["b"].lemma == "schneidern"


@pytest.mark.parametrize("pattern", ["[] <<- []", "[](<<- a:[], ->> b:[])"])
def test_a_distance_must_say_whose_it_is(db, pattern):
    with pytest.raises(DerigraphError, match="which node's distance"):
        db.group(pattern, "distance")


def test_grouping_by_named_siblings_tries_their_values_and_not_their_placements(db):
    found = groups(db, "[](a:[], b:[], c:[], d:[])", ["a.pos", "b.pos", "c.pos", "d.pos"], "wide")
    # The one adverb can be any of the four, or none.
    assert len(found) == 2**4 + 4 * 2**3
    assert set(found.values()) == {1}
