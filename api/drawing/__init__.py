"""Pictures of a family, for papers, slides and notebooks."""

from derigraph.drawing.dot import to_dot
from derigraph.drawing.svg import to_svg
from derigraph.drawing.tikz import to_tikz

__all__ = ["to_dot", "to_svg", "to_tikz"]
