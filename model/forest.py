"""A harmonised resource: rooted trees, in the ten columns of Universal Derivations.

The columns stay text, as they were read or written. That is why a file survives any store
byte for byte; ``columns`` and ``links`` parse them for those who need the values.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple, Self

from derigraph.model import columns
from derigraph.model.errors import InputError
from derigraph.model.network import Relation, SourceLexeme
from derigraph.model.pos import universal

NO_PARENT: Final = -1
ROOT_MARKS: Final = ("", "_", "-1")
"""What column 7 of a root may hold."""


class Row(NamedTuple):
    """One line of a ten-column file."""

    id: str
    lemid: str
    lemma: str
    pos: str
    feats: str
    morphs: str
    parent: str
    relation: str
    other_relations: str
    misc: str

    def lexeme(self) -> SourceLexeme:
        """The word on this line. Its ``misc`` still holds the keys that ``links`` reads."""
        return SourceLexeme(
            self.lemma,
            universal(self.pos),
            columns.parse_feats(self.feats),
            columns.parse_morphs(self.morphs, self.lemma),
            columns.parse_misc(self.misc),
            self.lemid,
        )


class NotAForestError(InputError):
    """The rows do not form trees. ``row`` is the position of the one at fault."""

    def __init__(self, cause: str, row: int, hint: str) -> None:
        super().__init__(cause, hint=hint)
        self.row = row


@dataclass(frozen=True)
class Forest:
    """Rows in any order, with unique ids, parents that exist and no cycle."""

    rows: Sequence[Row]
    parents: Sequence[int]
    """The position of each row's parent, or NO_PARENT."""
    spacing: Mapping[int, str] = field(default_factory=dict)
    """The comments and blank lines before a row (at ``len(rows)``: after the last), with their
    line ends. Only what differs from the usual one blank line between trees is listed."""

    @classmethod
    def from_rows(cls, rows: Sequence[Row], spacing: Mapping[int, str] | None = None) -> Self:
        """Resolve the parents' ids, or raise NotAForestError."""
        parents = _resolve_parents(rows)
        refuse_cycles(rows, parents, [at for at, parent in enumerate(parents) if parent >= at])
        return cls(rows, parents, spacing or {})

    def __len__(self) -> int:
        return len(self.rows)

    def root(self, word: int) -> int:
        """The position of the root of a word's tree."""
        while (parent := self.parents[word]) != NO_PARENT:
            word = parent
        return word

    def tree_edges(self) -> list[Relation]:
        """The edge into each word that is no root, with the attributes of column 8."""
        return [
            Relation(parent, at, columns.parse_attributes(row.relation))
            for at, (row, parent) in enumerate(zip(self.rows, self.parents, strict=True))
            if parent != NO_PARENT
        ]


def find_cycle(parents: Sequence[int] | Mapping[int, int], starts: Iterable[int]) -> list[int]:
    """The words of a cycle at or above one of ``starts``, each before its base; or none."""
    reached_from: dict[int, int] = {}
    for start in starts:
        at, trail = start, []
        while at != NO_PARENT and at not in reached_from:
            reached_from[at] = start
            trail.append(at)
            at = parents[at]
        if reached_from.get(at) == start and at in trail:
            return trail[trail.index(at) :]
    return []


def _resolve_parents(rows: Sequence[Row]) -> list[int]:
    positions = {row.id: at for at, row in enumerate(rows)}
    if len(positions) < len(rows):
        again = next(positions[row.id] for at, row in enumerate(rows) if positions[row.id] != at)
        raise NotAForestError(
            f"the id {rows[again].id!r} is used twice", again, "Give each lexeme its own id."
        )
    positions.update(dict.fromkeys(ROOT_MARKS, NO_PARENT))
    try:
        return [positions[row.parent] for row in rows]
    except KeyError:
        at, row = next((at, row) for at, row in enumerate(rows) if row.parent not in positions)
        raise NotAForestError(
            f"the parent {row.parent!r} of {row.lemma!r} is missing",
            at,
            "Add a line with that id, or empty column 7 to make the word a root.",
        ) from None


def refuse_cycles(rows: Sequence[Row], parents: Sequence[int], early: Iterable[int]) -> None:
    """Raise NotAForestError. A cycle has an ``early`` row: one not below its parent."""
    if cycle := find_cycle(parents, early):
        words = " ← ".join(rows[member].lemma for member in [*cycle, cycle[0]][:8])
        raise NotAForestError(
            f"the parents form a cycle: {words}",
            cycle[0],
            "Empty column 7 of one of these words to make it the root.",
        )
