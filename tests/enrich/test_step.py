import pytest

import derigraph
from derigraph.enrich.step import with_edges, with_inferred
from derigraph.model.forest import NotAForestError
from derigraph.model.network import Relation
from support.stores import forest

WORDS = forest("""
teach VERB
  teacher NOUN
teachable X | misc={"was_in_family_with": "2.0", "inferred": "by me"}
  unteachable ADJ
teachability NOUN | misc={"was_in_family_with": "1.0"}
""")


def test_an_added_edge_is_marked_and_joins_two_families(store):
    linked = with_edges(WORDS, [Relation(0, 2, {"Score": ("0.9",)})])
    with derigraph.open(store) as db:
        db.add(linked, derigraph.Metadata("linked"))
        assert db.count("[family_size=5]") == 5
        assert db.count("[size=4]") == 4
        marked = '[rel/Evidence="inferred" rel/Origin="rule" rel/Score>0.8 parent/lemma="teach"]'
        assert db.count(marked) == 1


def test_no_edge_is_replaced_and_no_cycle_is_made():
    with pytest.raises(ValueError, match="has a base already"):
        with_edges(WORDS, [Relation(2, 1)])
    with pytest.raises(NotAForestError, match="cycle"):
        with_edges(WORDS, [Relation(1, 2), Relation(3, 0)])


def test_added_values_are_marked_and_the_sources_own_notes_stay():
    row = with_inferred(with_inferred(WORDS, "pos", {2: "ADJ"}), "zipf", {2: 2.5}).rows[2]
    assert (row.pos, row.lexeme().misc) == (
        "ADJ",
        {
            "inferred": ["pos", "zipf"],
            "zipf": 2.5,
            "original_inferred": "by me",
            "was_in_family_with": "2.0",
        },
    )
