import pytest

import derigraph


@pytest.fixture
def db(store):
    """An empty store on each engine in turn."""
    with derigraph.open(store) as database:
        yield database


@pytest.fixture
def embedded(tmp_path):
    """An empty embedded store, for what does not depend on the engine."""
    with derigraph.open(tmp_path / "store") as database:
        yield database


@pytest.fixture
def saved(tmp_path):
    """Saves text as a file, and gives its path."""

    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save
