"""The Neo4j store. One node lists the current generations; changing that list is the commit.

Every statement names a label that starts with ``Derigraph``, so nothing else is ever touched.
"""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from derigraph.loader.neo4j.change import Change, Steps
from derigraph.loader.neo4j.graph import Neo4jGraph
from derigraph.loader.neo4j.schema import current_graphs
from derigraph.loader.neo4j.server import Server
from derigraph.loader.store import Graph, Store, no_such_resource, refuse_taken_name
from derigraph.model.schema import ResourceInfo

if TYPE_CHECKING:
    from derigraph.loader.tables.tabulation import Tables


class Neo4jStore(Store):
    """All resources share one graph, in which each version has a ``generation`` of its own."""

    dialect = Neo4jGraph.dialect
    is_server = True

    def __init__(self, address: str, username: str | None, password: str | None) -> None:
        self._server = Server(address, username, password)
        super().__init__(address)

    def graphs(self) -> dict[str, Graph]:
        return self._server.transact(partial(current_graphs, self._server))

    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        change = Change(self._server)

        def steps() -> Steps:
            for tables in resources:
                refuse_taken_name(tables.info.name, change.generations, change.loaded, replace)
                yield from change.load(tables)

        return change.apply(steps())

    def drop(self, name: str) -> None:
        change = Change(self._server)

        def steps() -> Steps:
            if change.generations.pop(name, None) is None:
                raise no_such_resource(name, change.generations)
            yield

        # A wrong name must not create the store.
        self.graph(name)
        change.apply(steps())

    def close(self) -> None:
        self._server.close()

    def _rebuild(self, graph: Graph) -> list[ResourceInfo]:
        change = Change(self._server)

        def steps() -> Steps:
            for tables in self._derived_again(graph):
                yield from change.load(tables, is_upgrade=True)

        return change.apply(steps())
