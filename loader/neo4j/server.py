"""The connection to Neo4j, with the driver's errors turned into ours."""

import logging
import os
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Final, NamedTuple, TypeVar
from urllib.parse import parse_qsl, urlsplit

import neo4j
from neo4j import exceptions

from derigraph.loader.threads import start
from derigraph.model.errors import StoreError, StoreUnavailableError

T = TypeVar("T")

Transaction = neo4j.ManagedTransaction

_ADDRESS: Final = re.compile(
    r"(bolt|neo4j)(\+s|\+ssc)?://[\w.\[\]:-]+/?(\?[\w=&-]*)?", re.IGNORECASE
)
_CONNECT_SECONDS: Final = 10
_NO_TIME_LIMIT: Final = 0
_USUAL_PORT: Final = 7687

_SHORTEST_PAUSE: Final = 0.1
_LONGEST_PAUSE: Final = 2

_MEMBERS: Final = """
CALL dbms.routing.getRoutingTable($context, $database) YIELD servers
UNWIND servers AS server WITH server WHERE server.role <> 'ROUTE'
UNWIND server.addresses AS address RETURN DISTINCT address
"""
_TERMINATE: Final = """
CYPHER 5 SHOW TRANSACTIONS YIELD transactionId AS id, metaData WHERE metaData.derigraph = $tag
TERMINATE TRANSACTIONS id YIELD message RETURN message
"""

# Without a handler, Python would print the driver's log beside our message for the same failure.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Patience(NamedTuple):
    """How long a transaction is tried again."""

    seconds: float
    """For each outage, from its start."""
    outages: int
    """A bound, since the work itself may be what breaks each connection."""


IN_A_QUERY: Final = Patience(1, 3)
IN_A_CHANGE: Final = Patience(15, 30)
"""Long enough for a cluster to elect a leader."""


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
        self._drivers: dict[str, neo4j.Driver] = {}
        self._has_answered = False

    def close(self) -> None:
        """Close every connection."""
        with self._lock:
            while self._drivers:
                self._drivers.popitem()[1].close()

    def transact(
        self,
        work: Callable[[Transaction], T],
        *,
        write: bool = False,
        patient: bool = False,
        seconds: float | None = None,
        tag: str = "",
    ) -> T:
        """Do some work in a transaction, which a cluster may give to any member if it only reads.

        After a lost connection or a change of leader the work is done again, even if it may have
        been committed. So work that writes must be harmless when repeated.
        Such work is always ``patient``: it waits longer for the server than a query does.
        """
        patience = IN_A_CHANGE if write or patient else IN_A_QUERY
        has_begun, outages, since = False, 0, 0.0

        @neo4j.unit_of_work({"derigraph": tag}, _NO_TIME_LIMIT if seconds is None else seconds)
        def attempt(transaction: Transaction) -> T:
            nonlocal has_begun
            self._has_answered = has_begun = True
            return work(transaction)

        with self._translated_errors():
            while True:
                try:
                    with self._session() as session:
                        return (session.execute_write if write else session.execute_read)(attempt)
                except (exceptions.DriverError, exceptions.Neo4jError) as error:
                    # The driver cannot know that an unconfirmed commit is safe to repeat.
                    may_pass = error.is_retryable() or isinstance(
                        error, exceptions.IncompleteCommit
                    )
                    if not outages or (has_begun and outages < patience.outages):
                        outages, since = outages + 1, time.monotonic()
                    waited, has_begun = time.monotonic() - since, False
                    # A mistyped address should fail at once.
                    if not (may_pass and self._has_answered) or waited > patience.seconds:
                        raise
                    time.sleep(min(max(waited, _SHORTEST_PAUSE), _LONGEST_PAUSE))

    def write(self, cypher: str, **parameters: object) -> list[list[Any]]:
        """Run one statement, which must be harmless when repeated, in a transaction of its own."""
        return self.transact(lambda transaction: run(transaction, cypher, parameters), write=True)

    def terminate(self, tag: str) -> None:
        """End the transactions with this tag. Should that fail, their own time limit ends them."""

        def terminate_on(member: str) -> None:
            with (
                suppress(StoreError),
                self._translated_errors(),
                self._driver(member).session(
                    database=self._database, default_access_mode=neo4j.READ_ACCESS
                ) as session,
            ):
                session.run(_TERMINATE, tag=tag).consume()

        # A member sees only its own transactions, and one that hangs must not hold up the others.
        with suppress(StoreError):
            wait([start(partial(terminate_on, member)) for member in self._members()])

    def _session(self) -> neo4j.Session:
        driver = self._driver(self.address)
        return driver.session(
            database=self._database,
            bookmark_manager=driver.execute_query_bookmark_manager,
            # The driver's clock would run on from a transaction's first outage through later ones.
            max_transaction_retry_time=0,
        )

    def _members(self) -> list[str]:
        """A direct address for each server that may be running one of our transactions."""
        parts = urlsplit(self.address)
        if parts.scheme.startswith("bolt"):
            return [self.address]
        context = {"address": parts.netloc if parts.port else f"{parts.netloc}:{_USUAL_PORT}"}
        parameters = {"context": dict(parse_qsl(parts.query)) | context, "database": self._database}
        members = self.transact(lambda transaction: run(transaction, _MEMBERS, parameters))
        return [f"{parts.scheme.replace('neo4j', 'bolt')}://{member}" for (member,) in members]

    def _driver(self, address: str) -> neo4j.Driver:
        with self._lock:
            if address not in self._drivers:
                try:
                    self._drivers[address] = neo4j.GraphDatabase.driver(
                        address,
                        auth=self._login,
                        connection_timeout=_CONNECT_SECONDS,
                        connection_acquisition_timeout=_CONNECT_SECONDS,
                        liveness_check_timeout=1,
                        notifications_min_severity=neo4j.NotificationMinimumSeverity.OFF,
                        telemetry_disabled=True,
                    )
                except ValueError:
                    raise StoreError(
                        f"{address} has no valid port\nThe usual one is {_USUAL_PORT}."
                    ) from None
            return self._drivers[address]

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
    transaction: Transaction, cypher: str, parameters: Mapping[str, object] | None = None
) -> list[list[Any]]:
    """All the rows of a statement."""
    given = {name: _unlogged(value) for name, value in (parameters or {}).items()}
    return transaction.run(f"CYPHER 5 {cypher}", given).values()


class _LongList(list[Any]):
    """The driver spells out every parameter for its log, even with logging off."""

    def __repr__(self) -> str:
        return f"<{len(self)} items>"


def _unlogged(value: object) -> object:
    return _LongList(value) if isinstance(value, list) else value
