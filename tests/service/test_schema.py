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

from derigraph.service import Settings, create_app

SCHEMA = schemathesis.openapi.from_dict(create_app(None, Settings()).openapi())
OPERATIONS = [result.ok() for result in SCHEMA.get_all_operations()]
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
# Random text is hardly ever a pattern or a name, so each request is sent again with these.
WORKING = {
    "q": "[] []", "resource": "alpha", "id": "0.1", "by": "pos", "name": "alpha",
    "measure": "tokens", "group": '{"pos": "VERB"}', "first": "alpha", "second": "beta",
}  # fmt: skip


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda operation: operation.label)
@settings(max_examples=8)
@given(data=st.data())
def test_no_request_breaks_the_service_or_its_description(site, operation, data):
    case = data.draw(operation.as_strategy())
    case.call_and_validate(base_url=site, checks=CHECKS)
    for parameters in (case.query, case.body, case.path_parameters):
        if isinstance(parameters, dict):
            parameters.update({name: WORKING[name] for name in WORKING.keys() & parameters})
    case.call_and_validate(base_url=site, checks=CHECKS)
