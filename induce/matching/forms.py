"""Many forms at once: what a step makes of them, and what it could have made them from.

``steps.compile_step`` says what a step means. This is the same for a whole word list, where the
point is to touch only the forms that a step can change.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache, reduce
from itertools import chain
from typing import Final, Generic, TypeVar

from derigraph.induce.rules.steps import (
    AtLeast,
    Chain,
    Choice,
    Infix,
    Prefix,
    Require,
    Step,
    Suffix,
    Try,
    Unless,
    compile_step,
)

T = TypeVar("T")

_REMEMBERED: Final = 32
"""How many sets of stems are kept for the next rule. It trades memory for time."""


class Forms(Generic[T]):
    """Forms, each with the words that it stands for. The indexes are built as they are needed."""

    def __init__(
        self,
        entries: Iterable[tuple[str, tuple[T, ...]]] = (),
        initial: dict[str, tuple[T, ...]] | None = None,
    ) -> None:
        """Entries may repeat a form. They are added to ``initial``, which is taken over."""
        self.words = words = {} if initial is None else initial
        for form, more in entries:
            known = words.setdefault(form, more)
            if known is not more and known != more:
                words[form] = tuple(dict.fromkeys(known + more))
        self._by_ending: dict[str, dict[str, list[str]]] = {}
        self._by_start: dict[str, dict[str, list[str]]] = {}

    def only(self, forms: Iterable[str]) -> "Forms[T]":
        words = self.words
        return Forms(initial={form: words[form] for form in forms})

    def without(self, forms: Iterable[str]) -> dict[str, tuple[T, ...]]:
        words = self.words.copy()
        for form in forms:
            del words[form]
        return words

    def ending_in(self, suffix: str) -> Collection[str]:
        found: Collection[str] = self.words
        for at in range(len(suffix) - 1, -1, -1):
            if found and (rest := suffix[at + 1 :]) not in self._by_ending:
                self._by_ending[rest] = _by_letter(found, at - len(suffix))
            found = self._by_ending[rest].get(suffix[at], ()) if found else ()
        return found

    def starting_with(self, prefix: str) -> Collection[str]:
        found: Collection[str] = self.words
        for at, letter in enumerate(prefix):
            if found and (rest := prefix[:at]) not in self._by_start:
                self._by_start[rest] = _by_letter(found, at)
            found = self._by_start[rest].get(letter, ()) if found else ()
        return found

    def candidates_for(self, step: Step) -> Iterable[str]:
        """The forms that a step may apply to, each once. It applies to no other."""
        match step:
            case Suffix(changes) if all(old for old, _ in changes):
                return set(chain.from_iterable(self.ending_in(old) for old, _ in changes))
            case Prefix(changes) if all(old for old, _ in changes):
                return set(chain.from_iterable(self.starting_with(old) for old, _ in changes))
            case Infix(changes, left, right):
                olds = "|".join(re.escape(old) for old, _ in changes)
                return filter(re.compile(f"(?:{left})(?:{olds})(?:{right})").search, self.words)
            case Require(pattern):
                return filter(re.compile(pattern).search, self.words)
            case AtLeast(letters):
                return [form for form in self.words if len(form) >= letters]
            case Chain((first, *_)):
                return self.candidates_for(first)
            case Choice(options):
                return set(chain.from_iterable(map(self.candidates_for, options)))
        return self.words


def union(parts: Sequence[Forms[T]]) -> Forms[T]:
    """All the forms of all the parts."""
    largest, *others = sorted(parts, key=lambda part: -len(part.words)) or [Forms()]
    entries = chain.from_iterable(part.words.items() for part in others)
    return Forms(entries, largest.words.copy()) if others else largest


class Forwards(Generic[T]):
    """Runs steps over forms. Many rules start alike, so the latest results are remembered."""

    def __init__(self) -> None:
        self._step = lru_cache(maxsize=_REMEMBERED)(self._apply)

    def after(self, forms: Forms[T], step: Step) -> Forms[T]:
        """What a step makes of the forms. Each result stands for the words it came from."""
        if isinstance(step, Chain):
            return reduce(self.after, step.steps, forms)
        return self._step(forms, step) if forms.words else forms

    def _apply(self, forms: Forms[T], step: Step) -> Forms[T]:
        match step:
            case Choice(options):
                return union([self.after(forms, option) for option in options])
            case Require() | AtLeast() | Unless():
                return _filtered(forms, step)
            case Try(inner):
                changed = _changed(forms, inner)
                return Forms(_results(forms, changed), forms.without(changed))
        return Forms(_results(forms, _changed(forms, step)))


def is_reversible(step: Step) -> bool:
    """Whether ``before`` can undo a step, without many guesses for one form."""
    match step:
        case Suffix(changes) | Prefix(changes):
            return len({new for _, new in changes if new}) == len(changes)
        case Infix():
            return False
        case Try(inner):
            return is_reversible(inner)
        case Chain(steps) | Choice(steps):
            return all(map(is_reversible, steps))
    return True


def before(forms: Forms[T], step: Step) -> Forms[T]:
    """What a reversible step makes these forms from. Each stands for the words that it leads to."""
    words = forms.words
    match step:
        case Require() | AtLeast() | Unless():
            return _filtered(forms, step)
        case Try(inner):
            return union([before(forms, inner), _filtered(forms, Unless(inner))])
        case Chain(steps):
            return reduce(before, reversed(steps), forms)
        case Choice(options):
            return union([before(forms, option) for option in options])
        case Suffix(changes):
            guesses = (
                (form[: -len(new)] + old, form)
                for old, new in changes
                for form in forms.ending_in(new)
            )
        case Prefix(changes):
            guesses = (
                (old + form[len(new) :], form)
                for old, new in changes
                for form in forms.starting_with(new)
            )
        case Infix():
            raise ValueError("an infix cannot be undone")
    if any(old for old, _ in changes):
        transform = compile_step(step)
        guesses = ((guess, form) for guess, form in guesses if form in transform(guess))
    return Forms((guess, words[form]) for guess, form in guesses if guess)


def _filtered(forms: Forms[T], step: Require | AtLeast | Unless) -> Forms[T]:
    if isinstance(step, Unless):
        return Forms(initial=forms.without(_changed(forms, step.step)))
    return forms.only(forms.candidates_for(step))


def _changed(forms: Forms[T], step: Step) -> dict[str, Iterable[str]]:
    transform = compile_step(step)
    return {form: results for form in forms.candidates_for(step) if (results := transform(form))}


def _results(
    forms: Forms[T], changed: dict[str, Iterable[str]]
) -> Iterable[tuple[str, tuple[T, ...]]]:
    words = forms.words
    return ((result, words[form]) for form, results in changed.items() for result in results)


def _by_letter(forms: Iterable[str], at: int) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    span = slice(at, at + 1 or None)
    for form in forms:
        groups.setdefault(form[span], []).append(form)
    return groups
