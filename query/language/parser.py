"""Text → pattern, by the rules of grammar.lark.

What can be refused without looking at data is refused here, with a position.
"""

import re
import unicodedata
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Final

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken, v_args
from lark.exceptions import VisitError
from lark.visitors import Transformer_NonRecursive

from derigraph.model.errors import DerigraphError, QueryError
from derigraph.query.language import operators, vocabulary
from derigraph.query.language.attributes import NUMERIC, Attribute, ValueKind, edge_attribute
from derigraph.query.language.names import resolve, unknown_attribute
from derigraph.query.language.operators import DERISEARCH1_OPERATORS, Operator
from derigraph.query.language.regex import QuotedText, RegexError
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
    TwoAttributeTest,
)
from derigraph.query.language.values import NumberTest, PairTest, Sign, ValueTest
from derigraph.query.language.vocabulary import LENGTH, Syntax

_MOST_DIGITS: Final = 15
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

_Bounds = tuple[int, int | None]
_Way = tuple[Direction, Formula]


class GrammarError(QueryError):
    """The text does not follow the grammar, so its names and values have not been looked at."""


def read_pattern(text: str, syntax: str = Syntax.DERIGRAPH) -> Pattern:
    """The pattern, or a QueryError for its first fault. ``advice.parse`` adds a repair to that."""
    if syntax not in list(Syntax):
        raise DerigraphError(f"unknown syntax {syntax!r}: choose {' or '.join(Syntax)}")
    if len(text) > LENGTH.most:
        raise QueryError(str(LENGTH), text, LENGTH.most)
    if broken := re.search(r"[\ud800-\udfff]", text):
        mended = re.sub(r"[\ud800-\udfff]", "\ufffd", text)
        raise QueryError("this is not valid Unicode; type it as UTF-8", mended, broken.start())
    try:
        tree = _parser().parse(with_straight_quotes(text))
        return Pattern(text, Syntax(syntax), _PatternBuilder(text, Syntax(syntax)).transform(tree))
    except (UnexpectedCharacters, UnexpectedToken) as error:
        raise _syntax_error(text, error) from None
    except VisitError as error:
        raise error.orig_exc from None


def with_straight_quotes(text: str) -> str:
    """``[pos=“VERB”]`` as ``[pos="VERB"]``. What is inside quotation marks is left as it is."""
    return _QUOTED.sub(lambda found: found["unclosed"] or f'"{found[0][1:-1]}"', text)


@cache
def _parser() -> Lark:
    grammar = resources.files("derigraph.query").joinpath("grammar.lark").read_text("utf-8")
    symbols = sorted((each.symbol for each in operators.OPERATORS), key=len, reverse=True)
    grammar = grammar.replace("SYMBOLS", "|".join(map(re.escape, symbols)))
    return Lark(grammar, start="pattern", parser="lalr")


def _syntax_error(text: str, error: UnexpectedCharacters | UnexpectedToken) -> GrammarError:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text.rstrip()) if at_end else error.pos_in_stream or 0
    found = "the pattern ends too early" if at_end else f"unexpected {text[position]!r}"
    if isinstance(error, UnexpectedCharacters) and text[position] == '"':
        return GrammarError("this quotation mark is never closed", text, position)
    # Lark lists nothing where the pattern is already whole.
    names = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
    spelled = {_spelling(name) for name in names or ["$END"]} - {""}
    *others, last = sorted(spelled, key=lambda each: (each[0].isalpha(), each))
    expected = f"{', '.join(others)} or {last}" if others else last
    return GrammarError(f"{found}: expected {expected}", text, position)


def _spelling(terminal: str) -> str:
    if terminal in _TERMINALS:
        return _TERMINALS[terminal]
    return f"'{_parser().get_terminal(terminal).pattern.value}'"


