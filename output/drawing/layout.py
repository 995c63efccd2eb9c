"""Where each box and line goes: a column for each depth, and a row for each leaf.

Lengths are in pixels, with y downwards. No font is at hand, so widths are generous estimates.
"""

from dataclasses import dataclass
from itertools import accumulate
from typing import Final, NamedTuple

from derigraph.model.schema import EdgeKind
from derigraph.output.drawing.figure import Box, Figure
from derigraph.output.text_width import text_width

LEMMA_SIZE: Final = 14
SMALL_SIZE: Final = 10
BOX_HEIGHT: Final = 24

_ROW: Final = 34
_PADDING: Final = 7
_FORK: Final = 14
_MARGIN: Final = 10
_BOW: Final = 36

Point = tuple[float, float]


class Placed(NamedTuple):
    """A box, from ``left`` to ``right`` and centred on ``y``. Texts are centred on their x."""

    box: Box
    left: float
    right: float
    y: float
    text_x: float
    pos_x: float
    label_x: float


@dataclass(frozen=True)
class Layout:
    """The coordinates of every box and line of a picture."""

    boxes: list[Placed]
    branches: list[list[Point]]
    """The corners of each tree edge."""
    curves: list[tuple[EdgeKind, list[Point]]]
    """The four Bézier points of each dashed edge."""
    width: float
    height: float


def lay_out(figure: Figure) -> Layout:
    """Place the boxes so that no two texts overlap."""
    boxes = figure.boxes
    depths: list[int] = []
    for box in boxes:
        depths.append(0 if box.parent is None else depths[box.parent] + 1)
    labels, words = [0.0] * (max(depths) + 1), [0.0] * (max(depths) + 1)
    for box, depth in zip(boxes, depths, strict=True):
        labels[depth] = max(labels[depth], _label_width(box))
        words[depth] = max(words[depth], sum(_word_widths(box)))
    spans = (label + word + _FORK for label, word in zip(labels, words, strict=True))
    forks = list(accumulate(spans, initial=float(_MARGIN)))
    rows = _rows(boxes)
    placed = [
        _place(box, forks[depth], labels[depth], _MARGIN + (row + 0.5) * _ROW)
        for box, depth, row in zip(boxes, depths, rows, strict=True)
    ]
    branches = [
        _branch(placed[child.box.parent], forks[depth], child)
        for child, depth in zip(placed, depths, strict=True)
        if child.box.parent is not None
    ]
    curves = [(kind, _curve(placed[base], placed[derived])) for base, derived, kind in figure.links]
    width = forks[-1] + (_BOW if curves else 0)
    return Layout(placed, branches, curves, width, (max(rows) + 1) * _ROW + 2 * _MARGIN)


def _rows(boxes: list[Box]) -> list[float]:
    """The row of each box: a leaf has one of its own, and a parent the middle of its leaves'."""
    leaves = [0] * len(boxes)
    for at in reversed(range(len(boxes))):
        leaves[at] = leaves[at] or 1
        if (parent := boxes[at].parent) is not None:
            leaves[parent] += leaves[at]
    next_free: dict[int | None, int] = {None: 0}
    rows = []
    for at, box in enumerate(boxes):
        first = next_free[at] = next_free[box.parent]
        next_free[box.parent] += leaves[at]
        rows.append(first + (leaves[at] - 1) / 2)
    return rows


def _place(box: Box, fork: float, label_width: float, y: float) -> Placed:
    left = fork + label_width
    text, pos = _word_widths(box)
    right = left + text + pos
    return Placed(
        box, left, right, y, left + text / 2, right - (pos + _PADDING) / 2, (fork + left) / 2
    )


def _branch(parent: Placed, fork: float, child: Placed) -> list[Point]:
    return [(parent.right, parent.y), (fork, parent.y), (fork, child.y), (child.left, child.y)]


def _curve(base: Placed, derived: Placed) -> list[Point]:
    """A dashed edge. It meets its boxes a little off centre, to keep clear of the tree edges."""
    start, end = base.y + BOX_HEIGHT / 4, derived.y - BOX_HEIGHT / 4
    leave = (base.left, -_BOW) if base.left > derived.right else (base.right, _BOW)
    enter = (derived.left, -_BOW) if derived.left > base.right else (derived.right, _BOW)
    return [(leave[0], start), (sum(leave), start), (sum(enter), end), (enter[0], end)]


def _word_widths(box: Box) -> tuple[float, float]:
    pos = text_width(box.pos, SMALL_SIZE) + _PADDING if box.pos else 0
    return text_width(box.text, LEMMA_SIZE) + 2 * _PADDING, pos


def _label_width(box: Box) -> float:
    if box.parent is None:
        return 0
    return max(text_width(text, SMALL_SIZE) for text in (box.affix, box.rule)) + 2 * _PADDING
