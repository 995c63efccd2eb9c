"""Text → Lark's parse tree, by the rules of grammar.lark."""

import re
from functools import cache
from importlib import resources
from typing import Final

from lark import Lark, ParseTree, UnexpectedCharacters, UnexpectedToken

from derigraph.model.errors import QueryError
from derigraph.query.language import operators

_QUOTED: Final = re.compile(
    r"""  "(?:\\.|[^"\\])*"
        | [“”„‟"] (?:\\.|[^"“”\\])* [“”"]
        | [«»]    (?:\\.|[^"«»\\])* [«»]
        | (?<!\w) [‘‚] [^"‘‚]*? [‘’] (?!\w)
        | (?P<unclosed> ["“”„‟«»] .* )""",
    re.DOTALL | re.VERBOSE,
)
# What to call each terminal in "expected ..."; nothing for those that are always optional.
_TERMINALS: Final = {
    "$END": "the end of the pattern",
    "<END-OF-FILE>": "the end of the pattern",
    "ATTRIBUTE": "an attribute",
    "OTHER_ATTRIBUTE": "an attribute",
    "COUNT": "a whole number",
    "NUMBER": "a number",
    "OPERATOR": "an operator",
    "STRING": "text in double quotes",
    "WORD": "a word",
    "_UP_LINK": "'<-['",
    "FLAGS": "",
    "LABEL": "",
}


def parse_tree(text: str) -> ParseTree:
    """The parse tree, or a QueryError that says what was expected where the text went wrong."""
    try:
        return _parser().parse(with_straight_quotes(text))
    except (UnexpectedCharacters, UnexpectedToken) as error:
        raise _syntax_error(text, error) from None


def with_straight_quotes(text: str) -> str:
    """``[pos=“VERB”]`` as ``[pos="VERB"]``. What is inside quotation marks is left as it is."""
    return _QUOTED.sub(lambda found: found["unclosed"] or f'"{found[0][1:-1]}"', text)


@cache
def _parser() -> Lark:
    grammar = resources.files("derigraph.query").joinpath("grammar.lark").read_text("utf-8")
    symbols = sorted((each.symbol for each in operators.OPERATORS), key=len, reverse=True)
    grammar = grammar.replace("SYMBOLS", "|".join(map(re.escape, symbols)))
    return Lark(grammar, start="pattern", parser="lalr")


def _syntax_error(text: str, error: UnexpectedCharacters | UnexpectedToken) -> QueryError:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text.rstrip()) if at_end else error.pos_in_stream or 0
    found = "the pattern ends too early" if at_end else f"unexpected {text[position]!r}"
    if isinstance(error, UnexpectedCharacters) and text[position] == '"':
        return QueryError("this quotation mark is never closed", text, position)
    # Lark lists nothing where the pattern is already whole.
    names = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
    spelled = {_spelling(name) for name in names or ["$END"]} - {""}
    *others, last = sorted(spelled, key=lambda each: (each[0].isalpha(), each))
    expected = f"{', '.join(others)} or {last}" if others else last
    return QueryError(f"{found}: expected {expected}", text, position)


def _spelling(terminal: str) -> str:
    if terminal in _TERMINALS:
        return _TERMINALS[terminal]
    return f"'{_parser().get_terminal(terminal).pattern.value}'"
