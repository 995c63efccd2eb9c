"""Joining the mentions of one word, once all inputs are read, by the rule of identity.py.

    teach VERB → teacher NOUN,  teacher → teacherly    ⇒    teach VERB → teacher NOUN → teacherly

Words of different files may be one, and so may the words of a user's table. Two words of one
published file never are: it has the number of lexemes that its authors give.
"""

import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, Final, NamedTuple

from derigraph.model.identity import (
    UNTAGGED,
    Mention,
    best_fits,
    fits,
    without_stress,
)
from derigraph.model.network import SourceLexeme

_MOST_NAMESAKES: Final = 50
"""Words with one lemma are compared in pairs, so more of them than this are left as they are."""


class Sightings:
    """Where each word was met, and what that allows it to be joined to."""

    def __init__(self) -> None:
        self.file_count = 0
        self.mentions: dict[int, str] = {}
        """The words of users' tables, each with its id if it has one."""
        self.other_than: dict[int, int] = {}
        """For a mention, the word that it cannot be, since it is that word's base."""
        self._this_file = 0
        self._files: list[int] = []  # For each word, a bit for each file that has it.
        self._lines = array("q")

    def begin(self) -> None:
        """Start on another file."""
        self._this_file = 1 << self.file_count
        self.file_count += 1

    def add(self, line: int | None) -> None:
        """Record a new word at this line of the current file."""
        self._files.append(self._this_file)
        self._lines.append(line or 0)

    def met_again(self, word: int) -> None:
        """Record that the current file has this word."""
        if not self._files[word] & self._this_file:
            self._files[word] |= self._this_file

    def is_in_this_file(self, word: int) -> bool:
        """Whether the current file has had this word."""
        return bool(self._files[word] & self._this_file)

    def share_a_file(self, one: int, other: int) -> bool:
        """Whether some file has both words."""
        return bool(self._files[one] & self._files[other])

    def first_met(self, word: int) -> tuple[int, int | None]:
        """The number of the first file that has a word, from 0, and its line there."""
        files = self._files[word]
        return (files & -files).bit_length() - 1, self._lines[word] or None


class JoiningRules(NamedTuple):
    """What a user has settled."""

    stress: str | None = None
    """``join`` or ``keep`` for lemmas that differ only by a stress mark."""
    preferred_tags: Sequence[str] = ()
    """An untagged word that fits several is the one whose tag comes first here."""


class Unjoined(NamedTuple):
    """A word that was left apart from others that it may be."""

    at: int
    word: Mention
    others: list[Mention]
    """Several homonyms; or one word of the same published file, but for a stress mark."""


class Joined(NamedTuple):
    """The words that remain."""

    lexemes: list[SourceLexeme]
    numbers: list[int]
    """The new number of each word."""
    unjoined: list[Unjoined]


def enriched(known: SourceLexeme, again: SourceLexeme) -> SourceLexeme:
    """A word with the gaps in its features, morphs and ``misc`` filled from another record."""
    return known._replace(
        feats=_filled(known.feats, again.feats),
        morphs=known.morphs or again.morphs,
        misc=_filled(known.misc, again.misc),
        lemid=known.lemid or again.lemid,
    )


def join_words(lexemes: list[SourceLexeme], sightings: Sightings, rules: JoiningRules) -> Joined:
    """Join each mention to the one fuller word that fits it."""
    targets: dict[int, int] = {}
    unjoined: list[Unjoined] = []
    for group in _namesakes(lexemes, sightings, rules.stress):
        namesakes = _Namesakes(group, lexemes, sightings, rules)
        targets |= namesakes.targets()
        unjoined += namesakes.unjoined
    joined: list[SourceLexeme] = []
    numbers = [-1] * len(lexemes)
    for at, lexeme in enumerate(lexemes):
        target = targets.get(at, at)
        if numbers[target] < 0:
            numbers[target] = len(joined)
            joined.append(lexemes[target])
        numbers[at] = numbers[target]
        if target != at:
            joined[numbers[at]] = _united(joined[numbers[at]], lexeme)
    return Joined(joined, numbers, unjoined)


def differing_by_case(joined: Joined, sightings: Sightings) -> Iterator[tuple[int, int]]:
    """Each untagged mention that fits no word, with a tagged word that it is but for its case."""
    words, numbers = joined.lexemes, joined.numbers
    untagged = [at for at in sightings.mentions if not words[numbers[at]].pos]
    if untagged:
        tagged = {_plainest(word.lemma): at for at, word in enumerate(words) if word.pos}
        for at in untagged:
            lemma = words[numbers[at]].lemma
            twin = tagged.get(_plainest(lemma))
            if twin is not None and without_stress(words[twin].lemma) != without_stress(lemma):
                yield at, twin


