"""What the two stores have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from derigraph.loader.budget import Budget
from derigraph.model.errors import NotFoundError, StoreError
from derigraph.model.forest import Forest
from derigraph.model.graph import ResourceInfo
from derigraph.model.metadata import Metadata
from derigraph.query.cypher.dialect import Cypher
from derigraph.query.language.vocabulary import suggestion

if TYPE_CHECKING:
    import pyarrow as pa

    from derigraph.loader.tables.tabulation import Tables

Parameters = Mapping[str, object]


class Graph(ABC):
    """One version of one resource. It answers for that version, or raises ResourceChangedError."""

    dialect: type[Cypher]
    info: ResourceInfo
    generation: int
    """Tells this version from every other."""

    def require(self, properties: Iterable[str]) -> None:
        """Raise StoreError if any of these properties awaits an upgrade."""
        if stale := sorted(set(properties).intersection(self.info.stale)):
            raise StoreError(
                f"{self.info.name} has no current values for {', '.join(stale)}\n"
                "Run `derigraph upgrade`."
            )

    @abstractmethod
    def rows(self, cypher: str, parameters: Parameters, budget: Budget) -> Sequence[Sequence[Any]]:
        """Run a statement that gives few rows."""

    @abstractmethod
    def columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]:
        """Run a statement that its dialect wrote to give many."""

    @abstractmethod
    def as_set(self, members: "pa.Array") -> object:
        """A set in the form that the dialect's statements take as a parameter."""

    @abstractmethod
    def forest(self) -> Forest:
        """The resource exactly as it was loaded."""


class Store(ABC):
    """Holds resources by name. A change happens whole or not at all, and writers take turns."""

    dialect: type[Cypher]
    location: str
    """For messages: it never has a password in it."""

    @abstractmethod
    def graphs(self) -> dict[str, Graph]:
        """The resources as they are now, in the order of their names."""

    @abstractmethod
    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        """Load some resources, and then switch to them all at once.

        The writers' lock is held while they are taken from the iterable.
        """

    def graph(self, name: str) -> Graph:
        """One resource as it is now, or NotFoundError."""
        graphs = self.graphs()
        if name not in graphs:
            raise no_such_resource(name, graphs)
        return graphs[name]

    def update(
        self, name: str, change: Callable[[Forest, Metadata], tuple[Forest, Metadata]]
    ) -> ResourceInfo:
        """Replace a resource by what ``change`` makes of it, with no other writer in between.

        If ``change`` raises, the resource stays as it was. It must not write to the store itself.
        """
        from derigraph.loader.tables.tabulation import tabulate

        def changed() -> Iterator["Tables"]:
            graph = self.graph(name)
            yield tabulate(*change(graph.forest(), graph.info))

        # A wrong name must not create the store.
        self.graph(name)
        return self.put(changed(), replace=True)[0]

    @abstractmethod
    def drop(self, name: str) -> None:
        """Remove a resource."""

    def own_paths(self) -> list[Path]:
        """The files and folders that no output may be written over or into."""
        return []

    @abstractmethod
    def close(self) -> None:
        """Let go of files and connections."""


def no_such_resource(name: str, names: Collection[str]) -> NotFoundError:
    """The error for a name that is not among ``names``."""
    advice = suggestion(name, names) or f" The store has: {', '.join(names) or 'nothing'}."
    return NotFoundError(f"there is no resource named {name!r}.{advice}")


def refuse_taken_name(
    name: str, stored: Collection[str], staged: Collection[str], replace: bool
) -> None:
    """Raise unless a resource may be loaded under this name."""
    if name in staged:
        raise StoreError(
            f"two inputs would both be named {name!r}\n"
            "Load them one at a time with --name, or together under one --name."
        )
    if name in stored and not replace:
        raise StoreError(f"the store already has {name!r}\nUse --replace, or another --name.")


def newer_format(location: str, version: object, known: int) -> StoreError:
    """The error for a store that a later release wrote."""
    return StoreError(
        f"{location} has format version {version}, which is newer than this Derigraph's {known}\n"
        "Upgrade Derigraph. The store was not changed."
    )


def info_to_json(info: ResourceInfo) -> dict[str, Any]:
    """A resource's summary as both stores keep it."""
    return asdict(info)


def info_from_json(entry: Mapping[str, Any]) -> ResourceInfo:
    """The inverse of ``info_to_json``. Raises KeyError or TypeError on anything else."""
    lists = {key: tuple(entry[key]) for key in ("attributes", "edge_keys")} | {"stale": ()}
    return ResourceInfo(**{**entry, **lists})
