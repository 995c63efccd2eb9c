"""The matches of a query. Their number is known at once; the rest is fetched as it is used."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Final, TypeVar

from derigraph.execution import fetching
from derigraph.execution.fetching import Value
from derigraph.execution.matches import Matches
from derigraph.execution.search import Search, SureSearch
from derigraph.execution.selection import ChosenResources
from derigraph.family import Family, Lexeme
from derigraph.loader.budget import Budget
from derigraph.model.errors import DerigraphError, Note, warn
from derigraph.model.provenance import GuessedMatches, Provenance
from derigraph.model.schema import ResourceInfo
from derigraph.output.cells import Cell
from derigraph.output.table import Table
from derigraph.query.language.columns import DISTANCE, Column
from derigraph.query.language.names import has_values
from derigraph.query.language.tree import Pattern
from derigraph.query.language.vocabulary import suggestion
from derigraph.query.plan.guesses import guesses_read
from derigraph.results import conversion
from derigraph.results.languages import is_language, language_labels
from derigraph.results.text_tree import text_tree

if TYPE_CHECKING:
    import networkx
    import pandas
    import py2neo

T = TypeVar("T")
_Row = list[tuple[Value, ...]]
"""The values of each column."""

_COLUMNS: Final = ("resource", "id", "lemma", "pos", "parent/lemma", "prefix", "suffix", "children")
_NAMED_COLUMNS: Final = ("id", "lemma", "pos")
_HITS_AT_ONCE: Final = 500
_ROWS_AT_ONCE: Final = 20_000


@dataclass(frozen=True)
class Hit:
    """A lexeme that matches the first node of the pattern."""

    lexeme: Lexeme
    witness: tuple[Lexeme, ...]
    """One word for each node of the pattern, in the pattern's order; ``lexeme`` comes first."""
    named: Mapping[str, Lexeme] = field(compare=False)
    """The words of the witness that the named nodes stand for."""
    _family: Callable[[], Family] = field(compare=False, repr=False)

    @cached_property
    def family(self) -> Family:
        """Its tree, with the witness marked."""
        return self._family()

    def as_text(self, *, ascii: bool = False) -> str:
        """Its tree as lines of text: ``*`` marks the match, and ``+`` the rest of the witness."""
        return "\n".join(line for line, _ in text_tree(self.family, self.witness, ascii=ascii))

    def _repr_svg_(self) -> str:
        names = {word.id: name for name, word in self.named.items()}
        return self.family.captioned(names, {})._repr_svg_()


@dataclass(frozen=True, kw_only=True)
class HitTable(Table[Iterator[Sequence[Cell]]]):
    """Hits as rows, which are fetched as they are read, and can be read once."""

    total: int
    """The number of matches, in these rows or not."""

    def json_head(self) -> dict[str, Any]:
        return {"total": self.total, **super().json_head()}


