"""One version of a resource in Neo4j: the lexemes with one ``generation``."""

import secrets
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final

from derigraph.loader.budget import Budget
from derigraph.loader.neo4j.server import Server, Transaction, run
from derigraph.loader.records import ResourceRecord
from derigraph.loader.store import Graph, Parameters
from derigraph.model.errors import ResourceChangedError, StoreError, StoreUnavailableError
from derigraph.model.forest import Forest, Row
from derigraph.output.progress import progress
from derigraph.query.cypher.neo4j import Neo4jCypher

if TYPE_CHECKING:
    import pyarrow as pa

BATCH: Final = 10_000

_IS_CURRENT: Final = "MATCH (s:DerigraphStore) WHERE $generation IN s.generations RETURN 1"
_ARRAYS: Final = "MATCH (a:DerigraphArrays {generation: $generation}) RETURN a.first, a.content"
_LINES: Final = """
MATCH (n:DerigraphLexeme) WHERE n.generation = $generation AND $start <= n.key < $stop
RETURN collect([n.row, n.line, n.before])
"""


class Neo4jGraph(Graph):
    """After each statement it checks that its version is current, and so was not half deleted."""

    dialect = Neo4jCypher
    has_packed_arrays = True

    def __init__(
        self, server: Server, generation: int, record: ResourceRecord, ending: str
    ) -> None:
        super().__init__(server.address, generation, record)
        self._server, self._ending = server, ending

    def rows(self, cypher: str, parameters: Parameters, budget: Budget) -> Sequence[Sequence[Any]]:
        tag, own = secrets.token_hex(8), {"generation": self.generation}
        # The server's own limit is for a client that dies; ours comes first and has the message.
        seconds = None if budget.remaining is None else min(budget.remaining + 1, 1e9)

        def read(transaction: Transaction) -> list[list[Any]]:
            budget.check()
            rows = run(transaction, cypher, {**parameters, **own})
            check_current(transaction)
            return rows

        def check_current(transaction: Transaction) -> None:
            if not run(transaction, _IS_CURRENT, own):
                raise ResourceChangedError(self.info.name)

        try:
            with budget.stoppable(lambda: self._server.terminate(tag)):
                return self._server.transact(
                    read, patient=seconds is None, seconds=seconds, tag=tag
                )
        except StoreUnavailableError:
            raise
        except StoreError:
            # Reading a node that is being deleted is an error in Neo4j.
            self._server.transact(check_current)
            raise

    def columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]:
        import pyarrow as pa

        return [pa.array(column) for column in self.rows(cypher, parameters, budget)[0]]

    def arrays(self, budget: Budget) -> "pa.Table":
        import pyarrow as pa

        packed = sorted(map(tuple, self.rows(_ARRAYS, {}, budget)))
        parts = [pa.ipc.open_stream(content).read_all() for _, content in packed]
        self._check_size(sum(map(len, parts)))
        return pa.concat_tables(parts)

    def as_set(self, members: "pa.Array") -> object:
        return members.to_pylist()

    def forest(self) -> Forest:
        found = []
        with progress(f"Fetching {self.info.name}", self.info.lexemes) as advance:
            for start in range(0, self.info.lexemes, BATCH):
                found += self.rows(
                    _LINES, {"start": start, "stop": start + BATCH}, Budget.unlimited()
                )[0][0]
                advance(BATCH)
        self._check_size(len(found))
        rows = [Row(*line.split("\t")) for _, line, _ in sorted(found)]
        spacing = {at: before for at, _, before in found if before is not None}
        return Forest.from_rows(rows, spacing | ({len(rows): self._ending} if self._ending else {}))

    def _check_size(self, lexemes: int) -> None:
        if lexemes != self.info.lexemes:
            raise StoreError(
                f"the resource {self.info.name} is damaged: it has {lexemes:,} of its "
                f"{self.info.lexemes:,} lexemes\nLoad it again with --replace."
            )
