"""XML, one record at a time. The parser never sees a DTD, so it can fetch or expand nothing."""

import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Final
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from derigraph.formats.files import limits
from derigraph.formats.files.source import Source, tidy

_DECLARATION: Final = re.compile(r"\A[\s\ufeff]*<\?xml\s[^>]*>")
_DOCTYPE: Final = re.compile(r"<!DOCTYPE[^>\[]*(?:\[[^\]]*\]\s*)?>")
_WRAPPER: Final = "derigraph-file"


def has_element(source: Source, name: str) -> bool:
    """Whether the file is XML, with this element near its start."""
    text = source.opening.lstrip()
    return text.startswith("<") and bool(re.search(rf"<(?:\w{{1,20}}:)?{name}[\s/>]", text))


def text_of(element: Element, path: str) -> str:
    """The tidied text of a descendant; empty if there is none."""
    return clean(element.findtext(path))


def clean(text: str | None) -> str:
    """Text in NFC, with single spaces."""
    return " ".join(tidy(text).split()) if text else ""


def records(
    source: Source, names: Collection[str], *, bare: Collection[str] = ()
) -> Iterator[Element]:
    """Each outermost element with one of these names, while the source's ``line`` follows.

    Names lose their namespace prefixes. An element named in ``bare`` comes without its content.
    """
    parser = _Parser(source, names, bare)
    pieces = source.pieces()
    # The wrapper lets an excerpt with several top elements be read like a whole file.
    start = f"<{_WRAPPER}>{_without_prologue(source, next(pieces))}"
    for piece in chain([start], pieces, [None]):
        for source.line, element in parser.feed(piece):
            yield element
    source.line = None


def _without_prologue(source: Source, text: str) -> str:
    if re.search(r"<!ENTITY\s", text):
        raise source.error(
            "the file declares XML entities, which are never expanded",
            "Replace each &name; by its text, for instance with xmllint --noent --dropdtd.",
        )
    for pattern in (_DECLARATION, _DOCTYPE):
        text = pattern.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    return text


class _Parser:
    def __init__(self, source: Source, names: Collection[str], bare: Collection[str]) -> None:
        self._source, self._names, self._bare = source, names, bare
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._tree: TreeBuilder | None = None
        self._found: list[tuple[int, Element]] = []
        self._depth = self._top = self._line = self._elements = self._size = 0

    def feed(self, piece: str | None) -> list[tuple[int, Element]]:
        """The records that this text completes. None ends the file."""
        self._size += len(piece or "")
        limits.XML_SIZE.check(self._size, self._source.path, self._expat.CurrentLineNumber)
        try:
            self._expat.Parse(f"</{_WRAPPER}>" if piece is None else piece, piece is None)
        except expat.ExpatError as error:
            self._source.line = error.lineno
            cause = "it ends too early" if piece is None else expat.ErrorString(error.code)
            hint = "Mend the markup here, or get the file again."
            raise self._source.error(f"not well-formed XML: {cause}", hint) from None
        found, self._found = self._found, []
        return found

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING.most:
            limits.NESTING.check(self._depth, self._source.path, self._expat.CurrentLineNumber)
        name = name.rpartition(":")[2]
        if self._tree is None:
            self._line, self._size, self._elements = self._expat.CurrentLineNumber, 0, 0
            if name in self._bare:
                self._found.append((self._line, Element(name, attributes)))
            if name not in self._names:
                return
            self._tree, self._top = TreeBuilder(), self._depth
            self._expat.CharacterDataHandler = self._tree.data
        self._elements += 1
        if self._elements > limits.XML_ELEMENTS.most:
            limits.XML_ELEMENTS.check(self._elements, self._source.path, self._line)
        self._tree.start(name, attributes)

    def _end(self, name: str) -> None:
        if self._tree is not None:
            element = self._tree.end(name.rpartition(":")[2])
            if self._depth == self._top:
                self._found.append((self._line, element))
                self._tree = self._expat.CharacterDataHandler = None
        self._depth -= 1
