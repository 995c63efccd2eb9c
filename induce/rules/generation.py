"""Running rules forwards, with no word list: to try them out and to check their examples."""

from collections.abc import Iterator
from itertools import islice, product
from typing import Final, NamedTuple

from derigraph.induce.rules.definitions import Example, Rule, RuleSet, spell, telling_tag
from derigraph.induce.rules.steps import compile_step
from derigraph.model.network import SourceLexeme

_SHOWN: Final = 8


class Failure(NamedTuple):
    """An example that its rule does not bear out, and the first forms that the rule gives."""

    rule: Rule
    example: Example
    forms: list[str]


def generate(word: SourceLexeme, rules: RuleSet) -> Iterator[tuple[Rule, str]]:
    """Every form that a rule derives from a word, real or not, in lower case."""
    form, tag = spell(word.lemma, rules.folds), telling_tag(word.pos)
    for rule in rules.rules:
        takes, step = rule.sources[0]
        if not rule.is_compound and takes.admits_tag(tag) and takes.admits_features(word):
            yield from ((rule, result) for result in sorted(set(compile_step(step)(form))))


def check_examples(rules: RuleSet) -> Iterator[Failure]:
    """The examples that a rule fails to give, and the starred ones that it gives."""
    for rule in rules.rules:
        for example in rule.examples:
            parts = [
                sorted(set(compile_step(source.step)(spell(word, rules.folds))))
                for source, word in zip(rule.sources, example.sources, strict=True)
            ]
            if _spell_out(parts, spell(example.derived, rules.folds)) == example.starred:
                yield Failure(rule, example, list(islice(map("".join, product(*parts)), _SHOWN)))


def _spell_out(parts: list[list[str]], word: str) -> bool:
    """Whether one form of each part, put together, makes the word."""
    if not parts:
        return not word
    return any(_spell_out(parts[1:], word[len(f) :]) for f in parts[0] if word.startswith(f))
