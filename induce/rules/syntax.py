"""The text of a rule file as a tree, and its mistakes with a line and a caret."""

import re
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Final

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from derigraph.model.errors import InputError, caret

VERSION: Final = 1
HEADER: Final = f"derigraph-rules {VERSION}"
ANY: Final = "ANY"
"""What stands for every part of speech."""

_FIRST_LINE: Final = re.compile(r"(?:\s|#[^\n]*+)*+(?:derigraph-rules\s+(\S+))?")
_WORD: Final = re.compile(r"\w+|\S")
_DESCRIPTIONS: Final = {
    "$END": "the end of the file",
    "_ARROW": '"->"',
    "_EG": '"e.g."',
    "ID": "the id of the rule",
    "LETTERS": "letters",
    "NAME": "a name",
    "NUMBER": "a number",
    "PATTERN": "a pattern",
    "QUOTED": "letters",
    "STAR": '"*"',
    "TAG": "a part of speech",
    "VALUE": "a value",
}
_LETTERS_HINT: Final = 'Write "no letters" as 0, and put spaces or punctuation in "double quotes".'
_SHAPE_HINT: Final = "A rule reads: rule ness: ADJ -> NOUN = suffix(ness) e.g. kind > kindness"


@dataclass(frozen=True)
class RuleText:
    """A rule file's text, and what to call the file in a message."""

    text: str
    name: str

    def error(self, cause: str, position: int, hint: str) -> InputError:
        """An error that points at a position in the text."""
        start = self.text.rfind("\n", 0, position) + 1
        line = self.text[start:].partition("\n")[0]
        return InputError(
            cause,
            path=self.name,
            line=self.text.count("\n", 0, position) + 1,
            hint=f"{caret(line, position - start + 1)}\n{hint}",
        )

    def tree(self) -> Tree[Token]:
        """Parse the text."""
        self._check_version()
        try:
            return _parser().parse(self.text)
        except UnexpectedInput as fault:
            raise self._unexpected(fault) from None

    def _check_version(self) -> None:
        first = _FIRST_LINE.match(self.text)
        assert first  # Every part of the expression is optional.
        if first[1] is None:
            hint = f"Start the file with the line: {HEADER}"
            raise self.error("this is not a rule file", first.end(), hint)
        if first[1] != str(VERSION):
            hint = f"This release reads version {VERSION}. A later one needs a newer Derigraph."
            raise self.error(f"unknown version {first[1]!r} of rule files", first.start(1), hint)

    def _unexpected(self, fault: UnexpectedInput) -> InputError:
        position = fault.pos_in_stream or 0
        if isinstance(fault, UnexpectedToken) and fault.token.type == "$END":
            position, cause = fault.token.end_pos or 0, "the file ends too early"
        else:
            found = _WORD.match(self.text, position)
            cause = f"unexpected {found[0]!r}" if found else "unexpected text"
        accepted = fault.interactive_parser.accepts()  # type: ignore[no-untyped-call]
        expected = sorted({_describe(name) for name in accepted})
        hint = _LETTERS_HINT if "LETTERS" in accepted else _SHAPE_HINT
        return self.error(f"{cause}; expected {' or '.join(expected)}", position, hint)


def _describe(terminal: str) -> str:
    if terminal in _DESCRIPTIONS:
        return _DESCRIPTIONS[terminal]
    return '"' + _parser().get_terminal(terminal).pattern.value.removesuffix(r"\b") + '"'


@cache
def _parser() -> Lark:
    grammar = resources.files("derigraph.induce.rules").joinpath("rules.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr")
