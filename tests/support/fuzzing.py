"""Sending a service the requests that its own description allows."""

import pytest
import schemathesis
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

_CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


def for_each_operation(app):
    """A decorator that runs a test with each of the application's routes as ``operation``."""
    schema = schemathesis.openapi.from_dict(app.openapi())
    operations = [result.ok() for result in schema.get_all_operations()]
    return pytest.mark.parametrize("operation", operations, ids=lambda each: each.label)


def send_and_check(case, address, working):
    """Random values hardly ever name anything, so the request is sent again with ``working``."""
    case.call_and_validate(base_url=address, checks=_CHECKS)
    for parameters in (case.query, case.body, case.path_parameters):
        if isinstance(parameters, dict):
            parameters.update({name: working[name] for name in working.keys() & parameters})
    case.call_and_validate(base_url=address, checks=_CHECKS)
