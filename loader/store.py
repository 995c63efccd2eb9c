"""The interface of a store and of its resources, and upgrades, which both engines share."""

import re
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final

from derigraph.loader import derivation
from derigraph.loader.budget import Budget
from derigraph.loader.records import ResourceRecord
from derigraph.model.errors import NotFoundError, StoreError, StoreUnavailableError, warn
from derigraph.model.forest import Forest
from derigraph.model.metadata import Metadata
from derigraph.model.schema import ResourceInfo
from derigraph.output.progress import notify, progress
from derigraph.query.cypher.dialect import Cypher
from derigraph.query.language.vocabulary import suggestion

if TYPE_CHECKING:
    import pyarrow as pa

    from derigraph.loader.tables.tabulation import Tables

Parameters = Mapping[str, object]

_PROPERTY: Final = re.compile(r"\.(\w+)")


class UpgradeNeededError(StoreError):
    """The answer needs a resource to be upgraded, which could not be done automatically."""

    def __init__(self, cause: str, location: str) -> None:
        super().__init__(cause, location)
        self.cause, self.location = cause, location

    def __str__(self) -> str:
        return f"{self.cause}\n{_advice(f' --db {shlex.quote(self.location)}')}"

    @property
    def without_location(self) -> str:
        """The message for those who must not learn where the store is."""
        return f"{self.cause}\n{_advice('')}"


def _advice(option: str) -> str:
    return f"Someone who may write to the store must run: derigraph upgrade{option}"


class Graph(ABC):
    """One version of one resource. It answers for that version, or raises ResourceChangedError."""

    dialect: type[Cypher]

    def __init__(self, location: str, generation: int, record: ResourceRecord) -> None:
        self.generation = generation
        """A random number that identifies this version of the resource."""
        self.info, self.derivation = record
        self._location = location

    @property
    def is_from_later_release(self) -> bool:
        """Whether a later release derived the graph."""
        return self.derivation.version > derivation.CURRENT.version

    def needs_upgrade(self, *, check_files: bool = False) -> bool:
        """Whether other code derived the graph, or it is damaged. Checking files takes time."""
        return self.derivation != derivation.CURRENT

    def require(self, properties: Iterable[str]) -> None:
        """Raise UpgradeNeededError if any of these properties is stale."""
        if stale := sorted(set(properties).intersection(self.info.stale)):
            release = "a later" if self.is_from_later_release else "another"
            raise UpgradeNeededError(
                f"{self.info.name} was indexed by {release} release of Derigraph, "
                f"so it has no usable values for {', '.join(stale)}",
                self._location,
            )

    def rows(self, cypher: str, parameters: Parameters, budget: Budget) -> Sequence[Sequence[Any]]:
        """Run a statement that gives few rows."""
        self._refuse_stale(cypher)
        return self._rows(cypher, parameters, budget)

    def columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]:
        """Run a statement that gives many rows, and return them by column."""
        self._refuse_stale(cypher)
        return self._columns(cypher, parameters, budget)

    @abstractmethod
    def as_set(self, members: "pa.Array") -> object:
        """A set in the form that the dialect's statements take as a parameter."""

    @abstractmethod
    def forest(self) -> Forest:
        """The resource exactly as it was loaded."""

    @abstractmethod
    def _rows(
        self, cypher: str, parameters: Parameters, budget: Budget
    ) -> Sequence[Sequence[Any]]: ...

    @abstractmethod
    def _columns(self, cypher: str, parameters: Parameters, budget: Budget) -> list["pa.Array"]: ...

    def _refuse_stale(self, cypher: str) -> None:
        # Every statement passes here, so a caller that forgets ``require`` gets no wrong answer.
        if self.info.stale:
            self.require(_PROPERTY.findall(cypher))


