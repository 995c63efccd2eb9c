"""Text → tree. What can be refused without looking at data is refused here, with its position."""

import re
import unicodedata
from dataclasses import replace
from functools import cache, lru_cache
from importlib import resources
from typing import Final

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken, v_args
from lark.exceptions import VisitError
from lark.visitors import Transformer_NonRecursive

from derigraph.model.errors import DerigraphError, QueryError
from derigraph.query.language import regex, vocabulary
from derigraph.query.language.attributes import (
    Attribute,
    ValueKind,
    edge_attribute,
    find_attribute,
    unknown_attribute,
)
from derigraph.query.language.tree import (
    Both,
    Branch,
    Direction,
    Either,
    Formula,
    Negation,
    Node,
    Pattern,
    Test,
)
from derigraph.query.language.values import NumberTest, ValueTest
from derigraph.query.language.vocabulary import OPERATORS, Operator, Syntax

_OPERATORS: Final = {operator.symbol: operator for operator in OPERATORS}
_DERISEARCH1_OPERATORS: Final = {"=": "~", "!=": "!~"}
_TERMINALS: Final = {
    "$END": "the end of the pattern",
    "<END-OF-FILE>": "the end of the pattern",
    "ATTRIBUTE": "an attribute",
    "COUNT": "a whole number",
    "NUMBER": "a number",
    "OPERATOR": "an operator",
    "STRING": "text in double quotes",
    "WORD": "a word",
    "_UP_LINK": "'<-['",
    "FLAGS": "",
    "LABEL": "",
}
_MOST_DIGITS: Final = 15

_Bounds = tuple[int, int | None]
_Link = tuple[Direction, Formula]


@lru_cache(maxsize=256)
def parse(text: str, syntax: str = Syntax.DERIGRAPH) -> Pattern:
    """Read a pattern, or raise QueryError."""
    if syntax not in list(Syntax):
        raise DerigraphError(f"unknown syntax {syntax!r}: choose {' or '.join(Syntax)}")
    if len(text) > vocabulary.LENGTH.most:
        raise QueryError(str(vocabulary.LENGTH), text, vocabulary.LENGTH.most)
    if broken := re.search(r"[\ud800-\udfff]", text):
        mended = re.sub(r"[\ud800-\udfff]", "\ufffd", text)
        raise QueryError("this is not valid Unicode; type it as UTF-8", mended, broken.start())
    try:
        root = _Builder(text, Syntax(syntax)).transform(_parser().parse(text))
    except (UnexpectedCharacters, UnexpectedToken) as error:
        raise _syntax_error(text, error) from None
    except VisitError as error:
        raise error.orig_exc from None
    return Pattern(text, Syntax(syntax), root)


@cache
def _parser() -> Lark:
    grammar = resources.files("derigraph.query").joinpath("grammar.lark").read_text("utf-8")
    return Lark(grammar, start="pattern", parser="lalr")


def _syntax_error(text: str, error: UnexpectedCharacters | UnexpectedToken) -> QueryError:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text.rstrip()) if at_end else error.pos_in_stream or 0
    found = "the pattern ends too early" if at_end else f"unexpected {text[position]!r}"
    if isinstance(error, UnexpectedCharacters) and text[position] == '"':
        return QueryError("this quotation mark is never closed", text, position)
    # Lark lists nothing where the pattern is already whole.
    names = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
    spelled = {_TERMINALS.get(name) or _spelling(name) for name in names or ["$END"]} - {""}
    *others, last = sorted(spelled, key=lambda each: (each[0].isalpha(), each))
    expected = f"{', '.join(others)} or {last}" if others else last
    return QueryError(f"{found}: expected {expected}", text, position)


def _spelling(terminal: str) -> str:
    return "" if terminal in _TERMINALS else f"'{_parser().get_terminal(terminal).pattern.value}'"


