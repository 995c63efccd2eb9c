"""What a query finds: lexemes, and the families that they stand in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from derigraph.model.graph import EdgeKind

Values = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Lexeme:
    """A word of a loaded resource. ``resource`` and ``id`` identify it; None is a missing value."""

    resource: str
    id: str
    lemma: str = field(compare=False)
    pos: str | None = field(compare=False)
    lemid: str | None = field(compare=False, repr=False)
    parent: str | None = field(compare=False, repr=False)
    """The id of its base in the tree."""
    depth: int = field(compare=False, repr=False)
    children: int = field(compare=False, repr=False)
    prefix: str | None = field(compare=False, repr=False)
    suffix: str | None = field(compare=False, repr=False)
    feats: Values = field(compare=False, repr=False)
    morphs: tuple[tuple[str, str], ...] = field(compare=False, repr=False)
    """The type (``root``, ``prefix``..., or empty) and the text of each morph."""
    misc: Values = field(compare=False, repr=False)
    """Column 10, under paths such as ``corpus_stats/absolute_count``."""
    relation: Values = field(compare=False, repr=False)
    """What is known of the edge from its parent: Type, Rule, Score..."""


@dataclass(frozen=True)
class Edge:
    """A relation between two lexemes, named by their ids."""

    kind: EdgeKind
    base: str
    derived: str
    attributes: Values = field(compare=False)


@dataclass(frozen=True)
class Family:
    """One tree, with the edges that harmonisation left out of it."""

    lexemes: tuple[Lexeme, ...]
    """The root first, and each word before its children."""
    edges: tuple[Edge, ...]
    """The tree's edges, then the secondary, compound and family edges that touch it."""
    outside: tuple[Lexeme, ...]
    """The words of other trees that those edges reach."""
    match: str | None = None
    """The id of the lexeme that was asked for."""
    witness: frozenset[str] = frozenset()
    """The ids of one placement of the whole pattern, ``match`` included."""

    @property
    def root(self) -> Lexeme:
        """The word that all the others come from."""
        return self.lexemes[0]

    def children(self, lexeme: Lexeme) -> list[Lexeme]:
        """The words derived directly from this one."""
        return self._children.get(lexeme.id, [])

    @cached_property
    def _children(self) -> dict[str | None, list[Lexeme]]:
        children: dict[str | None, list[Lexeme]] = {}
        for lexeme in self.lexemes:
            children.setdefault(lexeme.parent, []).append(lexeme)
        return children

    def _repr_svg_(self) -> str:
        from derigraph.drawing import to_svg

        return to_svg(self)
