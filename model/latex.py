"""Writing LaTeX that fits a page, and in which users' text never runs as a command."""

from collections.abc import Iterator, Sequence
from typing import Final

_ROWS_ON_A_PAGE: Final = 40
_CHARACTERS_IN_A_LINE: Final = 72
_LAST_FOR_PDFLATEX: Final = "ž"
_PUNCTUATION_FOR_PDFLATEX: Final = frozenset("–—‘’“”…")
_FONT_ADVICE: Final = r"""% These letters need LuaLaTeX or XeLaTeX, and a font such as this:
% \usepackage{fontspec} \setmainfont{DejaVu Sans}
"""
_SHRINKING: Final = r"""% Wider than a page. With \usepackage{graphicx} it shrinks to fit.
\providecommand{\resizebox}[3]{#3}%
"""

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


def font_advice(text: str) -> str:
    """A comment on how to compile text that LaTeX's default fonts lack; empty if they have it."""
    rare = any(c > _LAST_FOR_PDFLATEX and c not in _PUNCTUATION_FOR_PDFLATEX for c in set(text))
    return _FONT_ADVICE if rare else ""


def latex_table(
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    numeric: Sequence[bool],
    footnotes: Sequence[str],
) -> Iterator[str]:
    """A ``tabular`` for each pageful of rows, which needs no package, and then the footnotes."""
    columns = list(zip(header, *rows, strict=True))
    too_wide = sum(max(map(len, column)) + 2 for column in columns) > _CHARACTERS_IN_A_LINE
    opening = r"\begin{tabular}{" + "".join("r" if right else "l" for right in numeric) + "}"
    yield font_advice("".join([*map("".join, columns), *footnotes]))
    if too_wide:
        yield _SHRINKING
    for start in range(0, len(rows) or 1, _ROWS_ON_A_PAGE):
        if start:
            yield "\\par\\medskip\n"
        if too_wide:
            yield "\\noindent\\resizebox{\\linewidth}{!}{%\n"
        yield f"{opening}\n\\hline\n{_row(header)}\\hline\n"
        yield from map(_row, rows[start : start + _ROWS_ON_A_PAGE])
        yield "\\hline\n\\end{tabular}" + ("}\n" if too_wide else "\n")
    for footnote in footnotes:
        yield f"\\par{{\\footnotesize\\raggedright {escape_latex(footnote)}\\par}}\n"


def _row(cells: Sequence[str]) -> str:
    return " & ".join(map(escape_latex, cells)) + " \\\\\n"
