"""Files with one item on each line: plain lists of words, and outlines of families."""

import re
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from derigraph.formats.cells.grid import Cells, grids, unquoted
from derigraph.formats.cells.headers import folded
from derigraph.formats.files.source import Source, is_comment
from derigraph.formats.files.workbooks import is_workbook
from derigraph.formats.parsing.tags import COMMON

# Before the text: spaces, the empty cells of a table, the lines of a drawn tree, and a bullet.
_MARGIN: Final = re.compile(
    r"""(?:[\s│├└─]|[,;](?![^\w\s,;"])|[|`+]--+ |\| )*+(?:(?:[-*+•>→]+|\d+[.)])\s+)?"""
)
_TAB_WIDTH: Final = 4


class Item(NamedTuple):
    """A line without its margin, and how wide that is."""

    text: str
    indent: int


def first_items(source: Source) -> list[Item]:
    """The items at the start of a file."""
    if is_workbook(source):
        return list(_items("\t".join(row) for grid in grids(source) for row in grid.sample))
    return list(_items(source.first_lines))


def all_items(source: Source) -> Iterator[Item]:
    """Every item, while the source's ``line`` follows."""
    if is_workbook(source):
        return _items("\t".join(row) for grid in grids(source) for row in grid.rows())
    return _items(source.all_lines())


def _items(lines: Iterable[str]) -> Iterator[Item]:
    for line in lines:
        text = _MARGIN.sub("", line, count=1)
        margin = re.sub(r"\d+", "0", line[: len(line) - len(text)])
        text = unquoted(text.strip().rstrip(",;\t ")).strip()
        if text and not is_comment(text) and not text.startswith("sep="):
            yield Item(text, len(re.sub("[,;]", "\t", margin).expandtabs(_TAB_WIDTH)))


def share_a_stem(one: str, other: str) -> bool:
    """Whether one word holds the other, but for its last two letters: *write* and *rewriting*."""
    short, long = sorted((folded(one), folded(other)), key=len)
    stem = short[: max(3, len(short) - 2)]
    # Two Latin letters turn up anywhere, as "in" does in "kind"; one Chinese character does not.
    return stem in long if len(stem) > 2 or not stem.isascii() else long.startswith(stem)


def is_pair(pieces: Cells) -> bool:
    """Whether the pieces of a line are related words, such as *teach teacher*."""
    words = list(dict.fromkeys(piece for piece in pieces if len(piece) > 1))
    return any(share_a_stem(words[0], word) for word in words[1:])


def is_annotated(pieces: Cells) -> bool:
    """Whether the pieces of a line are a word and its count, its tag or its flags."""
    return any(
        piece.isdecimal() != pieces[0].isdecimal()
        or (piece.isupper() and not pieces[0].isupper())
        or (len(piece) > 2 and piece in COMMON)
        for piece in pieces[1:]
    )
