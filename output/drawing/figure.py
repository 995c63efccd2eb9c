"""What a picture of a family shows, whatever its format."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from derigraph.model.schema import EdgeKind


class Role(StrEnum):
    """What a box stands for, which decides its style."""

    WORD = "word"
    MATCH = "match"
    WITNESS = "witness"
    OUTSIDE = "outside"
    MORE = "more"
    """A placeholder for children that are not drawn."""


@dataclass(frozen=True)
class Box:
    """A word, and what is written on the edge that leads to it."""

    text: str
    role: Role
    parent: int | None = None
    """The position of its parent among the boxes."""
    pos: str = ""
    affix: str = ""
    rule: str = ""


@dataclass(frozen=True)
class Figure:
    """Boxes, each parent before its children, and the dashed edges between their positions."""

    boxes: list[Box]
    links: list[tuple[int, int, EdgeKind]]


class Drawable(Protocol):
    """What the drawing functions take: a ``derigraph.Family``."""

    def _figure_(self, max_words: int | None = None) -> Figure:
        """The boxes and edges to draw."""
