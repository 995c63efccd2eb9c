"""A pattern read back in plain English."""

from collections import Counter
from collections.abc import Iterator
from typing import Final

from derigraph.query.language.tree import (
    Both,
    Branch,
    Direction,
    Formula,
    Negation,
    Node,
    Pattern,
    Test,
    TwoAttributeTest,
)
from derigraph.query.language.values import NumberTest, TextTest

_FLAGS: Final = {
    "c": " (ignoring case)",
    "d": " (ignoring diacritics)",
    "cd": " (ignoring case and diacritics)",
}
_NOUNS: Final = {
    Direction.DOWN: ("child", "children"),
    Direction.UP: ("parent", "parents"),
    Direction.BELOW: ("descendant", "descendants"),
    Direction.ABOVE: ("ancestor", "ancestors"),
}


def reading(pattern: Pattern) -> str:
    """One line for each node, indented as the pattern is nested."""
    root = pattern.root
    return "\n".join([_line("Every lexeme", root, Both(), plural=False), *_branches(root)])


def _line(head: str, node: Node, link: Formula, *, plural: bool) -> str:
    words = [
        head,
        f"({node.name})" if node.name else "",
        f"(by an edge {_formula(link)})" if link != Both() else "",
        _formula(node.formula),
        ("each with:" if plural else "with:") if node.branches else "",
    ]
    return " ".join(filter(None, words))


def _branches(node: Node) -> Iterator[str]:
    # Equal plain branches read better together: "3 different children".
    worded = [
        (_line("", branch.node, branch.link, plural=False), *_branches(branch.node))
        for branch in node.branches
    ]
    pairs = list(zip(node.branches, worded, strict=True))
    waiting = Counter(words for branch, words in pairs if branch.plain)
    groups = len(waiting)
    for branch, words in pairs:
        another = branch.plain and len(waiting) < groups
        if times := waiting.pop(words, 0) if branch.plain else 1:
            quantity, plural = _quantity(branch, times, another)
            noun = _NOUNS[branch.direction][plural]
            head = f"an {noun}" if quantity == "a" and noun[0] == "a" else f"{quantity} {noun}"
            lines = [_line(head, branch.node, branch.link, plural=plural), *words[1:]]
            yield from (f"  {line}" for line in lines)


def _quantity(branch: Branch, times: int, another: bool) -> tuple[str, bool]:
    match branch.bounds:
        case None if times > 1:
            return f"{times} {'other' if another else 'different'}", True
        case None:
            return "another" if another else "a", False
        case (0, 0):
            return "no", False
        case (least, None):
            return f"at least {least}", least != 1
        case (0, most):
            return f"at most {most}", most != 1
        case (least, most):
            return f"exactly {most}" if least == most else f"{least} to {most}", most != 1


def _formula(formula: Formula, *, nested: bool = False) -> str:
    if isinstance(formula, Test):
        return _test(formula)
    if isinstance(formula, TwoAttributeTest):
        subject, verb = formula.attribute.meaning, formula.operator.numeric_reading
        flags = _FLAGS.get(formula.accepts.flags, "")
        return f"whose {subject} {verb} its {formula.other.meaning}{flags}"
    if isinstance(formula, Negation):
        return f"not ({_formula(formula.part)})"
    joint = " and " if isinstance(formula, Both) else " or "
    text = joint.join(_formula(part, nested=True) for part in formula.parts)
    return f"({text})" if nested else text


def _test(test: Test) -> str:
    operator, subject = test.operator, f"whose {test.attribute.meaning}"
    if isinstance(test.accepts, NumberTest):
        return f"{subject} {operator.numeric_reading} {test.value}"
    verb = operator.reading
    if _is_plain_text(test.accepts, test.value):
        verb = "is not" if operator.negates else "is"
    return f'{subject} {verb} "{test.value}"{_FLAGS.get(test.flags, "")}'


def _is_plain_text(accepts: TextTest, written: str) -> bool:
    return accepts.literals == ((written, True, True),)
