import httpx
import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from derigraph.formats.annotations import read_annotations
from derigraph.harmonise.annotation.review import Review
from derigraph.service.annotation import create_annotation_app
from support.networks import candidates_of, invented_families
from support.web import serving

SCHEMA = schemathesis.openapi.from_dict(create_annotation_app(None, None).openapi())
OPERATIONS = [result.ok() for result in SCHEMA.get_all_operations()]
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
# Random values hardly ever name a family, so each request is sent again with these.
WORKING = {"id": 0, "kept": [False, True, False, True], "revision": None}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return tmp_path_factory.mktemp("annotating") / "labels.json"


@pytest.fixture(scope="module")
def address(saved):
    review = Review(candidates_of(invented_families(12)), saved)
    with serving(create_annotation_app(review, saved)) as found:
        yield found


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda operation: operation.label)
@settings(max_examples=6)
@given(data=st.data())
def test_no_request_breaks_the_service_or_the_file(address, saved, operation, data):
    case = data.draw(operation.as_strategy())
    case.call_and_validate(base_url=address, checks=CHECKS)
    for parameters in (case.query, case.body, case.path_parameters):
        if isinstance(parameters, dict):
            parameters.update({name: WORKING[name] for name in WORKING.keys() & parameters})
    case.call_and_validate(base_url=address, checks=CHECKS)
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
