"""The steps that a rule is built from, and what each does to a form.

A step takes one form to any number of forms. None means that it does not apply.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import prod
from typing import Final, TypeAlias

Changes: TypeAlias = tuple[tuple[str, str], ...]
"""Old letters and new letters. The longest old letters that fit win, with all their new ones."""
Transform: TypeAlias = Callable[[str], Iterable[str]]


@dataclass(frozen=True)
class Suffix:
    """Replace the end of a form. Empty old letters add a suffix; empty new ones drop it."""

    changes: Changes


@dataclass(frozen=True)
class Prefix:
    """Replace the start of a form."""

    changes: Changes


@dataclass(frozen=True)
class Infix:
    """Replace the last occurrence that stands between two regular expressions."""

    changes: Changes
    left: str = ""
    right: str = ""


@dataclass(frozen=True)
class Require:
    """Pass on only a form in which a regular expression is found."""

    pattern: str


@dataclass(frozen=True)
class AtLeast:
    """Pass on only a form with at least this many letters."""

    letters: int


@dataclass(frozen=True)
class Unless:
    """Pass on only a form to which ``step`` does not apply."""

    step: "Step"


@dataclass(frozen=True)
class Try:
    """Apply ``step`` if it applies, and else pass the form on."""

    step: "Step"


@dataclass(frozen=True)
class Chain:
    """One step after another."""

    steps: tuple["Step", ...]


@dataclass(frozen=True)
class Choice:
    """Every one of the steps, side by side."""

    steps: tuple["Step", ...]


Step: TypeAlias = Suffix | Prefix | Infix | Require | AtLeast | Unless | Try | Chain | Choice

KEEP: Final = Chain(())


def by_old_letters(changes: Changes) -> dict[str, tuple[str, ...]]:
    """The new letters for each of the old ones, longest first."""
    grouped: dict[str, tuple[str, ...]] = {}
    for old, new in sorted(dict.fromkeys(changes), key=lambda change: -len(change[0])):
        grouped[old] = (*grouped.get(old, ()), new)
    return grouped


def is_larger(step: Step, limit: int) -> bool:
    """Whether a step holds more steps than the limit. It is safe at any size and depth."""
    waiting = [step]
    for _ in range(limit):
        match waiting.pop():
            case Unless(inner) | Try(inner):
                waiting.append(inner)
            case Chain(steps) | Choice(steps):
                waiting += steps
        if not waiting:
            return False
    return True


def ways(step: Step) -> int:
    """The number of ways through a step, which is the most results that a form can have."""
    match step:
        case Suffix(changes) | Prefix(changes) | Infix(changes):
            return max(map(len, by_old_letters(changes).values()))
        case Require() | AtLeast():
            return 1
        case Unless(inner) | Try(inner):
            return ways(inner)
        case Chain(steps):
            return prod(map(ways, steps))
        case Choice(steps):
            return sum(map(ways, steps))


@lru_cache(maxsize=4096)
def compile_step(step: Step) -> Transform:
    """The step as a function. Its result is a collection, empty if the step does not apply."""
    match step:
        case Suffix(changes):
            return _suffix(by_old_letters(changes))
        case Prefix(changes):
            return _prefix(by_old_letters(changes))
        case Infix(changes, left, right):
            return _infix(by_old_letters(changes), left, right)
        case Require(pattern):
            search = re.compile(pattern).search
            return lambda form: (form,) if search(form) else ()
        case AtLeast(letters):
            return lambda form: (form,) if len(form) >= letters else ()
        case Unless(inner):
            forbidden = compile_step(inner)
            return lambda form: () if forbidden(form) else (form,)
        case Try(inner):
            attempt = compile_step(inner)
            return lambda form: attempt(form) or (form,)
        case Chain(steps):
            return _chain([compile_step(inner) for inner in steps])
        case Choice(steps):
            options = [compile_step(inner) for inner in steps]
            return lambda form: {result for option in options for result in option(form)}


def _suffix(changes: dict[str, tuple[str, ...]]) -> Transform:
    lengths = sorted(set(map(len, changes)), reverse=True)

    def replace(form: str) -> Iterable[str]:
        for length in lengths:
            cut = len(form) - length
            if cut > 0 and (endings := changes.get(form[cut:])):
                return [form[:cut] + ending for ending in endings]
        return ()

    return replace


def _prefix(changes: dict[str, tuple[str, ...]]) -> Transform:
    lengths = sorted(set(map(len, changes)), reverse=True)

    def replace(form: str) -> Iterable[str]:
        for cut in lengths:
            if cut < len(form) and (starts := changes.get(form[:cut])):
                return [start + form[cut:] for start in starts]
        return ()

    return replace


def _infix(changes: dict[str, tuple[str, ...]], left: str, right: str) -> Transform:
    # One expression each, since in "au" the later "u" would beat the longer "au" in a shared one.
    finders = [
        (old, re.compile(f"(?s:.*)(?:{left})({re.escape(old)})(?:{right})").match)
        for old in changes
    ]

    def replace(form: str) -> Iterable[str]:
        end, chosen = -1, ""
        for old, find in finders:
            if old in form and (found := find(form)) and found.end(1) > end:
                end, chosen = found.end(1), old
        if end < 0:
            return ()
        return [form[: end - len(chosen)] + new + form[end:] for new in changes[chosen]]

    return replace


def _chain(transforms: list[Transform]) -> Transform:
    def run(form: str) -> Iterable[str]:
        forms = {form}
        for transform in transforms:
            forms = {result for before in forms for result in transform(before)}
            if not forms:
                break
        return forms

    return run
