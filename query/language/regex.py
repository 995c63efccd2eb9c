"""The one dialect of regular expressions: RE2's, with its classes widened to all of Unicode."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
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


class QuotedText(NamedTuple):
    """The text of a test, as it stands between the quotation marks."""

    text: str
    flags: str = ""
    """``c`` to ignore case, and ``d`` to ignore diacritics."""
    java_names: bool = False
    r"""Whether to read ``\p{Lowercase}`` and its like, as DeriSearch 1 did."""


class _Piece(NamedTuple):
    """One character, escape, class or operator of a regular expression."""

    regex: str
    character: str | None = None
    """The one character that it stands for, if it is plain."""


def equal_to(given: QuotedText, *, at_start: bool = True, at_end: bool = True) -> TextTest:
    """The test for plain text, which must be the whole value unless an end is left open."""
    text = re.sub(r'(\\\\)|\\(")', lambda found: found[1] or found[2], given.text)
    before, after = ([] if anchored else [_Piece(".*")] for anchored in (at_start, at_end))
    pieces = [*before, *map(_plain, _prepared(text, given.flags)), *after]
    return _test(pieces, whole=True, flags=given.flags)


def matching_whole(given: QuotedText) -> TextTest:
    """The test that a regular expression matches the whole value. Raises RegexError."""
    return _matching(given, whole=True)


def matching_anywhere(given: QuotedText) -> TextTest:
    """The test that a regular expression matches somewhere in the value. Raises RegexError."""
    return _matching(given, whole=False)


def quoted(text: str) -> str:
    """What to write after ``=`` in a pattern to find exactly this text."""
    return '"' + "".join(_plain(c).regex for c in text).replace('"', '\\"') + '"'


# The search for a repair reads a pattern many times, and compiling an expression is slow.
@lru_cache(maxsize=1024)
def _matching(given: QuotedText, *, whole: bool) -> TextTest:
    pieces = list(_pieces(_prepared(given.text, given.flags), given.java_names))
    test = _test(pieces, whole=whole, flags=given.flags)
    if not test.literals:
        # On its own first: "a)(b" would pass inside the brackets that the test puts round it.
        _check("".join(piece.regex for piece in pieces), given.text)
        _check(test.regex, given.text)
    return test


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
            members = _CLASSES[text.lower()]
            yield _Piece(f"[^{members}]" if text.isupper() else f"[{members}]")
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
    regex = f"(?is:{body})" if "c" in flags else f"(?s:{body})"
    regex = rf"\A{regex}\z" if whole else regex
    if flags:
        return TextTest(regex, unaccented="d" in flags)
    choices = _alternatives(pieces)
    spelt_out = [each for choice in choices for each in _multiplied_out(choice)]
    literals = [literal for choice in spelt_out if (literal := _literal(choice, whole))]
    if len(literals) == len(spelt_out):
        return TextTest(regex, literals=tuple(dict.fromkeys(literals)))
    has_flags = any(piece.regex.startswith("(?") and piece.regex != "(?:" for piece in pieces)
    if has_flags or len(choices) > 1:
        return TextTest(regex)
    return TextTest(regex, required=_required(pieces, whole))


def _alternatives(pieces: Sequence[_Piece]) -> list[list[_Piece]]:
    """The parts between those ``|`` signs that are outside all brackets."""
    choices: list[list[_Piece]] = [[]]
    depth = 0
    for piece in pieces:
        depth += piece.regex.startswith("(") - (piece.regex == ")")
        if piece.regex == "|" and not depth:
            choices.append([])
        else:
            choices[-1].append(piece)
    return choices


def _multiplied_out(pieces: list[_Piece]) -> list[list[_Piece]]:
    """``(po|za).*`` as ``po.*`` and ``za.*``. Anything but one group of plain text stays whole."""
    opening = [at for at, piece in enumerate(pieces) if piece.regex in ("(", "(?:")]
    closing = [at for at, piece in enumerate(pieces) if piece.regex == ")"]
    if len(opening) != 1 or len(closing) != 1 or opening > closing:
        return [pieces]
    before, inside = pieces[: opening[0]], pieces[opening[0] + 1 : closing[0]]
    if not all(piece.character or piece.regex == "|" for piece in inside):
        return [pieces]
    return [[*before, *choice, *pieces[closing[0] + 1 :]] for choice in _alternatives(inside)]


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