class Store(ABC):
    """Holds resources by name. A change happens whole or not at all, and writers take turns."""

    dialect: type[Cypher]
    is_server: bool
    """Whether the store is a database server, which others may be using."""

    def __init__(self, location: str) -> None:
        self.location = location
        """For messages: it never has a password in it."""
        self.auto_upgrade = True
        """Whether a query may write to the store, to upgrade the resources that it needs."""
        self._left_outdated: set[int] = set()

    @abstractmethod
    def graphs(self) -> dict[str, Graph]:
        """The resources as they are now, in the order of their names."""

    @abstractmethod
    def put(self, resources: Iterable["Tables"], *, replace: bool) -> list[ResourceInfo]:
        """Load some resources, and then switch to them all at once.

        The writers' lock is held while they are taken from the iterable.
        """

    @abstractmethod
    def drop(self, name: str) -> None:
        """Remove a resource."""

    @abstractmethod
    def close(self) -> None:
        """Close files and connections."""

    def own_paths(self) -> list[Path]:
        """The files and folders that no output may be written over or into."""
        return []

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

        If ``change`` raises, the resource stays as it was. It must not use the store itself.
        """
        from derigraph.loader.tables.tabulation import tabulate

        def changed() -> Iterator["Tables"]:
            graph = self.graph(name)
            yield tabulate(*change(graph.forest(), graph.info))

        # A wrong name must not create the store.
        self.graph(name)
        return self.put(changed(), replace=True)[0]

    def upgrade(self, names: Collection[str] = ()) -> list[ResourceInfo]:
        """Rebuild those of these resources (or of all) that need it, and return the rebuilt ones.

        Each is switched to on its own, so an interrupted upgrade keeps what it has finished, and
        a damaged resource is reported only when the others are done.
        """
        graphs = [self.graph(name) for name in names] or self.graphs().values()
        rebuilt, failures = [], []
        for graph in (each for each in graphs if each.needs_upgrade(check_files=True)):
            try:
                rebuilt += self._rebuild(graph)
            except StoreUnavailableError:
                raise
            except StoreError as error:
                failures.append(str(error))
        if failures:
            raise StoreError("\n".join(dict.fromkeys(failures)))
        return rebuilt

    def upgraded_graphs(self, names: Collection[str], budget: Budget) -> dict[str, Graph]:
        """Like ``graphs``, once these resources (or all) are upgraded, where that can be done.

        The budget's clock stops meanwhile. A resource that stays outdated gets one warning.
        """
        graphs = self.graphs()
        outdated = [
            graph
            for name, graph in graphs.items()
            if (name in names or not names)
            and graph.needs_upgrade()
            and graph.generation not in self._left_outdated
        ]
        if not outdated:
            return graphs
        obstacles = budget.off_the_clock(
            lambda: [(graph, self._try_to_rebuild(graph, budget)) for graph in outdated]
        )
        for obstacle in dict.fromkeys(obstacle for _, obstacle in obstacles if obstacle):
            left = [graph for graph, met in obstacles if met == obstacle]
            self._left_outdated.update(graph.generation for graph in left)
            cause = (
                f"not upgraded: {', '.join(graph.info.name for graph in left)} ({obstacle}). "
                "Some attributes cannot be queried or shown, and guessed edges are not reported."
            )
            warn(str(UpgradeNeededError(cause, self.location)))
        return self.graphs()

    def _try_to_rebuild(self, graph: Graph, budget: Budget) -> str | None:
        """Return why the resource was left as it is, or None if it is up to date."""
        budget.check()
        if graph.is_from_later_release:
            return "indexed by a later release of Derigraph, which is the one to use"
        if not self.auto_upgrade:
            return "automatic upgrades are off"
        try:
            self._rebuild(graph)
        except StoreUnavailableError:
            raise
        except StoreError as error:
            return str(error).partition("\n")[0]
        return None

    def _rebuild(self, graph: Graph) -> list[ResourceInfo]:
        """Derive a new generation from the ten columns, unless another writer got there first."""
        return self.put(self._derived_again(graph), replace=True)

    def _derived_again(self, graph: Graph) -> Iterator["Tables"]:
        """The graph's new tables if it is still current. Iterate under the writers' lock."""
        from derigraph.loader.tables.tabulation import tabulate

        if any(each.generation == graph.generation for each in self.graphs().values()):
            name = graph.info.name
            if graph.info.stale:
                notify(f"Upgrading {name} for this release of Derigraph. This is done once.")
            else:
                warn(f"the index of {name} is missing or damaged: rebuilding it")
            forest = graph.forest()
            with progress(f"Upgrading {name}"):
                tables = tabulate(forest, graph.info)
            yield tables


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
