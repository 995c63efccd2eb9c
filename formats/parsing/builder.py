"""Gathering what readers find into one network, under one policy for what is untidy."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Final, Protocol, TypeVar, cast

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source
from derigraph.model.groups import merge_groups
from derigraph.model.metadata import Metadata
from derigraph.model.network import (
    DIRECTION,
    NOTHING,
    TYPE,
    UNKNOWN_DIRECTION,
    Attributes,
    Compound,
    Network,
    Relation,
    SourceLexeme,
)
from derigraph.model.pos import UNIVERSAL_TAGS

ORIGINAL_ID: Final = "original_id"
"""The key in a lexeme's ``misc`` for the source's own identifier."""

_KNOWN_TAGS: Final = frozenset((*UNIVERSAL_TAGS, ""))

_Identity = tuple[str, str, str, str]
"""Lemma, part of speech, gender, and whatever tells homonyms apart."""


class _Pending(Protocol):
    def finish(self) -> None: ...


_State = TypeVar("_State", bound=_Pending)


@lru_cache(maxsize=1 << 12)
def attributes(**values: str) -> Attributes:
    """A relation's attributes, less the empty ones. Equal ones are shared, to save memory."""
    return {key: (value,) for key, value in values.items() if value}


class Builder:
    """A network under construction. Words are known by the numbers that ``word`` returns."""

    source: Source

    def __init__(self) -> None:
        self.lexemes: list[SourceLexeme] = []
        self.credits = Metadata("")
        self._relations: dict[tuple[int, int], Attributes] = {}
        self._compounds: dict[tuple[tuple[int, ...], int], Attributes] = {}
        self._families: list[Sequence[int]] = []
        self._in_families: set[int] = set()
        self._here: dict[_Identity, int] = {}
        self._earlier: dict[tuple[str, str], list[tuple[str, str, int]]] = {}
        self._indexed = 0
        self._carried: dict[object, _Pending] = {}
        self._claimed: set[int] = set()
        self._keyed: set[tuple[str, str, str]] = set()

    def begin(self, source: Source) -> None:
        """Start on another file, whose words may be those of the earlier ones."""
        for (lemma, pos, gender, key), at in self._here.items():
            if at >= self._indexed:
                self._earlier.setdefault((lemma, pos), []).append((gender, key, at))
        self.source, self._indexed = source, len(self.lexemes)
        self._here, self._claimed, self._keyed = {}, set(), set()

    def carried(self, kind: Callable[["Builder"], _State]) -> _State:
        """A reader's own state, which lasts from file to file and is finished after the last."""
        if kind not in self._carried:
            self._carried[kind] = kind(self)
        return cast(_State, self._carried[kind])

    def credit(self, **fields: str) -> None:
        """Record what the file says of its language, licence or authors."""
        said = {key: value for key, value in fields.items() if not getattr(self.credits, key)}
        self.credits = replace(self.credits, **said)

    def word(self, lexeme: SourceLexeme, key: str = "") -> int:
        """Find or add a word. One lemma, part of speech, gender and ``key`` make one lexeme."""
        feats = lexeme.feats
        identity = lexeme.lemma, lexeme.pos, feats.get("Gender", "") if feats else "", key
        at = self._here.get(identity)
        if at is None:
            at = self._match(identity) if self._earlier else None
            if at is None:
                at = self._add(lexeme, identity)
            self._here[identity] = at
        if self.lexemes[at] != lexeme:
            self.enrich(at, lexeme)
        return at

    def enrich(self, word: int, again: SourceLexeme) -> None:
        """Fill gaps in a word's features, morphs and ``misc``, and change nothing."""
        known = self.lexemes[word]
        self.lexemes[word] = known._replace(
            feats=_filled(known.feats, again.feats),
            morphs=known.morphs or again.morphs,
            misc=_filled(known.misc, again.misc),
            lemid=known.lemid or again.lemid,
        )

    def pair(self, one: SourceLexeme, other: SourceLexeme) -> tuple[int, int] | None:
        """The two words of a record; None, with a note, if a lemma is missing."""
        words = [self.word(lexeme) for lexeme in (one, other) if lexeme.lemma]
        if len(words) == 2:
            return words[0], words[1]
        self.source.note(Check.INCOMPLETE, f"{excerpt(one.lemma)} and {excerpt(other.lemma)}")
        return None

    def entry(self, lexeme: SourceLexeme, key: str = "") -> int:
        """Like ``word``, for a file that should list each word once."""
        before = len(self._here)
        at = self.word(lexeme, key)
        if len(self._here) == before:
            self.source.note(Check.REPEATED_WORD, excerpt(lexeme.lemma))
        return at

    def relate(
        self, base: int, derived: int, known: Attributes = NOTHING, *, may_repeat: bool = False
    ) -> None:
        """Add a relation. ``may_repeat`` is for formats that state each one many times."""
        pair = base, derived
        if base == derived:
            self._note(Check.LOOP, pair)
        elif (earlier := self._relations.get(pair)) is not None:
            if earlier is not known:
                self._relations[pair] = _merged(earlier, known)
            if not may_repeat:
                self._note(Check.REPEATED_RELATION, pair)
        else:
            self._relations[pair] = known
            if (derived, base) in self._relations:
                self._note(Check.BOTH_WAYS, pair)

    def associate(self, one: int, other: int, known: Attributes = NOTHING) -> None:
        """Relate two words of which the source does not say which is the base."""
        if (other, one) in self._relations:
            one, other = other, one
        if (earlier := self._relations.get((one, other))) is None or DIRECTION in earlier:
            known = {**known, DIRECTION: UNKNOWN_DIRECTION}
        self.relate(one, other, known, may_repeat=True)

    def compound(self, sources: Sequence[int], derived: int, known: Attributes = NOTHING) -> None:
        """Record what a compound is put together from."""
        key = tuple(sources), derived
        self._compounds[key] = _merged(self._compounds.get(key, NOTHING), known)

    def compound_of(
        self, sources: Sequence[int], derived: int, known: Attributes = NOTHING
    ) -> None:
        """Record a compound, and relate it to its last source, which is taken for its head."""
        known = {**known, TYPE: ("Compounding",)}
        if sources:
            self.relate(sources[-1], derived, known)
        if len(sources) > 1:
            self.compound(sources, derived, known)

    def family(self, members: Iterable[int]) -> None:
        """Record that some words are related."""
        unique = list(dict.fromkeys(members))
        for member in sorted(self._in_families.intersection(unique)):
            self.source.note(Check.SHARED_WORD, excerpt(self.lexemes[member].lemma))
        self._in_families.update(unique)
        if len(unique) > 1:
            self._families.append(unique)

    def network(self) -> Network:
        """All that has been gathered."""
        for state in self._carried.values():
            state.finish()
        return Network(
            self.lexemes,
            [Relation(base, derived, known) for (base, derived), known in self._relations.items()],
            [Compound(*key, known) for key, known in self._compounds.items()],
            merge_groups(self._families),
        )

    def _add(self, lexeme: SourceLexeme, identity: _Identity) -> int:
        if lexeme.pos not in _KNOWN_TAGS:
            self.source.note(Check.UNKNOWN_TAG, f"{excerpt(lexeme.pos)} of {excerpt(lexeme.lemma)}")
        if identity[3]:
            if identity[:3] in self._keyed:
                self.source.note(Check.HOMONYM, excerpt(lexeme.lemma))
            self._keyed.add(identity[:3])
        self.lexemes.append(lexeme)
        return len(self.lexemes) - 1

    def _match(self, identity: _Identity) -> int | None:
        """The word of an earlier file that this one is, if there is no doubt."""
        lemma, pos, gender, key = identity
        if (earlier := self._earlier.get((lemma, pos))) is None:
            return None
        if len(earlier) == 1 and earlier[0][0] == gender and earlier[0][2] not in self._claimed:
            self._claimed.add(earlier[0][2])
            return earlier[0][2]
        free = [each for each in earlier if each[2] not in self._claimed]
        found = (
            [at for *details, at in free if details == [gender, key]]
            or [at for other, _, at in free if other == gender]
            or [at for other, _, at in free if not (other and gender)]
        )
        if len(found) > 1:
            self.source.note(Check.UNMATCHED, excerpt(lemma))
        if len(found) != 1:
            return None
        self._claimed.add(found[0])
        return found[0]

    def _note(self, check: Check, pair: tuple[int, int]) -> None:
        base, derived = self.lexemes[pair[0]].lemma, self.lexemes[pair[1]].lemma
        self.source.note(check, f"{excerpt(base)} → {excerpt(derived)}")


def _merged(first: Attributes, second: Attributes) -> Attributes:
    if first == second or not second:
        return first
    return {
        key: tuple(dict.fromkeys(first.get(key, ()) + second.get(key, ())))
        for key in {**first, **second}
    }


def _filled(known: Mapping[str, Any], again: Mapping[str, Any]) -> Mapping[str, Any]:
    return known if again.keys() <= known.keys() else {**again, **known}
