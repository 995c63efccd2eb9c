"""Common mistakes in patterns, and the change that mends each.

A rule proposes changes. One is offered only if the changed pattern can be read, perhaps after
further changes of the same kind. To recognise another mistake, add a rule to the end of the file.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Final, NamedTuple

from derigraph.model.errors import QueryError, Repair
from derigraph.model.identity import plain_dashes
from derigraph.model.pos import UNIVERSAL_TAGS, universal
from derigraph.model.schema import ResourceInfo
from derigraph.query.language.attributes import find_attribute
from derigraph.query.language.builder import build
from derigraph.query.language.grammar import with_straight_quotes
from derigraph.query.language.names import intended_name, is_known, unknown_attribute
from derigraph.query.language.tree import Pattern
from derigraph.query.language.vocabulary import Syntax

_LONGEST_PATTERN: Final = 1000
_MOST_TRIALS: Final = 100
_CURLY: Final = "[“”„‟]"
_STRING: Final = r'"(?:\\.|[^"\\])*"'
_TEST: Final = r'!?[^\s!=~<>&|()\[\]{}",]+\s*[!=~<>]+\s*(?:"_*"|[\w./-]+)(?:%\w+)?'
_ARROWS: Final = {
    "->": "", "-->": "", "=>": "", ">": "", "→": "", "–>": "", "—>": "", "-": "",
    "<": "<-", "<--": "<-", "←": "<-", "<–": "<-", "<—": "<-",
    ">>": "->>", "-->>": "->>", "–>>": "->>", "—>>": "->>", "<<": "<<-", "<<--": "<<-",
}  # fmt: skip
_SIGNS: Final = {
    "=>": ">=", "=<": "<=", "<>": "!=", "=!": "!=", "===": "==", "=~": "~", "~=": "~",
    "≥": ">=", "≤": "<=", "≠": "!=", ":": "=",
}  # fmt: skip
_JOINTS: Final = {",": " &", "and": "&", "&&": "&", "or": "|", "||": "|"}
_CLOSERS: Final = {"[": "]", "(": ")", "{": "}"}


class _TextEdit(NamedTuple):
    """Put ``new`` in place of the text from ``start`` to ``end``."""

    start: int
    end: int
    new: str
    description: str
    cause: str = ""
    """What is wrong; empty where the error already says it well."""
    mark: int | None = None
    """Where to point, if not at ``start``."""


def with_repair(
    error: QueryError, syntax: Syntax, loaded: Sequence[ResourceInfo] = ()
) -> QueryError:
    """The error with a repair, and a cause to match; the same error if no repair is found."""
    if len(error.text) > _LONGEST_PATTERN:
        return error
    for changes, text in islice(_trials(error, syntax, loaded), _MOST_TRIALS):
        if text is not None:
            first = changes[0]
            steps = dict.fromkeys(change.description for change in changes)
            description = " and ".join(step[0].lower() + step[1:] for step in steps)
            repair = Repair(description[0].upper() + description[1:], text, syntax.value)
            if not first.cause:
                return QueryError(error.cause, error.text, error.position, repair)
            position = first.start if first.mark is None else first.mark
            return QueryError(first.cause, error.text, position, repair)
    return error


def unknown_name_error(pattern: Pattern, loaded: Sequence[ResourceInfo]) -> QueryError | None:
    """The error for the first name that is neither built in nor attached to a loaded resource."""
    pairs = pattern.two_attribute_tests
    named = [(test.position, test.attribute) for test in pattern.node_tests]
    named += [(test.position, test.attribute) for test in pairs]
    named += [(test.other_position, test.other) for test in pairs]
    for position, attribute in sorted(named, key=lambda each: each[0]):
        if not is_known(attribute, loaded):
            return QueryError(unknown_attribute(attribute.name, loaded), pattern.text, position)
    return None


def _trials(
    error: QueryError, syntax: Syntax, loaded: Sequence[ResourceInfo]
) -> Iterator[tuple[tuple[_TextEdit, ...], str | None]]:
    """Lists of changes, the shortest first, each with the pattern if that can then be read."""
    text = with_straight_quotes(error.text)
    # A curly mark that is left has no partner, or follows a straight one and so was read as text.
    if curly := re.search(_CURLY, text):
        text = re.sub(_CURLY, '"', text)
        if not (left := _fault(text, syntax, loaded)):
            cause = "straight and curly quotation marks are mixed"
            yield (_TextEdit(*curly.span(), '"', "Straighten the quotation marks", cause),), text
            return
        error = left
    waiting = deque([(tuple[_TextEdit, ...](), error)])
    seen = set()
    while waiting:
        changes, fault = waiting.popleft()
        text = with_straight_quotes(fault.text)
        for change in (each for rule in _RULES for each in rule(text, fault.position, loaded)):
            changed = text[: change.start] + change.new + text[change.end :]
            if changed in seen:
                continue
            seen.add(changed)
            left = _fault(changed, syntax, loaded)
            yield (*changes, change), None if left else changed
            # One mistake may be made many times, but a long chain of different changes is a guess.
            kinds = {each.description for each in (*changes, change)}
            if left and left.position >= change.start and len(kinds) == 1:
                waiting.append(((*changes, change), left))


def _fault(text: str, syntax: Syntax, loaded: Sequence[ResourceInfo]) -> QueryError | None:
    try:
        return unknown_name_error(build(text, syntax), loaded)
    except QueryError as error:
        return error


def _masked(text: str) -> str:
    """The text with underscores inside its quotation marks, so that rules see only the syntax."""
    return re.sub(_STRING, lambda found: '"' + "_" * (len(found[0]) - 2) + '"', text)


def _is_in_brackets(text: str, position: int) -> bool:
    before = _masked(text)[:position]
    return before.rfind("[") > before.rfind("]")


def _at(regex: str, text: str, position: int) -> Iterator[re.Match[str]]:
    """The matches, outside quotation marks, that touch the position."""
    matches = re.finditer(regex, _masked(text))
    return (found for found in matches if found.start() <= position <= found.end())


def _unclosed_quote(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[pos="VERB]([pos="NOUN"])``. The error comes late, since the next mark closes the first."""
    for found in re.finditer(_STRING + r'|".*', text, re.DOTALL):
        start, is_closed = found.start(), re.fullmatch(_STRING, found[0])
        if start > position:
            return
        if is_closed and not re.search(r'[=~\s(,]"$', found[0]):
            continue
        ends = [start + each.start() for each in re.finditer(r"[\]\s),]", found[0])]
        for end in ends if is_closed else [*ends, found.end()]:
            cause = "this quotation mark is never closed"
            yield _TextEdit(end, end, '"', "Close the quotation mark", cause, start)