class Results:
    """Made by ``Database.query``. Every page comes from the same versions of the resources."""

    def __init__(
        self,
        chosen: ChosenResources,
        pattern: Pattern,
        group: Mapping[Column, Value | None],
        matches: Matches,
        total: int,
        notes: Sequence[Note],
        provenance: Provenance,
        budget: Callable[[], Budget],
    ) -> None:
        self.total = total
        """How many lexemes match. Only in a sample is this more than ``len(results)``."""
        self.notes = tuple(notes)
        """What a reader of the total should know."""
        self.provenance = provenance
        """What the matches rest on."""
        self._chosen, self._pattern, self._group = chosen, pattern, group
        self._matches, self._budget = matches, budget

    def __len__(self) -> int:
        return len(self._matches)

    def __iter__(self) -> Iterator[Hit]:
        for offset in range(0, len(self), _HITS_AT_ONCE):
            yield from self.page(offset, _HITS_AT_ONCE)

    def __repr__(self) -> str:
        return f"<Results: {self.total:,} for {self._pattern.text}>"

    @property
    def resources(self) -> list[ResourceInfo]:
        """The resources that were searched."""
        return self._chosen.resources

    @property
    def citations(self) -> list[str]:
        """Whom to credit: a line for each resource that was searched."""
        return [resource.credit for resource in self.resources]

    def page(self, offset: int = 0, limit: int = 20) -> list[Hit]:
        """At most ``limit`` hits, after the first ``offset``."""
        return self._fetch(self._window(offset, limit), self._hits)

    def as_table(
        self, columns: Sequence[str] | None = None, offset: int = 0, limit: int | None = None
    ) -> HitTable:
        """A row for each match and each choice of words for named nodes.

        A column is an attribute (``suffix``), or that of a named node (``n.suffix``). Several
        values in a cell are joined by semicolons. ``offset`` and ``limit`` count matches.
        """
        names = [name for name in self._pattern.names if name != self._pattern.root.name]
        usual = [*_COLUMNS, *(f"{name}.{each}" for name in names for each in _NAMED_COLUMNS)]
        parsed = self._chosen.columns(self._pattern, columns or usual)
        if columns:
            self._warn_of_empty(parsed)
        matches = self._window(offset, limit)

        def fetch() -> Iterator[list[Cell]]:
            for start in range(0, len(matches), _ROWS_AT_ONCE):
                some = matches[start : start + _ROWS_AT_ONCE]
                for ways in self._fetch(some, partial(self._rows, columns=parsed)):
                    yield from (list(map(as_cell, way)) for way in ways)

        header = [column.heading for column in parsed]
        return HitTable(header, fetch(), self.notes, self.provenance, name="hits", total=self.total)

    def table(
        self, columns: Sequence[str] | None = None, offset: int = 0, limit: int | None = None
    ) -> tuple[Sequence[str], Iterator[Sequence[Cell]]]:
        """The header of ``as_table``, and its rows as they are fetched."""
        table = self.as_table(columns, offset, limit)
        return table.header, table.rows

    def to_pandas(self, columns: Sequence[str] | None = None) -> "pandas.DataFrame":
        """``as_table`` as a data frame. Needs the extra ``pandas``."""
        return self.as_table(columns).to_pandas()

    def to_networkx(self) -> "networkx.MultiDiGraph":
        """The families of the hits. A node is ``(resource, id)``; ``match`` marks the hits."""
        return conversion.to_networkx(*self._families())

    def to_py2neo(self) -> "py2neo.Subgraph":
        """The same graph as new py2neo nodes and relationships. Needs the extra ``py2neo``."""
        return conversion.to_py2neo(*self._families())

    def _warn_of_empty(self, columns: Sequence[Column]) -> None:
        present = {name for resource in self.resources for name in resource.attributes}
        for attribute in (column.attribute for column in columns if column.attribute != DISTANCE):
            if not any(has_values(attribute, resource) for resource in self.resources):
                name = attribute.name
                warn(f"no word has a value for {name}.{suggestion(name, present)}")

    def _rows(self, search: Search, keys: list[int], columns: Sequence[Column]) -> list[list[_Row]]:
        """The rows of each match. In a group, only those whose named nodes have its values."""
        if not self._group:
            return list(search.cells(keys, columns))
        width = len(columns)

        def in_group(row: _Row) -> bool:
            pairs = zip(self._group.values(), row[width:], strict=True)
            return all(value in (cell or (None,)) for value, cell in pairs)

        return [
            [list(cells) for cells in dict.fromkeys(tuple(r[:width]) for r in rows if in_group(r))]
            for rows in search.cells(keys, [*columns, *self._group])
        ]

    def _window(self, offset: int, limit: int | None) -> Matches:
        if min(offset, limit or 0) < 0:
            raise DerigraphError("the offset and the limit cannot be negative")
        return self._matches[offset:][:limit]

    def _families(self) -> tuple[list[Family], set[Lexeme]]:
        families, matched, covered = [], set(), set[Lexeme]()
        for hit in self:
            matched.add(hit.lexeme)
            if hit.lexeme not in covered:
                families.append(hit.family)
                covered.update(hit.family.lexemes)
        return families, matched

    def _fetch(self, matches: Matches, fetch: Callable[[Search, list[int]], list[T]]) -> list[T]:
        """One item for each match, fetched a resource at a time under a new time limit."""
        budget = self._budget()

        def work() -> list[T]:
            found: dict[int, T] = {}
            for search, positions, keys in matches.by_search(budget):
                found.update(zip(positions, fetch(search, keys), strict=True))
            return [found[at] for at in range(len(matches))]

        return budget.run(work)

    def _hits(self, search: Search, keys: list[int]) -> list[Hit]:
        witnesses = search.witnesses(keys, list(self._group), tuple(self._group.values()))
        words = fetching.lexemes(search.runner, (key for each in witnesses for _, key in each))
        hits = []
        for key, witness in zip(keys, witnesses, strict=True):
            placed = tuple(words[member] for _, member in witness)
            named = {name: words[member] for name, member in reversed(witness) if name}
            hits.append(Hit(words[key], placed, named, partial(self._family, search, key, placed)))
        return hits

    def _family(self, search: Search, key: int, witness: Sequence[Lexeme]) -> Family:
        budget = self._budget()
        runner = search.runner.renewed(budget)
        return budget.run(lambda: fetching.family(runner, key, (word.id for word in witness)))


