"""Drafts: the candidate rules that example pairs suggest, before they are evaluated.

An exact draft repeats one edit. A general draft puts one affix on every stem that the language was
seen to make, so it reaches stems and affixes that never met in the examples; or it makes an edit
whatever the parts of speech.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import sqrt
from typing import Final, NamedTuple, TypeVar

from derigraph.induce.learning.alignment import Alternation, Edit
from derigraph.induce.rules.steps import (
    KEEP,
    AtLeast,
    Chain,
    Changes,
    Choice,
    Infix,
    Prefix,
    Step,
    Suffix,
)

_Change = TypeVar("_Change", tuple[str, str], Alternation)

_MAX_BOUNDARY: Final = 2
_MIN_AFFIXES: Final = 2
"""A change of the stem counts as such only if it was seen with this many affixes."""
_MAX_CHANGES: Final = 80
_MAX_INSERTIONS: Final = 2
"""An insertion applies to every stem, so each one is costly."""
_MAX_ENDING: Final = 5
MIN_SUPPORT: Final = 2
"""An edit or an affix is generalised only if it has this many examples."""


class TaggedEdit(NamedTuple):
    """An edit between two parts of speech."""

    base_tag: str
    derived_tag: str
    edit: Edit


class Draft(NamedTuple):
    """``stem`` makes stems from a base; those that are long enough take the affixes."""

    base_tag: str
    derived_tag: str
    stem: tuple[Step, ...]
    prefix: str
    suffix: str
    is_general: bool = False

    def step(self, shortest: int = 0) -> Step:
        return Chain(
            (
                *self.stem,
                *([AtLeast(shortest)] if shortest else []),
                *([Suffix((("", self.suffix),))] if self.suffix else []),
                *([Prefix((("", self.prefix),))] if self.prefix else []),
            )
        )


def exact_drafts(patterns: Counter[TaggedEdit]) -> Iterator[Draft]:
    """A rule for each edit. An untagged example gives none if tagged ones have the same edit."""
    tagged = {pattern.edit for pattern in patterns if pattern.base_tag and pattern.derived_tag}
    for pattern in patterns:
        if (pattern.base_tag and pattern.derived_tag) or pattern.edit not in tagged:
            yield _draft(pattern)


def _draft(pattern: TaggedEdit) -> Draft:
    start, ending, alternation, prefix, suffix, link = pattern.edit
    # An alternation is counted from the end of the stem, so that no link may be added before it.
    cut = 0 if alternation else link or 0
    stem = (
        *([Prefix(((start, ""),))] if start else []),
        *([Suffix(((ending, suffix[:cut]),))] if ending or cut else []),
        *(_infixes([alternation]) if alternation else []),
    )
    return Draft(pattern.base_tag, pattern.derived_tag, stem, prefix, suffix[cut:])


class Generalisation:
    """The examples' stem changes and affixes, separated so that they can be recombined."""

    def __init__(self, patterns: Counter[TaggedEdit]) -> None:
        self._edits = Counter(pattern.edit for pattern in patterns.elements())
        patterns = Counter(
            {pattern: n for pattern, n in patterns.items() if not pattern.edit.start}
        )
        boundaries: dict[str, dict[tuple[str, str], set[str]]] = defaultdict(dict)
        alternations: dict[Alternation, set[str]] = {}
        self._affixes: Counter[tuple[str, str, str, str]] = Counter()
        for pattern, cut in _cut_suffixes(patterns).items():
            _, ending, alternation, prefix, suffix, _ = pattern.edit
            affix = f"{prefix}-{suffix[cut:]}"
            if 0 < len(ending) <= _MAX_ENDING or (cut and not ending):
                boundaries[pattern.base_tag].setdefault((ending, suffix[:cut]), set()).add(affix)
            if alternation:
                alternations.setdefault(alternation, set()).add(affix)
            self._affixes[*pattern[:2], prefix, suffix[cut:]] += patterns[pattern]
        self._stems = {tag: _any_ending(_common(seen)) for tag, seen in boundaries.items()}
        common = _common(alternations)
        insertions = [one for one in common if not one.old][:_MAX_INSERTIONS]
        inner = _infixes([*insertions, *(one for one in common if one.old)])
        self._inner = Choice((KEEP, *inner)) if inner else KEEP

    def names(self) -> dict[Step, str]:
        """What to call the shared steps in a rule file."""
        names = {step: f"{tag.lower() or 'any'}_stem" for tag, step in self._stems.items()}
        names[self._inner] = "alternation"
        names.pop(KEEP, None)
        return names

    def drafts(self) -> Iterator[Draft]:
        """Each recurring edit for any part of speech, and each recurring affix on every stem."""
        for edit, support in self._edits.items():
            if support >= MIN_SUPPORT and edit.cost:
                yield _draft(TaggedEdit("", "", edit))._replace(is_general=True)
        for (base_tag, derived_tag, prefix, suffix), support in self._affixes.items():
            stem = tuple(
                one for one in (self._stems.get(base_tag, KEEP), self._inner) if one != KEEP
            )
            if support >= MIN_SUPPORT and (prefix or suffix):
                yield Draft(base_tag, derived_tag, stem, prefix, suffix, is_general=True)


def _cut_suffixes(patterns: Mapping[TaggedEdit, int]) -> dict[TaggedEdit, int]:
    """How many of the added letters belong to the stem, as the z of posoudit > posouz-ení.

    Unless the example says, EM picks the cut whose two halves are commonest.
    """
    cut_weights = {
        pattern: [1.0] * max(1, min(len(pattern.edit.suffix), _MAX_BOUNDARY + 1))
        for pattern in patterns
    }
    for _ in range(5):
        stems: dict[tuple[str, str], float] = defaultdict(float)
        affixes: dict[str, float] = defaultdict(float)
        for pattern, weights in cut_weights.items():
            edit, scale = pattern.edit, sqrt(patterns[pattern]) / sum(weights)
            for cut, weight in enumerate(weights):
                stems[edit.ending, edit.suffix[:cut]] += weight * scale
                affixes[edit.suffix[cut:]] += weight * scale
        for (_, _, edit), weights in cut_weights.items():
            weights[:] = (
                stems[edit.ending, edit.suffix[:cut]] * affixes[edit.suffix[cut:]]
                for cut in range(len(weights))
            )
    return {
        pattern: weights.index(max(weights)) if pattern.edit.link is None else pattern.edit.link
        for pattern, weights in cut_weights.items()
    }


def _common(affixes_by_change: Mapping[_Change, set[str]]) -> list[_Change]:
    ranked = sorted(affixes_by_change, key=lambda change: (-len(affixes_by_change[change]), change))
    return [one for one in ranked[:_MAX_CHANGES] if len(affixes_by_change[one]) >= _MIN_AFFIXES]


def _any_ending(changes: Iterable[tuple[str, str]]) -> Step:
    # In one step only the longest ending would apply, so each length gets its own.
    by_length: dict[int, Changes] = {}
    for change in sorted(changes):
        by_length[len(change[0])] = (*by_length.get(len(change[0]), ()), change)
    options = [Suffix(by_length[length]) for length in sorted(by_length)]
    return Choice((KEEP, *options)) if options else KEEP


def _infixes(alternations: Iterable[Alternation]) -> list[Step]:
    alike: dict[tuple[int, int], Changes] = {}
    for old, new, after in sorted(alternations):
        alike[after, len(old)] = (*alike.get((after, len(old)), ()), (old, new))
    return [Infix(alike[key], right="." * key[0] + "$") for key in sorted(alike)]
