"""The object that everything goes through: the command line and the service are shells over it."""

import threading
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Self

from derigraph.execution import fetching
from derigraph.execution.matches import Matches
from derigraph.execution.search import Column
from derigraph.execution.selection import ChosenResources, Names, Per, select
from derigraph.family import Family
from derigraph.loader import Store
from derigraph.loader.budget import Budget
from derigraph.model.errors import DerigraphError, warn
from derigraph.model.forest import Forest
from derigraph.model.graph import ResourceInfo
from derigraph.model.metadata import Metadata
from derigraph.model.network import Network
from derigraph.model.output import refuse_to_write_within
from derigraph.query import Syntax
from derigraph.query.language.parser import parse
from derigraph.query.language.pattern_sets import labelled_patterns
from derigraph.query.plan import advice
from derigraph.query.plan.shapes import Shape
from derigraph.results.counts import CountRow, Counts, Groups, tally
from derigraph.results.explanation import Explanation, explain
from derigraph.results.hits import Results

if TYPE_CHECKING:
    from derigraph.formats import ReadOptions
    from derigraph.harmonise.output.statistics import Statistics

AnyPath = str | PathLike[str]


class Database:
    """Made by ``derigraph.open``. It is safe to share between threads, and sees later loads.

    In every query, ``resources`` is a name or several, and None for all. ``timeout`` replaces the
    database's time limit, and setting ``cancel`` from another thread stops the query.
    """

    def __init__(self, store: Store, timeout: float) -> None:
        self._store, self._timeout = store, timeout
        self._statistics: dict[int, Statistics] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Database at {self.location}>"

    @property
    def location(self) -> str:
        """The folder or the address."""
        return self._store.location

    def close(self) -> None:
        """Let go of files and connections."""
        self._store.close()

    def resources(self, names: Names = None, *, required: bool = False) -> list[ResourceInfo]:
        """What is loaded, in the order of the names. With ``required``, having none is an error."""
        return select(
            self._store,
            names,
            self._budget(),
            lambda chosen: chosen.resources,
            may_be_empty=not required,
        )

    def count(
        self,
        pattern: str,
        resources: Names = None,
        *,
        syntax: str = Syntax.DERIGRAPH,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> int:
        """How many lexemes match the first node of a pattern."""
        parsed = parse(pattern, syntax)

        def work(chosen: ChosenResources) -> tuple[int, list[str]]:
            total = sum(chosen.counts(parsed))
            return total, advice.notes(parsed, chosen.resources, total)

        total, notes = select(self._store, resources, self._budget(timeout, cancel), work)
        _warn_of(notes)
        return total

    def query(
        self,
        pattern: str,
        resources: Names = None,
        *,
        sort: str | None = None,
        sample: int | None = None,
        seed: int = 0,
        syntax: str = Syntax.DERIGRAPH,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> Results:
        """The matches, by resource and tree, or sorted by ``lemma``, ``-children`` and the like."""
        parsed, budget = parse(pattern, syntax), partial(self._budget, timeout, cancel)
        order = Column.parse(sort.removeprefix("-"), parsed) if sort else None

        def work(chosen: ChosenResources) -> Results:
            matches = Matches.find(chosen.searches(parsed))
            total = len(matches)
            if sample is not None:
                matches = matches.sampled(sample, seed)
            if order:
                matches = matches.sorted_by(order, downwards=order.heading != sort)
            sorted_by = [order.attribute.name] if order else []
            notes = advice.notes(parsed, chosen.resources, total, sorted_by)
            return Results(parsed, matches, total, notes, budget)

        results = select(self._store, resources, budget(), work)
        _warn_of(results.notes)
        return results

    def group(
        self,
        pattern: str,
        by: str | Sequence[str],
        resources: Names = None,
        *,
        syntax: str = Syntax.DERIGRAPH,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> Groups:
        """Count the matches by attributes: ``suffix`` of the first node, ``n.pos`` of another."""
        parsed, headings = parse(pattern, syntax), (by,) if isinstance(by, str) else tuple(by)
        columns = [Column.parse(heading, parsed) for heading in headings]

        def work(chosen: ChosenResources) -> Groups:
            rows, total = tally(chosen.searches(parsed), columns)
            grouped_by = [column.attribute.name for column in columns]
            notes = advice.notes(parsed, chosen.resources, total, grouped_by)
            if sum(group.matches for group in rows) > total:
                notes.append(f"some of the {total:,} matches are in more than one group.")
            return Groups(headings, rows, total, tuple(notes))

        groups = select(self._store, resources, self._budget(timeout, cancel), work)
        _warn_of(groups.notes)
        return groups

    def counts(
        self,
        patterns: str | Sequence[str] | Mapping[str, str],
        resources: Names = None,
        *,
        per: str = Per.RAW,
        syntax: str = Syntax.DERIGRAPH,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> Counts:
        """Count each pattern in each resource.

        A mapping gives the patterns headings, and ``@table5`` stands for the patterns of that set.
        """
        if per not in list(Per):
            raise DerigraphError(f"counts can be per {', '.join(Per)}, but not per {per!r}")
        labelled = list(labelled_patterns(patterns))
        parsed = [parse(text, syntax) for _, text in labelled]

        def work(chosen: ChosenResources) -> Counts:
            columns, notes = [], []
            for pattern in parsed:
                raw = chosen.counts(pattern)
                notes += advice.notes(pattern, chosen.resources, sum(raw))
                columns.append(chosen.comparable(pattern, raw, Per(per)))
            rows = (
                CountRow(resource.name, tuple(column[at] for column in columns))
                for at, resource in enumerate(chosen.resources)
            )
            texts, labels = tuple(p.text for p in parsed), tuple(label for label, _ in labelled)
            return Counts(texts, labels, tuple(rows), Per(per), tuple(dict.fromkeys(notes)))

        counts = select(self._store, resources, self._budget(timeout, cancel), work)
        _warn_of(counts.notes)
        return counts

    def explain(
        self,
        pattern: str,
        resources: Names = None,
        *,
        syntax: str = Syntax.DERIGRAPH,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> Explanation:
        """The pattern in plain English, and its Cypher. This works in an empty store too."""
        parsed = parse(pattern, syntax)
        budget = self._budget(timeout, cancel)
        return select(self._store, resources, budget, partial(explain, parsed), may_be_empty=True)

    def family(
        self,
        resource: str,
        id: str,
        *,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> Family:
        """The tree of the lexeme with this id."""

        def work(chosen: ChosenResources) -> Family:
            return fetching.family(chosen.runners[0], fetching.find(chosen.runners[0], id))

        return select(self._store, resource, self._budget(timeout, cancel), work)

    def shapes(
        self,
        resource: str,
        size: int = 3,
        top: int | None = 20,
        *,
        timeout: float | None = None,
        cancel: threading.Event | None = None,
    ) -> list[Shape]:
        """The most frequent subtrees of ``size`` words, by part of speech."""

        def work(chosen: ChosenResources) -> list[Shape]:
            return fetching.shapes(chosen.runners[0], size)[:top]

        return select(self._store, resource, self._budget(timeout, cancel), work)

    def statistics(self, resource: str) -> "Statistics":
        """The figures of Tables 2 and 4 of the Universal Derivations paper."""
        from derigraph.harmonise.output.statistics import statistics

        def work(chosen: ChosenResources) -> "Statistics":
            graph = chosen.runners[0].graph
            if graph.generation not in self._statistics:
                self._statistics[graph.generation] = statistics(graph.forest())
            return self._statistics[graph.generation]

        return select(self._store, resource, Budget.unlimited(), work)

    def forest(self, resource: str) -> Forest:
        """A resource in ten columns, exactly as it was loaded."""
        return self._content(resource)[0]

    def export(
        self, resource: str, path: AnyPath, format: str | None = None, *, family: str | None = None
    ) -> None:
        """Write a resource, or draw the ``family`` of a lemma or id. The file's name says how."""
        from derigraph import formats
        from derigraph.drawing import files

        refuse_to_write_within(Path(path), self._store.own_paths())
        if family is not None:
            work = partial(_family_of_word, family)
            files.write(select(self._store, resource, self._budget(), work), Path(path), format)
        elif files.is_picture(Path(path), format):
            raise DerigraphError("a drawing shows one family\nName a word with --family.")
        else:
            formats.write(self.forest(resource), Path(path), format)

    def load(
        self,
        inputs: AnyPath | Iterable[AnyPath],
        name: str | None = None,
        *,
        lang: str | None = None,
        licence: str | None = None,
        citation: str | None = None,
        replace: bool = False,
        annotations: AnyPath | None = None,
        options: "ReadOptions | None" = None,
    ) -> list[ResourceInfo]:
        """Read, harmonise and load files, all or none. With ``name`` they form one resource."""
        from derigraph.transfer.loading import read_resources

        paths = [Path(p) for p in ([inputs] if isinstance(inputs, str | PathLike) else inputs)]
        resources = read_resources(
            paths, options, name=name, lang=lang, licence=licence, citation=citation
        )
        return self._put(resources, replace, Path(annotations) if annotations else None)

    def add(
        self, content: Network | Forest, metadata: Metadata, *, replace: bool = False
    ) -> ResourceInfo:
        """Load a resource that is in memory, harmonising it if it is a Network."""
        return self._put([(content, metadata)], replace)[0]

    def copy(
        self, target: "Database", resources: Names = None, *, replace: bool = False
    ) -> list[ResourceInfo]:
        """Copy resources into another store, all or none."""
        chosen = self.resources(resources, required=True)
        return target._put((self._content(info.name) for info in chosen), replace)

    def drop(self, resource: str) -> None:
        """Remove a resource."""
        self._store.drop(unicodedata.normalize("NFC", resource))

    def _budget(
        self, timeout: float | None = None, cancel: threading.Event | None = None
    ) -> Budget:
        return Budget(self._timeout if timeout is None else timeout, cancel)

    def _content(self, resource: str) -> tuple[Forest, Metadata]:
        def work(chosen: ChosenResources) -> tuple[Forest, Metadata]:
            return chosen.runners[0].graph.forest(), chosen.resources[0]

        return select(self._store, resource, Budget.unlimited(), work)

    def _put(
        self,
        resources: Iterable[tuple[Network | Forest, Metadata]],
        may_replace: bool,
        annotations: Path | None = None,
    ) -> list[ResourceInfo]:
        from derigraph.transfer.loading import put

        # An unreachable store or a taken name is found before minutes are spent on harmonising.
        taken = [resource.name for resource in self.resources()]
        return put(self._store, resources, taken, may_replace, annotations)


def _family_of_word(word: str, chosen: ChosenResources) -> Family:
    return fetching.family(chosen.runners[0], fetching.find_word(chosen.runners[0], word))


def _warn_of(notes: Iterable[str]) -> None:
    for note in notes:
        warn(note)
