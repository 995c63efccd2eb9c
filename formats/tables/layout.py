"""How a table is understood: its columns of words, and how the words of a row are related."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from derigraph.formats.cells.headers import ColumnName, squeezed


@dataclass(eq=False)
class WordColumn:
    """A column of words, with the columns that describe those words. Places count from 0."""

    at: int
    name: ColumnName
    """What its header says, which is not its role if ``--columns`` gave it another."""
    role: str = ""
    """``base``, ``derived``, ``modifier``, ``head``, ``step`` or ``word``."""
    tag: str = ""
    """The part of speech of all its words, if they have the same."""
    details: dict[str, int] = field(default_factory=dict)
    """The place of its ``pos``, ``gender``, ``frequency`` and so on."""
    attributes: dict[str, int] = field(default_factory=dict)
    """In a wide table, the place of what is said of this column's relations, such as a suffix."""
    holds_ids: bool = False
    """Whether its cells are the ids of other rows, rather than words."""


class Bond(Enum):
    """What a row says of its words."""

    DERIVATION = auto()
    """Each derived word comes from the bases."""
    COMPOUND = auto()
    """The bases are the sources of a compound, and the last is its head."""
    UNDIRECTED = auto()
    """The two are related, but the header does not say which is the base."""
    FAMILY = auto()


class ColumnLink(NamedTuple):
    """Columns whose words are related in every row."""

    bond: Bond
    bases: tuple[WordColumn, ...]
    derived: tuple[WordColumn, ...]


class Assumption(NamedTuple):
    """A choice that neither the header nor the cells settled."""

    cause: str
    renamed: Mapping[int, str]
    """The role of each column in the other reading."""


@dataclass
class TableLayout:
    """The meaning of each column of a table. A word list has one column of words and no links."""

    names: list[str]
    """The header as it is written, with an empty name for a column that has none."""
    has_header: bool = True
    given: Mapping[int, str] = field(default_factory=dict)
    """The roles that ``--columns`` gave, as typed."""
    words: list[WordColumn] = field(default_factory=list)
    links: list[ColumnLink] = field(default_factory=list)
    others: dict[str, int] = field(default_factory=dict)
    """The place of every other column, by its attribute key, such as ``Rule``."""
    assumptions: list[Assumption] = field(default_factory=list)
    clash: tuple[int, int] | None = None
    """Two columns that mean the same, if there are any."""

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.names)

    @property
    def headword(self) -> WordColumn | None:
        """The column called ``word`` or ``lemma``, in a table that has a row for each word."""
        return next((each for each in self.words if each.name.kind == "word"), None)

    @property
    def has_export_header(self) -> bool:
        """Whether the header starts like that of the edge tables that Derigraph writes."""
        return self.names[:5] == ["base", "base_pos", "derived", "derived_pos", "rule"]

    def key_of(self, column: WordColumn) -> int | None:
        """The place of what tells a column's homonyms apart.

        An id on one side only numbers the rows of a table of relations, and not its words.
        """
        ids_are_keys = all("id" in each.details or each.holds_ids for each in self.words)
        return column.details.get("homonym", column.details.get("id") if ids_are_keys else None)

    def label(self, at: int) -> str:
        """A column as a message names it."""
        return repr(self.names[at]) if self.has_header and self.names[at] else f"column {at + 1}"

    def describe(self) -> Iterator[tuple[int, str]]:
        """The place and meaning of each column that holds or describes words."""
        for column in self.words:
            role = "derived word" if column.role == "derived" else column.role
            what = f"id of the {role}" if column.holds_ids else role
            yield column.at, f"{what} ({column.tag})" if column.tag else what
            yield from ((at, f"{detail} of the {role}") for detail, at in column.details.items())
            yield from (
                (at, f"{key} of {self.label(column.at)}") for key, at in column.attributes.items()
            )

    def flag(self, renamed: Mapping[int, str]) -> str:
        """The ``--columns`` that gives these columns these roles, and keeps the user's others."""
        roles = {**self.given, **renamed}
        if not self.has_header:
            return "--columns " + ",".join(roles.get(at, "_") for at in range(self.width))
        items = []
        for at, given in sorted(roles.items()):
            role, colon, tag = given.partition(":")
            items.append(f"{role}={self._reference(at)}{colon}{tag}")
        return "--columns " + ",".join(items)

    def _reference(self, at: int) -> str:
        """A column's name as one word for a shell, or else its number."""
        name = re.sub(r"\W+", "_", self.names[at]).strip("_")
        is_unique = [squeezed(each) for each in self.names].count(squeezed(name)) == 1
        return name if name and is_unique and len(name) <= 30 else str(at + 1)
