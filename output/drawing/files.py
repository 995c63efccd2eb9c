"""The formats of a picture, and writing one to a file."""

from collections.abc import Callable
from pathlib import Path
from typing import Final, NamedTuple

from derigraph.model.errors import DerigraphError
from derigraph.output.drawing.dot import to_dot
from derigraph.output.drawing.figure import Drawable
from derigraph.output.drawing.svg import to_svg
from derigraph.output.drawing.tikz import to_tikz
from derigraph.output.files import atomic_output


class PictureFormat(NamedTuple):
    """How a format's files are named and served, and the function that draws in it."""

    extensions: tuple[str, ...]
    media_type: str
    draw: Callable[[Drawable], str]


PICTURE_FORMATS: Final = {
    "svg": PictureFormat((".svg",), "image/svg+xml", to_svg),
    "tikz": PictureFormat((".tex", ".tikz"), "text/x-tex", to_tikz),
    "dot": PictureFormat((".dot", ".gv"), "text/vnd.graphviz", to_dot),
}


def picture_format(path: Path, name: str | None) -> PictureFormat | None:
    """The format with this name, or else with the file's extension; None if it is no picture."""
    if name:
        return PICTURE_FORMATS.get(name)
    extension = path.suffix.lower()
    return next((each for each in PICTURE_FORMATS.values() if extension in each.extensions), None)


def write_picture(family: Drawable, path: Path, format: str | None) -> None:
    """Write a drawing, whole or not at all."""
    if not (chosen := picture_format(path, format)):
        raise DerigraphError("a family is exported as a drawing\nName a .svg, .dot or .tex file.")
    with atomic_output(path) as temporary:
        temporary.write_text(chosen.draw(family), encoding="utf-8", newline="\n")
