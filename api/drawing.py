"""Pictures of a family, for papers, slides and notebooks."""

from derigraph.output.drawing.dot import to_dot
from derigraph.output.drawing.svg import to_svg
from derigraph.output.drawing.tikz import to_tikz

__all__ = ["to_dot", "to_svg", "to_tikz"]
