"""Writing a picture in the format that its file's name asks for."""

from pathlib import Path
from typing import Final

from derigraph.drawing.dot import to_dot
from derigraph.drawing.svg import to_svg
from derigraph.drawing.tikz import to_tikz
from derigraph.family import Family
from derigraph.model.errors import DerigraphError
from derigraph.model.output import atomic_output

PAINTERS: Final = {"svg": to_svg, "dot": to_dot, "tikz": to_tikz}

_SUFFIXES: Final = {".svg": "svg", ".dot": "dot", ".gv": "dot", ".tex": "tikz", ".tikz": "tikz"}


def is_picture(path: Path, format: str | None) -> bool:
    """Whether the format, or else the file's name, asks for a drawing."""
    return format in PAINTERS if format else path.suffix.lower() in _SUFFIXES


def write(family: Family, path: Path, format: str | None) -> None:
    """Write a drawing, whole or not at all."""
    if not is_picture(path, format):
        raise DerigraphError("a family is exported as a drawing\nName a .svg, .dot or .tex file.")
    text = PAINTERS[format or _SUFFIXES[path.suffix.lower()]](family)
    with atomic_output(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
