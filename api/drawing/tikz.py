"""A family as a TikZ picture, which needs no TikZ library."""

from collections.abc import Iterator
from typing import Final

from derigraph.drawing.figure import Drawable, Role
from derigraph.drawing.layout import BOX_HEIGHT, Placed, Point, lay_out
from derigraph.model.graph import EdgeKind
from derigraph.model.latex import escape_latex

_MOST_WORDS: Final = 300
"""TeX cannot measure a picture of more than about 700 rows."""

_OPENING: Final = r"""% Needs \usepackage{tikz}. Non-Latin scripts need LuaLaTeX or XeLaTeX.
\begin{tikzpicture}[x=0.65pt, y=-0.65pt, inner sep=0pt,
  word/.style={rounded corners=3pt, draw=gray, fill=white},
  witness/.style={word, draw=black, thick, fill=yellow!15},
  match/.style={word, draw=black, very thick, fill=yellow!45},
  outside/.style={word, dashed},
  more/.style={word, draw=none, fill=black!7},
  lemma/.style={anchor=base, font=\fontsize{9}{9}\selectfont},
  note/.style={anchor=base, font=\fontsize{6}{6}\selectfont},
  edge note/.style={note, fill=white, inner sep=0.5pt}]"""
_DASHES: Final = {
    EdgeKind.SECONDARY: "dashed",
    EdgeKind.COMPOUND: "dashdotted",
    EdgeKind.FAMILY: "dotted",
}


def to_tikz(family: Drawable) -> str:
    """The same picture as ``to_svg``. Past 300 words, the deepest are counted and not drawn."""
    layout = lay_out(family._figure_(_MOST_WORDS))
    lines = [
        *(rf"\draw[gray] {' -- '.join(map(_point, corners))};" for corners in layout.branches),
        *(
            rf"\draw[gray, {_DASHES[kind]}, -latex] "
            + "{} .. controls {} and {} .. {};".format(*map(_point, curve))
            for kind, curve in layout.curves
        ),
        *(line for placed in layout.boxes for line in _box(placed)),
    ]
    return "\n  ".join([_OPENING, *lines]) + "\n\\end{tikzpicture}\n"


def _box(placed: Placed) -> Iterator[str]:
    box, y = placed.box, placed.y
    corners = (placed.left, y - BOX_HEIGHT / 2), (placed.right, y + BOX_HEIGHT / 2)
    yield rf"\path[{box.role}] {' rectangle '.join(map(_point, corners))};"
    for text, style, place in (
        (box.text, "note" if box.role == Role.MORE else "lemma", (placed.text_x, y + 4)),
        (box.pos, "note", (placed.pos_x, y + 4)),
        (box.affix, "edge note", (placed.label_x, y - 4)),
        (box.rule, "edge note", (placed.label_x, y + 11)),
    ):
        if text:
            yield rf"\node[{style}] at {_point(place)} {{{escape_latex(text)}}};"


def _point(point: Point) -> str:
    return "({:.0f},{:.0f})".format(*point)