@v_args(inline=True)
class _PatternBuilder(Transformer_NonRecursive[Token, Node]):
    """One method for each rule of the grammar.

    A test is built before it is known whether it is on a lexeme or an edge, so its attribute is
    only a name until ``_resolved`` sees it.
    """

    def __init__(self, text: str, syntax: Syntax) -> None:
        super().__init__()
        self._text, self._derisearch1 = text, syntax is Syntax.DERISEARCH1
        self._operators = {operator.symbol: operator for operator in operators.OPERATORS}
        self._names: set[str] = set()
        self._nodes = self._tests = 0

    def pattern(self, node: Node, *branches: Branch) -> Node:
        node = replace(node, branches=branches)
        if _height(node) > vocabulary.DEPTH.most:
            raise self._error(str(vocabulary.DEPTH), node.position)
        return node

    def branch(self, bounds: _Bounds | None, link: _Way | None, node: Node) -> Branch:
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

    def down(self, formula: Formula | None) -> _Way:
        return Direction.DOWN, self._resolved(formula, on_edge=True)

    def up(self, formula: Formula | None = None) -> _Way:
        return Direction.UP, self._resolved(formula, on_edge=True)

    def below(self) -> _Way:
        return Direction.BELOW, Both()

    def above(self) -> _Way:
        return Direction.ABOVE, Both()

    def described(self, label: Token | None, bracket: Token, formula: Formula | None) -> Node:
        return self._node(label, bracket, formula)

    def quoted(self, label: Token | None, string: Token, flags: Token | None) -> Node:
        test = self.test(string.update(value="lemma"), string.update(value="="), string, flags)
        return self._node(label, string, replace(test, is_shorthand=True))

    def word(self, label: Token | None, word: Token, flags: Token | None) -> Node:
        for offset, character in enumerate(word):
            # The two joiners are part of the spelling in Persian and in Indic scripts.
            if unicodedata.category(character)[0] not in "LMN" and character not in "-\u200c\u200d":
                cause = f'a word with {character!r} needs quotes: [lemma=="..."]'
                raise self._error(cause, _start(word) + offset)
        string = word.update("STRING", f'"{word}"')
        test = self.test(word.update(value="lemma"), word.update(value="=="), string, flags)
        end = _start(flags or word) + len(flags or word)
        return self._node(label, word, replace(test, end=end, is_shorthand=True))

    def either(self, *parts: Formula) -> Formula:
        return self._within_depth(Either(parts)) if len(parts) > 1 else parts[0]

    def both(self, *parts: Formula) -> Formula:
        return self._within_depth(Both(parts)) if len(parts) > 1 else parts[0]

    def negation(self, _mark: Token, part: Formula) -> Formula:
        return self._within_depth(Negation(part))

    def test(self, name: Token, symbol: Token, value: Token, flags: Token | None) -> Test:
        self._count_test(name)
        operator, letters = self._operator(symbol, value), self._flags(flags, value)
        accepts = self._value_test(operator, value, letters)
        text = value[1:-1] if value.type == "STRING" else str(value)
        end = _start(flags or value) + len(flags or value)
        return Test(_unresolved(name), operator, text, letters, accepts, _start(name), end)

    def two_attributes(
        self, name: Token, symbol: Token, other: Token, flags: Token | None
    ) -> TwoAttributeTest:
        self._count_test(name)
        operator = self._operator(symbol, other)
        if not operator.on_numbers:
            raise self._error(f"{symbol} takes text in double quotes", other)
        accepts = PairTest(operator.on_numbers, True, True, self._flags(flags, other))
        first, second = _unresolved(name), _unresolved(other)
        return TwoAttributeTest(first, operator, second, accepts, _start(name), _start(other))

    def _count_test(self, at: Token) -> None:
        self._tests += 1
        if self._tests > vocabulary.TESTS.most:
            raise self._error(str(vocabulary.TESTS), at)

    def _operator(self, symbol: Token, value: Token) -> Operator:
        if symbol not in self._operators:
            known = " ".join(self._operators)
            raise self._error(f"unknown operator: expected one of {known}", symbol)
        if self._derisearch1 and value.type == "STRING":
            return self._operators[DERISEARCH1_OPERATORS.get(symbol, symbol)]
        return self._operators[symbol]

    def _flags(self, flags: Token | None, value: Token) -> str:
        if flags is None:
            return ""
        if flags not in ("%c", "%d", "%cd", "%dc") or value.type == "NUMBER":
            raise self._error("the flags are %c, %d and %cd, and they follow text", flags)
        return "".join(sorted(flags[1:]))

    def _value_test(self, operator: Operator, value: Token, flags: str) -> ValueTest:
        if value.type == "NUMBER":
            if not operator.on_numbers:
                raise self._error(f"{operator.symbol} takes text in double quotes", value)
            return NumberTest(operator.on_numbers, self._number(value))
        if not operator.on_text:
            raise self._error(f"{operator.symbol} takes a number, without quotes", value)
        try:
            return operator.on_text(QuotedText(value[1:-1], flags, self._derisearch1))
        except RegexError as error:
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
            case TwoAttributeTest() if on_edge:
                cause = "a test on an edge takes a number or text in double quotes"
                raise self._error(cause, formula.other_position)
            case TwoAttributeTest():
                return self._resolved_pair(formula)
        name = formula.attribute.name
        attribute = edge_attribute(name) if on_edge else self._attribute(name, formula.position)
        if attribute.kind is ValueKind.TEXT and isinstance(formula.accepts, NumberTest):
            cause = f'{name} is text, not a number: write {name}=="{formula.value}"'
            raise self._error(cause, formula.position)
        return replace(formula, attribute=attribute)

    def _resolved_pair(self, test: TwoAttributeTest) -> TwoAttributeTest:
        """Settle whether the two attributes are compared as text, as numbers, or in either way."""
        first = self._attribute(test.attribute.name, test.position)
        second = self._attribute(test.other.name, test.other_position)
        for attribute, position in ((first, test.position), (second, test.other_position)):
            if not attribute.column:
                cause = f"{attribute.name} is the same for all words: compare it with quoted text"
                raise self._error(cause, position)
        kinds = {first.kind, second.kind}
        as_text = test.accepts.symbol is Sign.EQUAL and not kinds & NUMERIC
        as_numbers = ValueKind.TEXT not in kinds
        if not as_text and not as_numbers:
            text = first if first.kind is ValueKind.TEXT else second
            raise self._error(f"{text.name} is text, not a number", test.other_position)
        if test.accepts.flags and not as_text:
            raise self._error("the flags are for text, and these are numbers", test.other_position)
        accepts = replace(test.accepts, as_numbers=as_numbers, as_text=as_text)
        return replace(test, attribute=first, other=second, accepts=accepts)

    def _attribute(self, name: str, position: int) -> Attribute:
        if not (attribute := resolve(name)):
            raise self._error(unknown_attribute(name), position)
        return attribute

    def _within_depth(self, formula: Formula) -> Formula:
        depth, position = _nesting(formula)
        if depth > vocabulary.DEPTH.most:
            raise self._error(str(vocabulary.DEPTH), position)
        return formula

    def _error(self, cause: str, at: Token | int) -> QueryError:
        return QueryError(cause, self._text, at if isinstance(at, int) else _start(at))


def _unresolved(name: Token) -> Attribute:
    return Attribute(unicodedata.normalize("NFC", str(name)), "")


def _start(token: Token) -> int:
    return token.start_pos or 0


def _height(node: Node) -> int:
    return max((1 + _height(branch.node) for branch in node.branches), default=0)


def _nesting(formula: Formula) -> tuple[int, int]:
    """How deep a formula is, and the position of its deepest test."""
    if isinstance(formula, Test | TwoAttributeTest):
        return 0, formula.position
    parts = (formula.part,) if isinstance(formula, Negation) else formula.parts
    depth, position = max(map(_nesting, parts), key=lambda found: found[0])
    return depth + 1, position
