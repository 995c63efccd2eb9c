import httpx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph.formats.annotations import read_annotations
from derigraph.harmonise.annotation.review import Review
from derigraph.service.annotation import create_annotation_app
from support.fuzzing import for_each_operation, send_and_check
from support.networks import candidates_of, invented_families
from support.web import serving

WORKING = {"id": 0, "kept": [False, True, False, True], "revision": None}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return tmp_path_factory.mktemp("annotating") / "labels.json"


@pytest.fixture(scope="module")
def address(saved):
    review = Review(candidates_of(invented_families(12)), saved)
    with serving(create_annotation_app(review, saved)) as found:
        yield found


@pytest.mark.slow
@for_each_operation(create_annotation_app(None, None))
@settings(max_examples=6)
@given(data=st.data())
def test_no_request_breaks_the_service_or_the_file(address, saved, operation, data):
    send_and_check(data.draw(operation.as_strategy()), address, WORKING)
    if saved.exists():
        read_annotations(saved)


def test_a_client_that_names_no_order_or_revision_still_draws_a_sample(tmp_path):
    path = tmp_path / "labels.json"
    app = create_annotation_app(Review(candidates_of(invented_families(12)), path), path)
    with serving(app) as address, httpx.Client(base_url=address, trust_env=False) as client:
        assert client.get("/api/estimate").json()["rows"] == []
        first = client.get("/api/queue?order=random&seed=3").json()["families"][0]["id"]
        sheet = client.put(f"/api/queue/{first}", json={"kept": [False] * 4, "confirm": True})
        assert sheet.json()["drawn"]
        assert client.delete(f"/api/queue/{first}?revision=old").status_code == 409
        queue = client.get("/api/queue").json()
        assert (queue["order"], queue["seed"], queue["families"][0]["id"]) == ("random", 3, first)
