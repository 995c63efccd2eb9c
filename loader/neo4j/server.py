"""The connection to Neo4j, with the driver's errors turned into ours."""

import logging
import os
import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, Final

import neo4j
from neo4j import exceptions

from derigraph.model.errors import StoreError, StoreUnavailableError

_ADDRESS: Final = re.compile(
    r"(bolt|neo4j)(\+s|\+ssc)?://[\w.\[\]:-]+/?(\?[\w=&-]*)?", re.IGNORECASE
)
_CONNECT_SECONDS: Final = 10
_NO_TIME_LIMIT: Final = 0

# Without a handler, Python would print the driver's log beside our message for the same failure.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Server:
    """Connects when first used, and again after a lost or closed connection."""

    def __init__(self, address: str, username: str | None, password: str | None) -> None:
        if not _ADDRESS.fullmatch(address):
            # The address is not repeated: it may have a password in it.
            raise StoreError(
                "this is not the address of a Neo4j server\nWrite bolt://HOST:PORT or "
                "neo4j://HOST:PORT, and put the login in NEO4J_USERNAME and NEO4J_PASSWORD."
            )
        self.address = address
        username = username or os.environ.get("NEO4J_USERNAME") or "neo4j"
        password = password or os.environ.get("NEO4J_PASSWORD")
        self._login = (username, password) if password else None
        self._database = os.environ.get("NEO4J_DATABASE") or None
        self._lock = threading.Lock()
        self._driver: neo4j.Driver | None = None

    def close(self) -> None:
        """Close every connection."""
        with self._lock:
            if self._driver:
                self._driver.close()
            self._driver = None

    @contextmanager
    def transaction(
        self, *, write: bool = False, seconds: float | None = None, tag: str = ""
    ) -> Iterator[neo4j.Transaction]:
        """Commits if the block succeeds. A cluster may send one that only reads to any member."""
        with (
            self._translated_errors(),
            (driver := self._open()).session(
                database=self._database,
                default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
                bookmark_manager=driver.execute_query_bookmark_manager,
            ) as session,
            session.begin_transaction(
                {"derigraph": tag}, _NO_TIME_LIMIT if seconds is None else seconds
            ) as transaction,
        ):
            yield transaction

    def write(self, cypher: str, **parameters: object) -> list[list[Any]]:
        """Run one statement in a transaction of its own."""
        with self.transaction(write=True) as transaction:
            return run(transaction, cypher, parameters)

    def terminate(self, tag: str) -> None:
        """End the transactions with this tag. Should that fail, their own time limit ends them."""
        with suppress(StoreError), self.transaction() as transaction:
            run(
                transaction,
                "SHOW TRANSACTIONS YIELD transactionId AS id, metaData "
                "WHERE metaData.derigraph = $tag "
                "TERMINATE TRANSACTIONS id YIELD message RETURN message",
                {"tag": tag},
            )

    def _open(self) -> neo4j.Driver:
        with self._lock:
            try:
                self._driver = self._driver or neo4j.GraphDatabase.driver(
                    self.address,
                    auth=self._login,
                    connection_timeout=_CONNECT_SECONDS,
                    connection_acquisition_timeout=_CONNECT_SECONDS,
                    liveness_check_timeout=1,
                    notifications_min_severity=neo4j.NotificationMinimumSeverity.OFF,
                    telemetry_disabled=True,
                )
            except ValueError:
                raise StoreError(
                    f"{self.address} has no valid port\nThe usual one is 7687."
                ) from None
            return self._driver

    @contextmanager
    def _translated_errors(self) -> Iterator[None]:
        try:
            yield
        except exceptions.AuthError:
            raise StoreError(
                f"Neo4j at {self.address} refused the user name or password\n"
                "Set NEO4J_USERNAME and NEO4J_PASSWORD."
            ) from None
        except exceptions.Neo4jError as error:
            kind = StoreUnavailableError if error.is_retryable() else StoreError
            raise kind(f"Neo4j at {self.address} reported: {error.message}") from error
        except exceptions.ConfigurationError as error:
            raise StoreError(f"cannot use the address {self.address}: {error}") from error
        except exceptions.DriverError as error:
            raise StoreUnavailableError(
                f"cannot reach Neo4j at {self.address}\n"
                "Check that it runs, that this is its Bolt port, and whether it needs TLS (+s)."
            ) from error


def run(
    transaction: neo4j.Transaction, cypher: str, parameters: Mapping[str, object] | None = None
) -> list[list[Any]]:
    """All the rows of a statement."""
    return transaction.run(f"CYPHER 5 {cypher}", dict(parameters or {})).values()
