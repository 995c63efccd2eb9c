"""The table that every study gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final

from derigraph.model.provenance import Provenance
from derigraph.output.table_formats import Cell
from derigraph.results import conversion

if TYPE_CHECKING:
    import pandas

_EXAMPLES: Final = 5


@dataclass(frozen=True)
class StudyTable:
    """Rows under a header. None in a cell means "no value"."""

    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    notes: tuple[str, ...] = ()
    """What a reader of the numbers should know."""
    provenance: Provenance = field(default_factory=Provenance)
    """Who chose the tree edges that the numbers rest on."""

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and the rows, as lists."""
        return list(self.header), [list(row) for row in self.rows]

    def records(self) -> list[dict[str, Cell]]:
        """Each row as a dictionary, under the names of the header."""
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(self.header, self.rows)


def examples(words: Sequence[str]) -> str:
    """The first few of some words, for a message."""
    distinct = list(dict.fromkeys(words))
    return ", ".join(distinct[:_EXAMPLES]) + (", ..." if len(distinct) > _EXAMPLES else "")
