"""Harmonise word-formation resources into rooted trees, and query them across languages.

with derigraph.open("derigraph.db") as db:
    db.count('[pos="VERB"]([],[],[])')
"""

from os import PathLike
from typing import Final

from derigraph.database import Database
from derigraph.family import Edge, Family, Lexeme
from derigraph.loader import open_store
from derigraph.model.errors import (
    DerigraphError,
    DerigraphWarning,
    InputError,
    NotFoundError,
    QueryError,
    QueryInterruptedError,
    QueryTimeoutError,
    ResourceChangedError,
    StoreError,
    StoreUnavailableError,
)
from derigraph.model.graph import EdgeKind, ResourceInfo
from derigraph.model.metadata import Metadata
from derigraph.query.plan.shapes import Shape
from derigraph.results.counts import CountRow, Counts, Group, Groups
from derigraph.results.explanation import Explanation
from derigraph.results.hits import Hit, Results

__all__ = [
    "CountRow",
    "Counts",
    "Database",
    "DerigraphError",
    "DerigraphWarning",
    "Edge",
    "EdgeKind",
    "Explanation",
    "Family",
    "Group",
    "Groups",
    "Hit",
    "InputError",
    "Lexeme",
    "Metadata",
    "NotFoundError",
    "QueryError",
    "QueryInterruptedError",
    "QueryTimeoutError",
    "ResourceChangedError",
    "ResourceInfo",
    "Results",
    "Shape",
    "StoreError",
    "StoreUnavailableError",
    "open",
]

__version__ = "0.2.0"

DEFAULT_TIMEOUT: Final = 60.0


def open(
    location: str | PathLike[str] | None = None,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    username: str | None = None,
    password: str | None = None,
) -> Database:
    """Open a folder, which the first load creates, or a ``bolt://`` or ``neo4j://`` address.

    The defaults come from DERIGRAPH_DB (else ``derigraph.db``), NEO4J_USERNAME and NEO4J_PASSWORD.
    ``timeout`` is each query's time limit in seconds.
    """
    return Database(open_store(location, username, password), timeout)
