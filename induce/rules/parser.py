"""From the tree of a rule file to rules, with the checks that a grammar cannot make."""

import difflib
import re
import unicodedata
from typing import Any, Final

from lark import Token, Transformer_NonRecursive, v_args
from lark.exceptions import VisitError

from derigraph.induce.rules import steps
from derigraph.induce.rules.definitions import (
    LEVELS,
    Example,
    Rule,
    RuleInput,
    RuleSet,
    Use,
    WordClass,
    informative_tag,
    spell,
)
from derigraph.induce.rules.patterns import PatternError, translate
from derigraph.induce.rules.steps import Changes, Step
from derigraph.induce.rules.syntax import ANY, RuleText
from derigraph.model.errors import InputError
from derigraph.model.pos import UNIVERSAL_TAGS, universal

MAX_WAYS: Final = 10_000
"""The most forms that the choices of one rule may multiply to."""
MAX_STEPS: Final = 200
"""The most steps in one rule, with its named steps written out."""
NOTHING: Final = ("0", "∅")


def parse_rules(text: str, name: str = "<rules>") -> RuleSet:
    """The rules in the text of a rule file. Raises an InputError that points at any mistake.

    ``parse_rules("derigraph-rules 1 rule ness: ADJ -> NOUN = suffix(ness)").rules[0].id``
    """
    source = RuleText(unicodedata.normalize("NFC", text), name)
    try:
        rules: RuleSet = _Builder(source).transform(source.tree())
    except VisitError as wrapped:
        raise wrapped.orig_exc from None
    return rules