@v_args(inline=True)
class _Builder(Transformer_NonRecursive[Token, Node]):
    """One method for each rule of the grammar."""

    def __init__(self, text: str, syntax: Syntax) -> None:
        super().__init__()
        self._text, self._legacy = text, syntax is Syntax.DERISEARCH1
        self._names: set[str] = set()
        self._nodes = self._tests = 0

    def pattern(self, node: Node, *branches: Branch) -> Node:
        node = replace(node, branches=branches)
        if _height(node) > vocabulary.DEPTH.most:
            raise self._error(str(vocabulary.DEPTH), node.position)
        return node

    def branch(self, bounds: _Bounds | None, link: _Link | None, node: Node) -> Branch:
        branch = Branch(*(link or (Direction.DOWN, Both())), node, bounds)
        if branch.negated and (named := [each for each in node.walk() if each.name]):
            raise self._error("a node that must be absent cannot be named", named[0].position)
        return branch

    def none(self, _mark: Token) -> _Bounds:
        return 0, 0

    def exactly(self, brace: Token, count: Token) -> _Bounds:
        return self.between(brace, count, count)

    def between(self, brace: Token, least: Token, most: Token | None) -> _Bounds:
        low, high = int(self._number(least)), None if most is None else int(self._number(most))
        if high is not None and high < low:
            raise self._error("the smaller number comes first", brace)
        return low, high

    def down(self, formula: Formula | None) -> _Link:
        return Direction.DOWN, self._resolved(formula, on_edge=True)

    def up(self, formula: Formula | None = None) -> _Link:
        return Direction.UP, self._resolved(formula, on_edge=True)

    def below(self) -> _Link:
        return Direction.BELOW, Both()

    def described(self, label: Token | None, bracket: Token, formula: Formula | None) -> Node:
        return self._node(label, bracket, formula)

    def quoted(self, label: Token | None, string: Token, flags: Token | None) -> Node:
        test = self.test(string.update(value="lemma"), string.update(value="="), string, flags)
        return self._node(label, string, test)

    def word(self, label: Token | None, word: Token, flags: Token | None) -> Node:
        for offset, character in enumerate(word):
            # The two joiners are part of the spelling in Persian and in Indic scripts.
            if unicodedata.category(character)[0] not in "LMN" and character not in "-\u200c\u200d":
                cause = f'a word with {character!r} needs straight quotes: [lemma=="..."]'
                raise self._error(cause, _start(word) + offset)
        string = word.update("STRING", f'"{word}"')
        test = self.test(word.update(value="lemma"), word.update(value="=="), string, flags)
        return self._node(label, word, test)

    def either(self, *parts: Formula) -> Formula:
        return self._shallow(Either(parts)) if parts[1:] else parts[0]

    def both(self, *parts: Formula) -> Formula:
        return self._shallow(Both(parts)) if parts[1:] else parts[0]

    def negation(self, _mark: Token, part: Formula) -> Formula:
        return self._shallow(Negation(part))

    def test(self, name: Token, symbol: Token, value: Token, flags: Token | None) -> Test:
        """Whether the name belongs to a lexeme or an edge is settled later, by ``_resolved``."""
        self._tests += 1
        if self._tests > vocabulary.TESTS.most:
            raise self._error(str(vocabulary.TESTS), name)
        operator = self._operator(symbol, value)
        letters = self._flags(flags, value)
        text = value[1:-1] if value.type == "STRING" else str(value)
        accepts = self._value_test(operator.negates or operator.symbol, value, letters)
        attribute = Attribute(unicodedata.normalize("NFC", str(name)), "")
        return Test(attribute, operator, text, letters, accepts, _start(name))

    def _operator(self, symbol: Token, value: Token) -> Operator:
        if symbol not in _OPERATORS:
            raise self._error(f"unknown operator: expected one of {' '.join(_OPERATORS)}", symbol)
        if value.type == "NUMBER":
            if not _OPERATORS[symbol].numeric_reading:
                raise self._error(f"{symbol} takes text in double quotes", value)
            return _OPERATORS[symbol]
        if not _OPERATORS[symbol].reading:
            raise self._error(f"{symbol} takes a number, without quotes", value)
        return _OPERATORS[_DERISEARCH1_OPERATORS.get(symbol, symbol) if self._legacy else symbol]

    def _flags(self, flags: Token | None, value: Token) -> str:
        if flags is None:
            return ""
        if flags not in ("%c", "%d", "%cd", "%dc") or value.type == "NUMBER":
            raise self._error("the flags are %c, %d and %cd, and they follow text", flags)
        return "".join(sorted(flags[1:]))

    def _value_test(self, symbol: str, value: Token, flags: str) -> ValueTest:
        if value.type == "NUMBER":
            return NumberTest(symbol.replace("==", "="), self._number(value))
        if symbol == "==":
            text = re.sub(r'(\\\\)|\\(")', lambda found: found[1] or found[2], value[1:-1])
            return regex.equal_to(text, flags)
        try:
            whole = symbol == "="
            return regex.matching(value[1:-1], whole=whole, flags=flags, java_names=self._legacy)
        except regex.RegexError as error:
            position = _start(value) + 1 + error.offset
            raise self._error(f"bad regular expression: {error}", position) from None

    def _number(self, token: Token) -> float:
        if not abs(float(token)) < 10**_MOST_DIGITS:
            raise self._error(f"a number may have at most {_MOST_DIGITS} digits", token)
        return float(token)

    def _node(self, label: Token | None, start: Token, formula: Formula | None) -> Node:
        self._nodes += 1
        if self._nodes > vocabulary.NODES.most:
            raise self._error(str(vocabulary.NODES), start)
        name = None
        if label:
            name = label.removesuffix(":")
            if name in self._names:
                raise self._error(f"two nodes are named {name!r}", label)
            self._names.add(name)
        return Node(self._resolved(formula, on_edge=False), _start(label or start), name)

    def _resolved(self, formula: Formula | None, *, on_edge: bool) -> Formula:
        match formula:
            case None:
                return Both()
            case Negation(part):
                return Negation(self._resolved(part, on_edge=on_edge))
            case Both(parts) | Either(parts):
                return type(formula)(tuple(self._resolved(p, on_edge=on_edge) for p in parts))
        name = formula.attribute.name
        attribute = edge_attribute(name) if on_edge else find_attribute(name)
        if attribute is None:
            raise self._error(unknown_attribute(name), formula.position)
        if attribute.kind is ValueKind.TEXT and isinstance(formula.accepts, NumberTest):
            cause = f'{name} is text, not a number: write {name}=="{formula.value}"'
            raise self._error(cause, formula.position)
        return replace(formula, attribute=attribute)

    def _shallow(self, formula: Formula) -> Formula:
        depth, first = _nesting(formula)
        if depth > vocabulary.DEPTH.most:
            raise self._error(str(vocabulary.DEPTH), first.position)
        return formula

    def _error(self, cause: str, at: Token | int) -> QueryError:
        return QueryError(cause, self._text, at if isinstance(at, int) else _start(at))


def _start(token: Token) -> int:
    return token.start_pos or 0


def _height(node: Node) -> int:
    return max((1 + _height(branch.node) for branch in node.branches), default=0)


def _nesting(formula: Formula) -> tuple[int, Test]:
    """How deep a formula is, and the test at the bottom."""
    if isinstance(formula, Test):
        return 0, formula
    parts = (formula.part,) if isinstance(formula, Negation) else formula.parts
    depth, test = max(map(_nesting, parts), key=lambda found: found[0])
    return depth + 1, test
