"""The embedded and the Neo4j store: load, replace, upgrade and drop resources, and run Cypher."""

import os
from pathlib import Path
from typing import Final

from derigraph.loader.store import Store

__all__ = ["DEFAULT_LOCATION", "Store", "open_store"]

DEFAULT_LOCATION: Final = "derigraph.db"


def open_store(
    location: str | os.PathLike[str] | None, username: str | None, password: str | None
) -> Store:
    """The store in a folder or at a Neo4j address. The other engine is not imported."""
    place = os.fspath(location or os.environ.get("DERIGRAPH_DB") or DEFAULT_LOCATION)
    if "://" in place:
        from derigraph.loader.neo4j.store import Neo4jStore

        return Neo4jStore(place, username, password)
    from derigraph.loader.embedded.store import EmbeddedStore

    return EmbeddedStore(Path(os.path.expanduser(place)))  # noqa: PTH111 (Path.expanduser raises on an unknown user)