@v_args(inline=True)
class _Builder(Transformer_NonRecursive[Token, Any]):
    """One method for each rule of the grammar. They are called in the order of the file."""

    def __init__(self, source: RuleText) -> None:
        super().__init__(visit_tokens=False)
        self._source = source
        self._folds: Changes = ()
        self._capitals = False
        self._classes: dict[str, tuple[str, ...]] = {}
        self._steps: dict[str, Step] = {}
        self._defined: dict[tuple[str, str], Token] = {}

    def start(self, version: Token, *statements: Rule | None) -> RuleSet:
        rules = tuple(filter(None, statements))
        if not rules:
            raise self._error("the file has no rule", version, "Add a line that starts with rule.")
        return RuleSet(rules, self._folds, self._capitals)

    def fold(self, keyword: Token, *folds: tuple[str, str]) -> None:
        if not all(old for old, _ in folds):
            raise self._error("0 cannot be folded", keyword, "Name a letter, as in: fold ё > е")
        self._folds += folds

    def capitals(self) -> None:
        self._capitals = True

    def letter_class(self, name: Token, *members: str) -> None:
        self._define("class", name, key=self._spell(name))
        self._classes[self._spell(name)] = members

    def let(self, name: Token, step: Step) -> None:
        self._define("step", name, key=name)
        self._limit("step", name, step)
        self._steps[name] = step

    def rule(
        self,
        name: Token,
        sources: tuple[WordClass, ...],
        derived: WordClass,
        properties: dict[str, Any],
        bodies: tuple[Step, ...],
        examples: tuple[Example, ...],
    ) -> Rule:
        self._define("rule", name, key=name)
        for body in bodies:
            self._limit("rule", name, body)
        if any(len(parts) != len(sources) for parts in (bodies, *(e.sources for e in examples))):
            raise self._error(
                f"the rule {name} does not have the same number of sources throughout",
                name,
                "A compound has a + in its parts of speech, its steps and each example. "
                "Steps that follow one another are joined by &.",
            )
        if len(sources) > 1 and properties.get("use") is Use.LONE:
            cause = f"the rule {name} makes compounds, and so cannot be lone"
            raise self._error(cause, name, "Use fallback.")
        return Rule(
            str(name),
            tuple(map(RuleInput, sources, bodies)),
            derived,
            examples=examples,
            **properties,
        )

    def word_class(self, tags: tuple[str, ...], *features: tuple[str, frozenset[str]]) -> WordClass:
        return WordClass(tags, features)

    def tags(self, *names: Token) -> tuple[str, ...]:
        known = (*(tag for tag in UNIVERSAL_TAGS if informative_tag(tag)), ANY)
        for name in names:
            if universal(name) not in known:
                hint = f"Use one of {', '.join(known)}."
                raise self._error(f"{name} is not a part of speech", name, hint)
        return () if ANY in names else tuple(universal(str(name)) for name in names)

    def feature(self, name: Token, *values: Token) -> tuple[str, frozenset[str]]:
        return name.lower(), frozenset(value.lower() for value in values)

    def properties(self, *given: dict[str, Any]) -> dict[str, Any]:
        return {name: value for one in given for name, value in one.items()}

    def level(self, number: Token) -> dict[str, Any]:
        if number not in map(str, LEVELS):
            raise self._error(f"there is no level {number}", number, "Use 1, 2 or 3 (the best).")
        return {"level": int(number)}

    def use(self, keyword: Token) -> dict[str, Any]:
        return {"use": Use(keyword)}

    def support(self, number: Token) -> dict[str, Any]:
        return {"support": self._whole(number)}

    def precision(self, number: Token) -> dict[str, Any]:
        if float(number) > 1:
            raise self._error(f"{number} is not a share", number, "Use a number from 0 to 1.")
        return {"precision": float(number)}

    def choice(self, *options: Step) -> Step:
        return steps.Choice(options)

    def chain(self, *parts: Step) -> Step:
        return steps.Chain(parts)

    def suffix(self, *changes: tuple[str, str]) -> Step:
        return steps.Suffix(changes)

    def prefix(self, *changes: tuple[str, str]) -> Step:
        return steps.Prefix(changes)

    def drop(self, *endings: str) -> Step:
        return steps.Suffix(tuple((ending, "") for ending in endings))

    def infix(self, changes: Changes, context: tuple[str, str] = ("", "")) -> Step:
        return steps.Infix(changes, *context)

    def ends(self, *patterns: Token) -> Step:
        return steps.Require(f"(?:{'|'.join(map(self._pattern, patterns))})$")

    def starts(self, *patterns: Token) -> Step:
        return steps.Require(f"^(?:{'|'.join(map(self._pattern, patterns))})")

    def atleast(self, number: Token) -> Step:
        return steps.AtLeast(self._whole(number))

    def optional(self, step: Step) -> Step:
        return steps.Choice((steps.KEEP, step))

    def attempt(self, step: Step) -> Step:
        return steps.Try(step)

    def negation(self, step: Step) -> Step:
        return steps.Unless(step)

    def keep(self) -> Step:
        return steps.KEEP

    def reference(self, name: Token) -> Step:
        if name not in self._steps:
            near = difflib.get_close_matches(name, self._steps, n=1)
            hint = f"Did you mean {near[0]}?" if near else f"Define it above: let {name} = ..."
            raise self._error(f"there is no step called {name}", name, hint)
        return self._steps[name]

    def addition(self, new: str) -> tuple[str, str]:
        return "", new

    def context(self, left: Token | None, right: Token | None) -> tuple[str, str]:
        return self._pattern(left) if left else "", self._pattern(right) if right else ""

    def letters(self, token: Token) -> str:
        return "" if token in NOTHING else self._spell(_unquoted(token))

    def example(self, *parts: Token | None) -> Example:
        *sources, star, derived = parts
        assert derived  # Only the star is optional.
        words = tuple(_unquoted(source) for source in sources if source)
        return Example(words, _unquoted(derived), bool(star), derived.line or 0)

    def __default__(self, _name: str, children: list[Any], _meta: object) -> Any:
        return tuple(children)

    def _whole(self, number: Token) -> int:
        if not number.isdigit():
            raise self._error(f"{number} cannot be a count", number, "Use a whole number.")
        return int(number)

    def _spell(self, text: str) -> str:
        return spell(text, self._folds)

    def _pattern(self, token: Token) -> str:
        try:
            return translate(self._spell(token), self._classes)
        except PatternError as fault:
            position = (token.start_pos or 0) + fault.offset
            raise self._source.error(str(fault), position, fault.hint) from None

    def _define(self, kind: str, name: Token, key: str) -> None:
        first = self._defined.setdefault((kind, key), name)
        if first is not name:
            cause = f"the {kind} {name} is already defined on line {first.line}"
            raise self._error(cause, name, "Give this one another name.")

    def _limit(self, kind: str, name: Token, whole: Step) -> None:
        if steps.is_larger(whole, MAX_STEPS):
            cause = f"the {kind} {name} has more than {MAX_STEPS} steps"
            raise self._error(cause, name, "List alternatives in one step, as in suffix(a, b, c).")
        if (ways := steps.ways(whole)) > MAX_WAYS:
            cause = f"the choices of the {kind} {name} multiply to {ways:,}"
            cause += f"; the limit is {MAX_WAYS:,}"
            raise self._error(cause, name, "Use try for opt where you can, or split the rule.")

    def _error(self, cause: str, token: Token, hint: str) -> InputError:
        return self._source.error(cause, token.start_pos or 0, hint)


def _unquoted(token: Token) -> str:
    return re.sub(r"\\(.)", r"\1", token[1:-1]) if token.type == "QUOTED" else str(token)
