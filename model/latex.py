"""Keeping users' text from running as LaTeX."""

from typing import Final

_ESCAPES: Final = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    # After a line break, LaTeX would read a bracket or a star as an argument of the break.
    | {character: f"{{{character}}}" for character in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "\n": " ",
    }
)


def escape_latex(text: str) -> str:
    """Text that LaTeX prints as it stands."""
    return text.translate(_ESCAPES)
