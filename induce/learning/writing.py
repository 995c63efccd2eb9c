"""Learned rules as the text of a rule file."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Final

from derigraph.induce.rules.definitions import Rule, RuleSet, Use, WordClass
from derigraph.induce.rules.steps import AtLeast, Chain, Choice, Infix, Prefix, Step, Suffix
from derigraph.induce.rules.syntax import ANY, HEADER

_PLAIN: Final = re.compile(r"[^\W\d_]+")


def format_rules(rules: RuleSet, names: Mapping[Step, str], comment: str) -> str:
    """The text of rules. The steps in ``names`` are written once, and then called by name."""
    return "\n".join(_lines(rules, names, comment)) + "\n"


def _lines(rules: RuleSet, names: Mapping[Step, str], comment: str) -> Iterator[str]:
    yield HEADER
    yield ""
    yield from (f"# {line}" for line in comment.split("\n"))
    if rules.folds:
        yield f"\nfold {_replacements(rules.folds)}"
    if rules.capitals_mark_names:
        yield "\ncapitals mark names"
    used = {part for rule in rules.rules for part in _parts(rule.sources[0].step)}
    for step, name in names.items():
        if step in used:
            yield f"\nlet {name} = " + "\n    | ".join(_step(part, {}) for part in _options(step))
    yield ""
    yield from (_rule(rule, names) for rule in rules.rules)


def _rule(rule: Rule, names: Mapping[Step, str]) -> str:
    [(base, step)] = rule.sources
    use = "" if rule.use is Use.ALWAYS else f" {rule.use}"
    body = " & ".join(_step(part, names) for part in _parts(step)) or "keep"
    examples = (f"{_word(one.sources[0])} > {_word(one.derived)}" for one in rule.examples)
    return (
        f"rule {rule.id}: {_tags(base)} -> {_tags(rule.derived)} level {rule.level}{use}"
        f" support {rule.support} precision {rule.precision:.2f}\n"
        f"    = {body}\n"
        f"    e.g. {', '.join(examples)}"
    )


def _parts(step: Step) -> Iterable[Step]:
    return step.steps if isinstance(step, Chain) else [step]


def _options(step: Step) -> Iterable[Step]:
    return step.steps if isinstance(step, Choice) else [step]


def _step(step: Step, names: Mapping[Step, str]) -> str:
    match step:
        case _ if step in names:
            return names[step]
        case Chain(()):
            return "keep"
        case Suffix(changes) if not any(new for _, new in changes):
            return f"drop({', '.join(_letters(old) for old, _ in changes)})"
        case Suffix(changes) | Prefix(changes):
            items = (_replacements([(old, new)]) if old else _letters(new) for old, new in changes)
            return f"{type(step).__name__.lower()}({', '.join(items)})"
        case Infix(changes, "", right):
            # A learned context is only dots and $, which read the same as a pattern.
            return f"infix({_replacements(changes)} / _ {right})"
        case AtLeast(letters):
            return f"atleast({letters})"
    raise ValueError(f"no learned rule has the step {step}")


def _replacements(changes: Iterable[tuple[str, str]]) -> str:
    return ", ".join(f"{_letters(old)}>{_letters(new)}" for old, new in changes)


def _tags(words: WordClass) -> str:
    return "|".join(words.tags) or ANY


def _letters(text: str) -> str:
    return _word(text) if text else "0"


def _word(text: str) -> str:
    return text if _PLAIN.fullmatch(text) else '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'
