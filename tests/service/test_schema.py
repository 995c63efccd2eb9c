import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import derigraph
from derigraph.service import Settings, create_app
from support.fuzzing import for_each_operation, send_and_check

WORKING = {
    "q": "[] []", "resource": "alpha", "id": "0.1", "by": "pos", "name": "alpha",
    "measure": "tokens", "group": '{"pos": "VERB"}', "first": "alpha", "second": "beta",
}  # fmt: skip


@pytest.mark.slow
@for_each_operation(create_app(derigraph.open("never-read.db"), Settings()))
@settings(max_examples=8)
@given(data=st.data())
def test_no_request_breaks_the_service_or_its_description(site, operation, data):
    send_and_check(data.draw(operation.as_strategy()), site, WORKING)