def _plainest(lemma: str) -> str:
    return unicodedata.normalize("NFKC", lemma).casefold().removesuffix(".")


def _namesakes(
    lexemes: Sequence[SourceLexeme], sightings: Sightings, stress: str | None
) -> Iterator[list[int]]:
    """The groups of words with one lemma, stress marks aside, that may need joining."""
    lemmas = [word.lemma if stress == "keep" else without_stress(word.lemma) for word in lexemes]
    if sightings.mentions or sightings.file_count > 1:
        wanted = {lemma for lemma, count in Counter(lemmas).items() if count > 1}
    else:
        wanted = {bare for bare, word in zip(lemmas, lexemes, strict=True) if bare != word.lemma}
    groups: dict[str, list[int]] = {}
    for at, lemma in enumerate(lemmas):
        if lemma in wanted:
            groups.setdefault(lemma, []).append(at)
    return (group for group in groups.values() if len(group) > 1)


class _Namesakes:
    """The words that share a lemma."""

    def __init__(
        self,
        group: list[int],
        lexemes: Sequence[SourceLexeme],
        sightings: Sightings,
        rules: JoiningRules,
    ) -> None:
        self._sightings, (self._stress, self._preferred_tags) = sightings, rules
        self.unjoined: list[Unjoined] = []
        self._words = {at: Mention.of(lexemes[at], sightings.mentions.get(at, "")) for at in group}

    def targets(self) -> dict[int, int]:
        """For each word that is a mention of another, that other word."""
        distinct: list[int] = []
        targets: dict[int, int] = {}
        ordered = sorted(self._words, key=self._fullness, reverse=True)
        if len(ordered) > _MOST_NAMESAKES:
            if self._fullness(ordered[0]) != self._fullness(ordered[-1]):
                self._keep_apart(ordered[-1], ordered[:2])
            return {}
        for at in ordered:
            fitting = [other for other in distinct if fits(self._words[at], self._words[other])]
            other_than = self._sightings.other_than.get(at, -1)
            other_than = targets.get(other_than, other_than)
            allowed = [each for each in fitting if each != other_than and self._may_join(at, each)]
            best = best_fits(self._words[at], {each: self._words[each] for each in allowed})
            for tag in self._preferred_tags:
                best = [each for each in best if self._words[each].pos == tag] or best
            if len(best) == 1:
                targets[at] = best[0]
                continue
            distinct.append(at)
            twins = [each for each in fitting if self._words[each].lemma != self._words[at].lemma]
            if best or (twins and self._stress is None):
                self._keep_apart(at, best or twins[:1])
        return self._without_rivals(targets)

    def _fullness(self, at: int) -> tuple[bool, ...]:
        word = self._words[at]
        return (
            word.pos not in UNTAGGED,
            bool(word.gender),
            bool(word.id),
            word.lemma != without_stress(word.lemma),
            at in self._sightings.other_than,
            at not in self._sightings.mentions,
        )

    def _may_join(self, one: int, other: int) -> bool:
        sightings, word, its = self._sightings, self._words[one], self._words[other]
        if self._stress == "join" and word.lemma != its.lemma and word[1:] == its[1:]:
            return True
        is_mention = one in sightings.mentions and other in sightings.mentions
        return is_mention or not sightings.share_a_file(one, other)

    def _without_rivals(self, targets: dict[int, int]) -> dict[int, int]:
        """Two words that differ cannot both be a third, so then it is neither of them."""
        rivals: dict[int, set[int]] = {}
        for one, other in combinations(targets, 2):
            if targets[one] == targets[other] and not (
                fits(self._words[one], self._words[other]) and self._may_join(one, other)
            ):
                rivals.setdefault(targets[one], set()).update((one, other))
        for target, words in rivals.items():
            self._keep_apart(target, sorted(words))
        return {at: target for at, target in targets.items() if at not in rivals.get(target, ())}

    def _keep_apart(self, at: int, others: list[int]) -> None:
        self.unjoined.append(Unjoined(at, self._words[at], [self._words[each] for each in others]))


def _united(fuller: SourceLexeme, mention: SourceLexeme) -> SourceLexeme:
    """One word of two. It is spelt without stress marks if either is, as a query would be."""
    lemma = min(fuller.lemma, mention.lemma, key=lambda each: each != without_stress(each))
    return enriched(fuller, mention)._replace(lemma=lemma, pos=fuller.pos or mention.pos)


def _filled(known: Mapping[str, Any], again: Mapping[str, Any]) -> Mapping[str, Any]:
    return known if again.keys() <= known.keys() else {**again, **known}
