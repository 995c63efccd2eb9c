import os

import pytest
from hypothesis import HealthCheck, settings

from local_neo4j import LocalNeo4j, obstacle
from support.data import unavailable
from support.stores import ENGINES, empty_store

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

# Whatever store the developer has chosen, no test may reach it.
for name in ("DERIGRAPH_DB", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE"):
    os.environ.pop(name, None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the Neo4j tests in one worker, so that one server is enough.

    The manual's long examples go first, so that no worker is left to run them alone at the end.
    """
    items.sort(key=lambda item: item.path.name != "test_docs.py")
    for item in items:
        parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
        if "neo4j_server" in item.fixturenames or any(str(p) == "neo4j" for p in parameters):
            item.add_marker(pytest.mark.xdist_group("neo4j"))


@pytest.fixture(scope="session")
def neo4j_server(tmp_path_factory):
    """A real Neo4j, with its login in the environment."""
    if reason := obstacle():
        unavailable(reason)
    with (
        LocalNeo4j(tmp_path_factory.mktemp("neo4j"), quick_start=True) as server,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setenv("NEO4J_PASSWORD", server.password)
        yield server


@pytest.fixture(params=ENGINES)
def store(request, tmp_path_factory):
    """The location of an empty store, on each engine in turn."""
    yield from empty_store(request, tmp_path_factory)


@pytest.fixture(scope="module", params=ENGINES)
def module_store(request, tmp_path_factory):
    """The same for a whole module, which must then not use ``store`` as well."""
    yield from empty_store(request, tmp_path_factory)
