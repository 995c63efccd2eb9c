"""The one table that every count, study and listing gives."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from derigraph.model.errors import DerigraphError, Note
from derigraph.model.provenance import Provenance
from derigraph.output.cells import Cell

if TYPE_CHECKING:
    import pandas

Rows = TypeVar("Rows", bound=Iterable[Any], covariant=True)


@dataclass(frozen=True)
class Table(Generic[Rows]):
    """Rows under a header, with all that a reader needs beside the numbers.

    A row is a sequence of cells, unless a subclass says in ``cells`` how its own become that.

    >>> Table(["suffix", "count"], [("er", 2)], unit="Nouns.").as_json()
    {'columns': ['suffix', 'count'], 'unit': 'Nouns.', 'legend': [], 'notes': [], 'repairs': [],
     'rows': [{'suffix': 'er', 'count': 2}]}
    """

    header: Sequence[str]
    rows: Rows
    notes: Sequence[str] = ()
    """What could make the numbers mislead. The library also warns of each."""
    provenance: Provenance = field(default_factory=Provenance)
    """Who chose the tree edges that the numbers rest on."""
    _: KW_ONLY
    unit: str = ""
    """A sentence on what the numbers are, where the header does not say."""
    legend: Sequence[str] = ()
    """Sentences on what the headings and the marks stand for."""
    name: str = "table"
    """What a download is called."""
    json_key: str | None = None
    """The key of the rows in a JSON file that is an object; None for a bare list of records."""

    def cells(self) -> Iterator[Sequence[Cell]]:
        """Each row as the cells under the header."""
        return iter(self.rows)

    def for_people(self) -> "Table[Any]":
        """The table as it is printed or drawn, where several columns may share a cell."""
        return self

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and the cells, as lists."""
        return list(self.header), [list(row) for row in self.cells()]

    def records(self) -> list[dict[str, Cell]]:
        """Each row as a dictionary, under the names of the header."""
        return [dict(zip(self.header, row, strict=True)) for row in self.cells()]

    def page(self, offset: int, limit: int | None) -> Self:
        """The same table with at most ``limit`` rows, after the first ``offset``."""
        return replace(self, rows=cast(Rows, tuple(self.rows)[offset:][:limit]))

    def key(self) -> list[str]:
        """How to read the table: its unit and its legend."""
        return [*filter(None, [self.unit]), *self.legend]

    def footnotes(self) -> list[str]:
        """All that belongs under the table in a paper: the key, the caveat and the notes."""
        notes = [f"Note: {note}" for note in self.notes]
        return [*self.key(), *self.provenance.footnotes(), *notes]

    def as_json(self) -> dict[str, Any]:
        """The whole table as one object, as the HTTP API gives it."""
        return {**self.json_head(), "rows": list(self.json_rows())}

    def json_head(self) -> dict[str, Any]:
        """All the keys of ``as_json`` but the rows. A subclass adds its own."""
        head = {"columns": list(self.header), "unit": self.unit, "legend": list(self.legend)}
        repairs = (note.repair if isinstance(note, Note) else None for note in self.notes)
        notes = {"notes": list(self.notes), "repairs": [r and r._asdict() for r in repairs]}
        return {**head, **notes, **self.provenance.as_json()}

    def json_rows(self) -> Iterator[dict[str, Any]]:
        """The rows of ``as_json``: the records, unless a subclass has keys of its own."""
        return (dict(zip(self.header, row, strict=True)) for row in self.cells())

    def to_pandas(self) -> "pandas.DataFrame":
        """The cells as a data frame, in which counts stay whole. Needs the extra ``pandas``."""
        frame = import_extra("pandas").DataFrame(list(self.cells()), columns=list(self.header))
        return frame.convert_dtypes()


@dataclass(frozen=True)
class StudyTable(Table[Sequence[tuple[Cell, ...]]]):
    """The table of a study, whose rows are tuples of cells."""


def import_extra(name: str) -> Any:
    """A library that is installed only on request, or an error that says how to get it."""
    try:
        return import_module(name)
    except ImportError:
        raise DerigraphError(f"{name} is not installed\nRun: pip install {name}") from None
