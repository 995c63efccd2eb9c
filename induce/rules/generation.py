"""Running rules forwards, with no word list: to try them out and to check their examples."""

from collections.abc import Iterator
from itertools import islice, product
from typing import Final, NamedTuple

from derigraph.induce.rules.definitions import Example, Rule, RuleSet, informative_tag, spell
from derigraph.induce.rules.steps import compile_step
from derigraph.model.network import SourceLexeme

_SHOWN: Final = 8


class FailedExample(NamedTuple):
    """An example for which its rule gives the wrong result, and the first forms that it gives."""

    rule: Rule
    example: Example
    forms: list[str]

    def describe(self) -> str:
        """What went wrong, as ``ness gives happyness, not happy > happiness``."""
        pair = f"{' + '.join(self.example.sources)} > {self.example.derived}"
        if self.example.starred:
            return f"{self.rule.id} must not give {pair}"
        return f"{self.rule.id} gives {', '.join(self.forms) or 'nothing'}, not {pair}"


def generate(word: SourceLexeme, rules: RuleSet) -> Iterator[tuple[Rule, str]]:
    """Every form that a rule derives from a word, real or not, in lower case.

    >>> from derigraph.induce import load_rules, read_word_list
    >>> frei = read_word_list("german.csv")[0]
    >>> "freiheit" in {form for _, form in generate(frei, load_rules("de"))}
    True
    """
    form, tag = spell(word.lemma, rules.folds), informative_tag(word.pos)
    for rule in rules.rules:
        takes, step = rule.sources[0]
        if not rule.is_compound and takes.admits_tag(tag) and takes.admits_features(word):
            yield from ((rule, result) for result in sorted(set(compile_step(step)(form))))


def check_examples(rules: RuleSet) -> Iterator[FailedExample]:
    """The examples that a rule fails to give, and the starred ones that it gives.

    >>> from derigraph.induce import load_rules
    >>> list(check_examples(load_rules("de")))
    []
    """
    for rule in rules.rules:
        for example in rule.examples:
            parts = [
                sorted(set(compile_step(source.step)(spell(word, rules.folds))))
                for source, word in zip(rule.sources, example.sources, strict=True)
            ]
            if _can_spell(parts, spell(example.derived, rules.folds)) == example.starred:
                yield FailedExample(
                    rule, example, list(islice(map("".join, product(*parts)), _SHOWN))
                )


def _can_spell(parts: list[list[str]], word: str) -> bool:
    """Whether one form of each part, put together, makes the word."""
    if not parts:
        return not word
    return any(_can_spell(parts[1:], word[len(f) :]) for f in parts[0] if word.startswith(f))
