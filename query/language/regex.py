"""The one dialect of regular expressions: RE2's, with its classes widened to all of Unicode."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Final, NamedTuple

from derigraph.query.language.values import Literal, TextTest, accepts

_CLASSES: Final = {
    r"\w": r"\pL\pM\pN\p{Pc}",
    r"\W": r"\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}\pS\pZ\pC",
    r"\d": r"\p{Nd}",
    r"\D": r"\P{Nd}",
    r"\s": r"\t-\r\x{85}\pZ",
    r"\S": r"\x00-\x08\x0e-\x1f\x7f-\x{84}\x{86}-\x{9f}\pL\pM\pN\pP\pS\p{Cf}\p{Co}",
}
_JAVA_PROPERTIES: Final = {
    "lowercase": "Ll", "lower": "Ll", "lowercaseletter": "Ll",
    "uppercase": "Lu", "upper": "Lu", "uppercaseletter": "Lu",
    "titlecase": "Lt", "alphabetic": "L", "alpha": "L", "letter": "L", "mark": "M",
    "digit": "Nd", "number": "N", "punctuation": "P", "punct": "P", "whitespace": "Z", "space": "Z",
}  # fmt: skip
_REFUSED: Final = {
    r"\b": r"\b knows only ASCII letters; write (^|\W) or (\W|$)",
    r"\B": r"\B knows only ASCII letters; write \w",
    r"\C": r"\C would split a character; write a full stop",
}

_ESCAPE: Final = r"\\(?:[pPx]\{[^}]*\}|[pP].|x..|[0-7]{1,3}|.)"
_IN_CLASS: Final = re.compile(rf"{_ESCAPE}|\[:\^?[a-z]+:\]|.", re.DOTALL)
_PIECE: Final = re.compile(
    rf"""\\Q(?P<quoted>.*?)(?:\\E|\Z)
    | (?P<set>\[\^?+\]?+(?:{_ESCAPE}|\[:\^?[a-z]+:\]|[^\]\\])*+\])
    | {_ESCAPE} | \{{[0-9,]*\}} | \(\?(?:P?<\w+>|[a-zA-Z-]*:?) | \.\*\?? | .""",
    re.DOTALL | re.VERBOSE,
)
_SPECIAL: Final = frozenset(r"\.+*?()|[]{}^$")


class RegexError(Exception):
    """An expression cannot be used. ``offset`` counts characters from its start."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


class _Piece(NamedTuple):
    regex: str
    character: str | None = None
    """The one character that it stands for, if it is plain."""


def equal_to(text: str, flags: str = "") -> TextTest:
    """The test for ``=="text"``."""
    text = _prepared(text, flags)
    return _test([_plain(character) for character in text], whole=True, flags=flags)


def matching(regex: str, *, whole: bool, flags: str = "", java_names: bool = False) -> TextTest:
    """The test for ``="regex"`` (``whole``) or ``~"regex"``. Raises RegexError."""
    pieces = list(_pieces(_prepared(regex, flags), java_names))
    test = _test(pieces, whole=whole, flags=flags)
    if not test.literals:
        # On its own first: "a)(b" would pass inside the brackets that the test puts round it.
        _check("".join(piece.regex for piece in pieces), regex)
        _check(test.regex, regex)
    return test


def quoted(text: str) -> str:
    """What to write after ``=`` in a pattern to find exactly this text."""
    return '"' + "".join(_plain(c).regex for c in text).replace('"', '\\"') + '"'


def _prepared(text: str, flags: str) -> str:
    if "d" in flags:
        letters = unicodedata.normalize("NFD", text)
        text = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return unicodedata.normalize("NFC", text)


def _plain(character: str) -> _Piece:
    return _Piece("\\" + character if character in _SPECIAL else character, character)


def _pieces(regex: str, java_names: bool) -> Iterator[_Piece]:
    for found in _PIECE.finditer(regex):
        text = found[0]
        if found["quoted"] is not None:
            yield from map(_plain, found["quoted"])
        elif found["set"]:
            yield _Piece("".join(_member(each, java_names) for each in _IN_CLASS.findall(text)))
        elif text in _REFUSED:
            raise RegexError(_REFUSED[text], found.start())
        elif re.fullmatch(r"\{,[0-9]+\}", text):
            raise RegexError(f"write {{0{text[1:]} for a repetition", found.start())
        elif text in _CLASSES:
            yield _Piece(f"[{'^' * text.isupper()}{_CLASSES[text.lower()]}]")
        elif re.fullmatch(r"\\[ -/:-@\[-`{-~]", text) or (len(text) == 1 and text not in _SPECIAL):
            yield _plain(text[-1])
        else:
            yield _Piece(_member(text, java_names))


def _member(text: str, java_names: bool) -> str:
    if java_names and (named := re.fullmatch(r"(\\[pP])\{(?:Is)?([\w ]+)\}", text)):
        name = _JAVA_PROPERTIES.get(re.sub("[_ ]", "", named[2]).lower(), named[2])
        return f"{named[1]}{{{name}}}"
    return _CLASSES.get(text, text)


def _test(pieces: Sequence[_Piece], *, whole: bool, flags: str) -> TextTest:
    body = "".join(piece.regex for piece in pieces)
    regex = f"(?{'i' * ('c' in flags)}s:{body})"
    regex = rf"\A{regex}\z" if whole else regex
    if flags:
        return TextTest(regex, unaccented="d" in flags)
    choices: list[list[_Piece]] = [[]]
    for piece in pieces:
        if piece.regex == "|":
            choices.append([])
        else:
            choices[-1].append(piece)
    literals = [literal for choice in choices if (literal := _literal(choice, whole))]
    if len(literals) == len(choices):
        return TextTest(regex, literals=tuple(dict.fromkeys(literals)))
    has_flags = any(piece.regex.startswith("(?") and piece.regex != "(?:" for piece in pieces)
    return TextTest(regex, required=() if has_flags or choices[1:] else _required(pieces, whole))


def _unanchored(pieces: Sequence[_Piece], whole: bool) -> tuple[list[_Piece], bool, bool]:
    rest, at_start, at_end = list(pieces), whole, whole
    if rest and rest[0].regex == "^":
        rest, at_start = rest[1:], True
    if rest and rest[-1].regex == "$":
        rest, at_end = rest[:-1], True
    return rest, at_start, at_end


def _literal(pieces: Sequence[_Piece], whole: bool) -> Literal | None:
    rest, at_start, at_end = _unanchored(pieces, whole)
    if rest and rest[0].regex == ".*":
        rest, at_start = rest[1:], False
    if rest and rest[-1].regex == ".*":
        rest, at_end = rest[:-1], False
    text = _leading_text(rest)
    return Literal(text, at_start, at_end) if len(text) == len(rest) else None


def _required(pieces: Sequence[_Piece], whole: bool) -> tuple[Literal, ...]:
    rest, at_start, at_end = _unanchored(pieces, whole)
    # The last letter of the start may be under a repetition, and so not be there at all.
    start = Literal(_leading_text(rest)[:-1], at_start, False)
    end = Literal(_leading_text(rest[::-1])[::-1], False, at_end)
    return tuple(literal for literal in (start, end) if literal.text)


def _leading_text(pieces: Sequence[_Piece]) -> str:
    return "".join(takewhile(bool, (piece.character or "" for piece in pieces)))


def _check(translated: str, written: str) -> None:
    try:
        accepts(TextTest(translated), "")
    except ValueError as error:
        cause, _, culprit = str(error).removeprefix("Invalid regular expression: ").partition(": ")
        if re.match(r"\(\?<?[=!]|\\[1-9]", culprit):
            cause = "look-around and back-references are not supported"
        elif culprit.startswith((r"\p{", r"\P{")):
            cause += r"; write a short name such as \p{Ll}, or use the syntax derisearch1"
        raise RegexError(cause, max(written.find(culprit), 0)) from None
