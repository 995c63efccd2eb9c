"""Finding the pairs of words that rules relate, without generating the words that do not exist.

Trying every rule on every word would make hundreds of millions of forms. Instead, a rule is cut in
two: the steps that make the stem, and the affixes that it then adds. The stems are made from the
bases, once for all the rules that start alike; the affixes are taken off the words that have them;
and the two sets meet in one intersection.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple, TypeVar

from derigraph.induce.matching.forms import Forms, Forwards, before, is_reversible, union
from derigraph.induce.rules.definitions import RuleInput, RuleSet, WordClass, spell
from derigraph.induce.rules.steps import AtLeast, Chain, Choice, Prefix, Require, Step, Suffix
from derigraph.model.network import SourceLexeme
from derigraph.output.progress import progress

T = TypeVar("T")
_Steps = tuple[Step, ...]


class Match(NamedTuple):
    """A rule, by its position, makes the word ``derived`` from the words ``sources``."""

    rule: int
    sources: tuple[int, ...]
    derived: int


class _Task(NamedTuple):
    """One alternative of a rule's last source, split into a stem and its affixes."""

    rule: int
    bases: WordClass
    stem: Step
    affixes: Step


def find_matches(words: Sequence[SourceLexeme], rules: RuleSet) -> set[Match]:
    """Every way in which a rule makes a word of the list from other words of the list."""
    return _Matcher(words, rules).matches()


class _Matcher:
    def __init__(self, words: Sequence[SourceLexeme], rules: RuleSet) -> None:
        self._words, self._rules = words, rules.rules
        by_tag: dict[str, list[tuple[str, tuple[int]]]] = {}
        for at, (word, tag) in enumerate(zip(words, rules.tags_of(words), strict=True)):
            if form := spell(word.lemma, rules.folds):
                by_tag.setdefault(tag, []).append((form, (at,)))
        self._by_tag = {tag: Forms(entries) for tag, entries in by_tag.items()}
        self._by_tags: dict[tuple[str, ...], Forms[int]] = {}
        self._forwards: Forwards[int] = Forwards()

    def matches(self) -> set[Match]:
        found = {*self._derivations(), *self._compounds()}
        found.difference_update([match for match in found if match.derived in match.sources])
        if any(word.feats or word.misc for word in self._words):
            return set(filter(self._has_the_features, found))
        return found

    def _has_the_features(self, match: Match) -> bool:
        rule, words = self._rules[match.rule], self._words
        return rule.derived.admits_features(words[match.derived]) and all(
            source.words.admits_features(words[at])
            for source, at in zip(rule.sources, match.sources, strict=True)
        )

    def _derivations(self) -> Iterator[Match]:
        tasks = self._tasks(at for at, rule in enumerate(self._rules) if not rule.is_compound)
        with progress("Applying rules", len(tasks)) as advance:
            for task in tasks:
                targets = self._forms(self._rules[task.rule].derived)
                for base, derived in self._intersect(task, targets):
                    yield Match(task.rule, (base,), derived)
                advance(1)

    def _compounds(self) -> Iterator[Match]:
        # With the first part taken off, what is left of a compound is derived from the second.
        alike: dict[tuple[RuleInput, tuple[str, ...]], list[int]] = {}
        for at, rule in enumerate(self._rules):
            if rule.is_compound:
                alike.setdefault((rule.sources[0], rule.derived.tags), []).append(at)
        with progress("Finding compounds", len(alike)) as advance:
            for (first, tags), rules in alike.items():
                remainders = self._remainders(first, self._forms(WordClass(tags)))
                for task in self._tasks(rules):
                    for second, (base, derived) in self._intersect(task, remainders):
                        yield Match(task.rule, (base, second), derived)
                advance(1)

    def _remainders(self, first: RuleInput, targets: Forms[int]) -> Forms[tuple[int, int]]:
        starts = self._forwards.after(self._forms(first.words), first.step).words
        longest = max(map(len, starts), default=0)
        return Forms(
            (form[cut:], tuple(product(starts[form[:cut]], words)))
            for form, words in targets.words.items()
            for cut in range(1, min(len(form), longest + 1))
            if form[:cut] in starts
        )

    def _tasks(self, rules: Iterable[int]) -> list[_Task]:
        """In an order in which tasks that share stems follow one another."""
        tasks = []
        for at in rules:
            bases, step = self._rules[at].sources[-1]
            for stem, affixes in dict.fromkeys(_cuts(_flat([step]), ())):
                tasks.append(_Task(at, bases, Chain(stem), Chain(affixes)))
        return sorted(tasks, key=lambda task: (task.bases.tags, repr(task.stem)))

    def _intersect(self, task: _Task, targets: Forms[T]) -> Iterator[tuple[int, T]]:
        if wanted := before(targets, task.affixes).words:
            stems = self._forwards.after(self._forms(task.bases), task.stem).words
            for stem in stems.keys() & wanted.keys():
                yield from product(stems[stem], wanted[stem])

    def _forms(self, words: WordClass) -> Forms[int]:
        tags = tuple(filter(words.admits_tag, self._by_tag))
        if tags not in self._by_tags:
            self._by_tags[tags] = union([self._by_tag[tag] for tag in tags])
        return self._by_tags[tags]


def _cuts(stem: _Steps, affixes: _Steps) -> Iterator[tuple[_Steps, _Steps]]:
    """Move steps from the end of the stem to the affixes, until the stem adds no affix."""
    if affixes and stem and isinstance(stem[-1], AtLeast | Require):
        # A last test is cheaper on the few forms that have the affixes than on all the stems.
        yield from _cuts(stem[:-1], (stem[-1], *affixes))
        return
    if not any(map(_adds_an_affix, stem)):
        yield stem, affixes
        return
    rest, last = stem[:-1], stem[-1]
    if isinstance(last, Choice):
        for option in last.steps:
            yield from _cuts(rest + _flat([option]), affixes)
    elif is_reversible(last):
        yield from _cuts(rest, (last, *affixes))
    else:
        yield stem, affixes


def _is_affix(step: Step) -> bool:
    return isinstance(step, Prefix | Suffix) and not any(old for old, _ in step.changes)


def _adds_an_affix(step: Step) -> bool:
    if isinstance(step, Chain | Choice):
        return any(map(_adds_an_affix, step.steps))
    return _is_affix(step)


def _flat(steps: Iterable[Step]) -> _Steps:
    return tuple(
        one for step in steps for one in (_flat(step.steps) if isinstance(step, Chain) else (step,))
    )
