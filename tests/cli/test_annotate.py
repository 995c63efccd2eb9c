import shutil

import pytest

from support.command import derigraph
from support.data import real


@pytest.fixture
def published(tmp_path, monkeypatch):
    """A published file. The command returns where it would start to serve."""
    monkeypatch.setattr("derigraph.service.server.run", lambda *_: None)
    return shutil.copyfile(real("annotations/et-EstWordNet.json"), tmp_path / "et.json")


def test_an_annotation_file_is_continued_in_place(published):
    before = published.read_bytes()
    outcome = derigraph("annotate", published, "-o", published)
    assert (outcome.status, "of which 28 are confirmed" in outcome.err) == (0, True)
    assert published.read_bytes() == before


def test_labels_that_a_new_file_would_leave_behind_are_pointed_out(published):
    outcome = derigraph("annotate", published, "-o", published.with_name("new.json"))
    assert f"To continue them, give -o {published}" in outcome.err