def _unopened_quote(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[pos=VERB"]``."""
    for found in re.finditer(r'[=~]\s*([^\s"=~\]]+)"', text):
        if found.start(1) <= position:
            start, cause = found.start(1), "this text has no opening quotation mark"
            yield _TextEdit(start, start, '"', "Open the quotation mark", cause)


def _misspelt_name(text: str, position: int, loaded: Sequence[ResourceInfo]) -> Iterator[_TextEdit]:
    """``[lema="dom"]``, ``[frequency < parent/frequncy]``."""
    found = re.compile(r"[\w/]+").match(text, position)
    if not found or find_attribute(found[0]) or not _is_in_brackets(text, position):
        return
    is_tested = re.match(r"\s*[!=~<>]", text[found.end() :])
    if (is_tested or "/" in found[0]) and (name := intended_name(found[0], loaded)):
        yield _TextEdit(*found.span(), name, f"Write {name}")


def _unquoted_text(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[pos=VERB]``, ``[pos='VERB']``. A number or a name with a slash was meant as it is."""
    value = r"""[^\s!=~<>\[(]+\s*!?[=~]+\s*('[^']*'|[^\s"=~<>\]%]+)"""
    for found in _at(value, text, position):
        if re.fullmatch(r"-?[0-9.]+|\w+/.+", found[1]):
            continue
        cause = "text needs double quotes"
        new = '"' + wildcards_as_regex(found[1].strip("'")) + '"'
        yield _TextEdit(*found.span(1), new, "Put the text in double quotes", cause)


def _quoted_number(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[depth>"3"]``."""
    if found := re.compile(r'"(-?[0-9.]+)"').match(text, position):
        yield _TextEdit(*found.span(), found[1], "Remove the quotes")


def _wildcard(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``lehr*``, ``lehr.*``, ``[lemma="*ung"]``."""
    if not _is_in_brackets(text, position):
        for found in _at(r'[^\s()\[\]{},!:"%]*[*?][^\s()\[\]{},"%]*', text, position):
            new = '"' + wildcards_as_regex(found[0]) + '"'
            cause = "a word with a wildcard needs quotes, and .* stands for any letters"
            yield _TextEdit(*found.span(), new, f"Write {new}", cause)
    if text[position - 1 : position + 1] == '"*':
        yield _TextEdit(position, position, ".", "Write .* for any letters")


def wildcards_as_regex(text: str) -> str:
    """``lehr*`` as ``lehr.*``. Text that already has a full stop or a backslash stays as it is."""
    return text if re.search(r"[.\\]", text) else text.replace("*", ".*").replace("?", ".")


def _bare_affix(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``-er``, ``un-``."""
    for found in _at(r"[^\s(),]+", text, position):
        if affix := re.fullmatch(r"-(\w+)|(\w+)-", plain_dashes(found[0])):
            new = f'[suffix="{affix[1]}"]' if affix[1] else f'[prefix="{affix[2]}"]'
            yield _TextEdit(*found.span(), new, f"Write {new}", "an affix is found by a test")


def _unbracketed_tests(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``pos="VERB"``."""
    for found in _at(rf"{_TEST}(?:\s*[&|]?\s*{_TEST})*", text, position):
        if not _is_in_brackets(text, found.start()):
            tests, cause = text[found.start() : found.end()], "a test needs square brackets"
            if text[found.end() :].startswith("]"):
                yield _TextEdit(*found.span(), f"[{tests}", "Open the bracket", cause)
            yield _TextEdit(*found.span(), f"[{tests}]", "Put it in square brackets", cause)


def _value_alone(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[VERB]``, ``[teach]``, ``["un.*"]``."""
    for found in _at(r'\[\s*(\w+|"_*")\s*\]', text, position):
        value = text[found.start(1) : found.end(1)].strip('"')
        if not find_attribute(value):
            is_tag = universal(value) in UNIVERSAL_TAGS
            new = f'[pos="{universal(value)}"]' if is_tag else f'[lemma="{value}"]'
            cause = "a test needs an attribute, an operator and a value"
            yield _TextEdit(*found.span(), new, f"Write {new}", cause, found.start(1))


def _wrong_arrow(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[] -> []``, ``[] >> []``."""
    for found in _at(r"-\[[^\]]*\](-?>?)\s*", text, position):
        yield _TextEdit(*found.span(1), "->", "Finish the arrow", "a link to a child ends with ->")
    for found in _at(r"([-–—=<>→←]+)\s*", text, position):
        arrow = _ARROWS.get(found[1])
        if arrow is None or _is_in_brackets(text, found.start()):
            continue
        if arrow:
            yield _TextEdit(
                *found.span(1), arrow, f"Write {arrow}", f"this arrow is written {arrow}"
            )
        else:
            space = "" if text[: found.start()].endswith(" ") else " "
            cause = "a child follows its parent with no arrow"
            yield _TextEdit(*found.span(), space, "Remove the arrow", cause)


def _wrong_sign(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[depth=>2]``, ``[pos:"VERB"]``, ``[pos="VERB", depth=0]``."""
    for found in re.finditer(r"[!=~<>]+|[≥≤≠:,]|&&|\|\||\b(?:and|or|AND|OR)\b", _masked(text)):
        if not _is_in_brackets(text, found.start()) or found.start() > position:
            continue
        if sign := _SIGNS.get(found[0]):
            cause = f"unknown operator: this one is written {sign}"
            yield _TextEdit(*found.span(), sign, f"Write {sign}", cause)
        elif joint := _JOINTS.get(found[0].lower()):
            cause = "tests are joined by a space or & (and), and by | (or)"
            yield _TextEdit(*found.span(), joint, f"Write {joint.strip()}", cause)


def _unclosed_bracket(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[pos="VERB"([],[])``, ``[]([],[]``."""
    masked = _masked(text)
    opened: list[int] = []
    for at, character in enumerate(masked[:position]):
        if character in _CLOSERS:
            opened.append(at)
        elif opened and character == _CLOSERS[text[opened[-1]]]:
            opened.pop()
    # The fault may show only after the sign that begins the next branch.
    ends = (len(text[:position].rstrip(signs)) for signs in (" ", " (!,", " (!<-"))
    for end in dict.fromkeys(ends):
        start = max((at for at in opened if at < end), default=None)
        if start is not None and masked.count(text[start]) > masked.count(_CLOSERS[text[start]]):
            cause = "this bracket is never closed"
            yield _TextEdit(end, end, _CLOSERS[text[start]], "Close the bracket", cause, start)


def _unbracketed_siblings(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[pos="VERB"] [], []``."""
    first = re.match(r'\s*(?:\w+:)?(?:\[[^\]]*\]|"_*"|\w+)', _masked(text))
    if first and text[position:].startswith(",") and "(" not in _masked(text)[first.end() :]:
        new, cause = f"({text[first.end() :].strip()})", "siblings need parentheses round them"
        yield _TextEdit(first.end(), len(text), new, "Add the parentheses", cause, position)


def _stray_sign(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``[]([],)``, ``[] [])``."""
    for found in _at(r",\s*(?=\))", text, position):
        yield _TextEdit(*found.span(), "", "Remove the comma", "no branch follows this comma")
    masked = _masked(text)
    for opener, closer in _CLOSERS.items():
        if text[position:].startswith(closer) and masked.count(closer) > masked.count(opener):
            cause = "this bracket is never opened"
            yield _TextEdit(position, position + 1, "", "Remove the bracket", cause)


def _unquoted_word(text: str, position: int, _: object) -> Iterator[_TextEdit]:
    """``o'clock``, ``'teach'``."""
    for found in _at(r"[\w'’.]*\w['’.][\w'’.-]*|'[^'\"]+'", text, position):
        if not _is_in_brackets(text, position):
            word = found[0][1:-1] if found[0].startswith("'") else found[0]
            new, cause = f'[lemma=="{word}"]', "a word with signs in it needs double quotes"
            yield _TextEdit(*found.span(), new, f"Write {new}", cause)


_RULES: Final[Sequence[Callable[[str, int, Sequence[ResourceInfo]], Iterator[_TextEdit]]]] = (
    _unclosed_quote,
    _unopened_quote,
    _misspelt_name,
    _wrong_sign,
    _unquoted_text,
    _quoted_number,
    _unbracketed_tests,
    _wildcard,
    _bare_affix,
    _value_alone,
    _wrong_arrow,
    _unclosed_bracket,
    _unbracketed_siblings,
    _stray_sign,
    _unquoted_word,
)
