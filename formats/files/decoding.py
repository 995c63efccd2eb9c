"""From bytes to lines of text, whatever the encoding and the line ends."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Final

from derigraph.formats.files import limits
from derigraph.model.errors import DerigraphError, InputError

_MARKS: Final = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_DECLARED: Final = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]{1,40})["']""")


def known_encoding(name: str) -> str:
    """Python's name for an encoding that the user gave."""
    if not (found := _lookup(name)):
        raise DerigraphError(
            f"unknown encoding {name!r}\nTry utf-8, utf-16, cp1250, cp1251, cp1252 or iso-8859-2."
        )
    return found


def evident_encoding(head: bytes) -> str | None:
    """What a byte-order mark, the zero bytes of UTF-16 or an XML declaration say."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 100 + 1 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(head)
    found = _lookup(declared[1].decode()) if declared else None
    # Editors change a file's encoding and leave its declaration, but UTF-8 is never an accident.
    if not found or found.startswith("utf") or (not head.isascii() and _is_utf8(head)):
        return None
    return "cp1252" if found == "iso8859-1" else found


def _lookup(name: str) -> str | None:
    try:
        b"a".decode(name, "replace")
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
    return None if "escape" in found or found in ("punycode", "utf-7") else found


def _is_utf8(data: bytes) -> bool:
    """Whether these bytes are UTF-8 in the main, even if damaged in places."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - invalid >= invalid


def decode(
    blocks: Iterable[bytes], path: Path, encoding: str | None, code_page: Callable[[], str]
) -> Iterator[str]:
    """Text in pieces. With no encoding it is UTF-8, unless its first accents show otherwise."""
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    lines, settled = 0, encoding is not None
    for block, last in _with_end(blocks):
        try:
            try:
                text = decoder.decode(block, last)
            except UnicodeDecodeError as error:
                if settled or _is_utf8(error.object):
                    raise
                settled, encoding = True, code_page()
                decoder = codecs.getincrementaldecoder(encoding)()
                text = decoder.decode(error.object, last)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                lines += error.object.count(b"\n", 0, error.start)
            raise InputError(
                f"this line is not valid {encoding or 'utf-8'}",
                path=path,
                line=lines + 1,
                hint="Retype it, or name the file's encoding with --encoding (such as cp1250).",
            ) from None
        settled = settled or not text.isascii()
        lines += text.count("\n")
        yield text


def _with_end(blocks: Iterable[bytes]) -> Iterator[tuple[bytes, bool]]:
    for block in blocks:
        yield block, False
    yield b"", True


def split_lines(pieces: Iterable[str], path: Path) -> Iterator[list[str]]:
    """The lines without their ends (LF, CRLF or CR), many at a time."""
    return (text.split("\n") for text in whole_lines(pieces, path))


def whole_lines(pieces: Iterable[str], path: Path) -> Iterator[str]:
    """The same, with the lines of each batch joined by LF."""
    begun: list[str] = []
    count = length = 0
    after_cr = False
    for piece in filter(None, pieces):
        text = piece.removeprefix("\n") if after_cr else piece
        after_cr = piece.endswith("\r")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        lines, end, rest = text.rpartition("\n")
        length += text.index("\n") if end else len(text)
        limits.LINE.check(length, path, count + 1)
        if end:
            yield "".join([*begun, lines])
            begun, count, length = [], count + text.count("\n"), len(rest)
        begun.append(rest)
    if length:
        yield "".join(begun)
