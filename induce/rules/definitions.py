"""Rules of word formation, as the engine takes them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Final, NamedTuple

from derigraph.induce.rules.steps import Changes, Step
from derigraph.model.network import SourceLexeme
from derigraph.model.pos import UNIVERSAL_TAGS

LEVELS: Final = (1, 2, 3)
"""How reliable a rule is. As in DErivBase, 3 is the most reliable."""

_INFORMATIVE_TAGS: Final = frozenset(UNIVERSAL_TAGS) - {"X"}


class Use(StrEnum):
    """When a rule is used."""

    ALWAYS = "always"
    FALLBACK = "fallback"
    """Only for a derived word to which no better rule gives a base."""
    LONE = "lone"
    """Only for a base or derived word that would have no edge at all."""


class WordClass(NamedTuple):
    """The words that a rule takes or gives. A word fits any tag or feature that it lacks."""

    tags: tuple[str, ...]
    """Parts of speech; empty for any."""
    features: tuple[tuple[str, frozenset[str]], ...] = ()
    """Names and allowed values, in lower case."""

    def admits_tag(self, tag: str) -> bool:
        """Whether a part of speech, as ``informative_tag`` gives it, fits."""
        return not tag or not self.tags or tag in self.tags

    def admits_features(self, word: SourceLexeme) -> bool:
        """Whether gender, inflectional class and the like fit."""
        if not self.features or not (word.feats or word.misc):
            return True
        known = (*word.misc.items(), *word.feats.items())
        given = {name.lower(): str(value).lower() for name, value in known if value}
        return all(
            name not in given or not allowed.isdisjoint(re.split(r"\s*[,;/]\s*", given[name]))
            for name, allowed in self.features
        )


class RuleInput(NamedTuple):
    """A word that a rule starts from, and what becomes of it."""

    words: WordClass
    step: Step


class Example(NamedTuple):
    """A word that a rule must derive from the sources; or, if it is starred, must not."""

    sources: tuple[str, ...]
    derived: str
    starred: bool = False
    line: int = 0


@dataclass(frozen=True)
class Rule:
    """A derivation has one source. A compound has two, whose results are put together."""

    id: str
    sources: tuple[RuleInput, ...]
    derived: WordClass
    level: int = max(LEVELS)
    use: Use = Use.ALWAYS
    support: int | None = None
    """How many example pairs a learned rule gives."""
    precision: float | None = None
    """The share of a learned rule's edges that stay within a family of the examples."""
    examples: tuple[Example, ...] = ()

    @property
    def is_compound(self) -> bool:
        return len(self.sources) > 1

    @property
    def smoothed_precision(self) -> float | None:
        """Precision, lowered as if by one more wrong edge, so that one example proves little."""
        if self.precision is None or self.support is None:
            return self.precision
        return self.precision * (self.support / (self.support + 1))

    @property
    def rank(self) -> float:
        """Of the rules that compete for a word, only those of the highest rank are used."""
        if self.use is Use.ALWAYS:
            return math.inf
        return self.level + (self.smoothed_precision or 0) / 2


@dataclass(frozen=True)
class RuleSet:
    """The content of a rule file."""

    rules: tuple[Rule, ...]
    folds: Changes = ()
    """Letters that are spelled otherwise before words are compared, such as ё as е."""
    capitals_mark_names: bool = False
    """A noun with a capital is a proper noun, whatever the word list calls it."""
    level_precision: tuple[tuple[int, float], ...] = ()
    """In a pack, each level with the measured share of its edges that stay within a family."""
    measured_on: str = ""
    """The resource on which ``level_precision`` was measured."""

    def select(self, min_level: int = min(LEVELS), compounds: bool = True) -> "RuleSet":
        """The rules of at least ``min_level``; the compounding ones only if ``compounds``."""
        kept = (
            rule
            for rule in self.rules
            if rule.level >= min_level and (compounds or not rule.is_compound)
        )
        return replace(self, rules=tuple(kept))

    def tags_of(self, words: Sequence[SourceLexeme]) -> list[str]:
        """The part of speech under which the rules see each word."""
        tags = [informative_tag(word.pos) for word in words]
        if self.capitals_mark_names:
            nouns = [at for at, tag in enumerate(tags) if tag == "NOUN"]
            names = [at for at in nouns if words[at].lemma[:1].isupper()]
            # If every noun has a capital, as in German, capitals do not mark names.
            if len(names) < len(nouns):
                for at in names:
                    tags[at] = "PROPN"
        return tags


def informative_tag(tag: str) -> str:
    """The tag; or empty if it is X or not a Universal tag, and so names no part of speech."""
    return tag if tag in _INFORMATIVE_TAGS else ""


def spell(text: str, folds: Changes = ()) -> str:
    """The form that rules work on: in NFC and lower case, with letters folded."""
    form = unicodedata.normalize("NFC", text.lower())
    for old, new in folds:
        form = form.replace(old, new)
    return form
