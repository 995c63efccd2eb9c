"""A database that was opened before a fork, as in a notebook that uses multiprocessing."""

import multiprocessing
import pickle
import sys

import pytest

import derigraph
from support.stores import add


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_query(tmp_path):
    with derigraph.open(tmp_path / "store", timeout=20) as db:
        add(db, "words", "teach VERB\n  teacher NOUN\n  teaching NOUN")
        assert db.count("[]") == 3
        child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(db.count("[]")))
        child.start()
        child.join()
    assert child.exitcode == 3


def test_a_query_error_can_reach_the_parent(tmp_path):
    with pytest.raises(derigraph.QueryError) as caught:
        derigraph.open(tmp_path).count("[pos=")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