def find_hits(
    chosen: ChosenResources,
    pattern: Pattern,
    budget: Callable[[], Budget],
    *,
    group: Mapping[str, Value | None],
    sort: str | None,
    sample: int | None,
    seed: int,
) -> Results:
    """Find the matches, sample them and sort them. ``budget`` gives each later page its limit."""
    order = chosen.columns(pattern, [sort.removeprefix("-")] if sort else [])
    wanted = dict(zip(chosen.columns(pattern, group), group.values(), strict=True))
    matches = Matches.find(chosen.searches(pattern))
    notes = chosen.notes(pattern, len(matches), order)
    if wanted:
        matches = _in_group(matches, wanted, chosen.resources)
        guessed = list(_guessed_in_group(matches, pattern, list(wanted)))
        wanted = {column: value for column, value in wanted.items() if not is_language(column)}
    else:
        guessed = chosen.guessed_matches(pattern, matches.counts)
    total = len(matches)
    if sample is not None:
        matches = matches.sampled(sample, seed)
    if order:
        matches = matches.sorted_by(order[0], downwards=order[0].heading != sort)
    return Results(
        chosen, pattern, wanted, matches, total, notes, chosen.provenance(guessed), budget
    )


def _in_group(
    matches: Matches, group: Mapping[Column, Value | None], resources: Sequence[ResourceInfo]
) -> Matches:
    kept: list[int] = []
    languages = language_labels(resources) if any(map(is_language, group)) else {}
    for search, positions, keys in matches.by_search():
        info = search.runner.graph.info
        values = tuple(
            info.lang
            if is_language(column) and value and value == languages.get(info.name)
            else value
            for column, value in group.items()
        )
        members = set(search.groups(keys, list(group)).get(values, ()))
        kept += (at for at, key in zip(positions, keys, strict=True) if key in members)
    return matches[kept]


def _guessed_in_group(
    matches: Matches, pattern: Pattern, by: Sequence[Column]
) -> Iterator[GuessedMatches]:
    for search, _, keys in matches.by_search():
        info = search.runner.graph.info
        kinds = guesses_read(pattern, info, by)
        sure = SureSearch(search.runner, pattern, by).matches().tolist() if kinds else keys
        yield GuessedMatches(info.name, len(keys), len(set(keys).difference(sure)), kinds)


def as_cell(values: tuple[Value, ...]) -> Cell:
    """A word's values of one attribute in one cell. Several are joined by semicolons."""
    if len(values) > 1:
        return ";".join(map(str, values))
    return values[0] if values else None
