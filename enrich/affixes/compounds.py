"""Telling compounds from affixed words, where the resource does not say.

*Stadt* → *Stadthaus* adds a word of the resource, but so does *friend* → *friendship*. The
difference is that *Haus* has other uses in compounds (as a base, or as the first part) about as
often as it is added, whereas *ship* is added far more often than it is used in any other way.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import partial
from typing import Final, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from derigraph.enrich.affixes.analysis import DerivedWords, Vocabulary
from derigraph.enrich.affixes.cuts import Junction
from derigraph.enrich.affixes.letters import is_vowel
from derigraph.enrich.affixes.stems import Head, Stems
from derigraph.model.arrow.categorical import Categorical, Flags, combine
from derigraph.model.arrow.packed import positions

_CONTENT_TAGS: Final = frozenset(("NOUN", "ADJ", "VERB", ""))
_FUNCTION_TAGS: Final = frozenset(("ADP", "PART", "DET", "PRON", "CCONJ", "SCONJ"))
_SHORTEST_WORD: Final = 3
_LONGEST_LINK: Final = 2
"""Letters between the parts of a compound, as in Tag-es-licht."""
_ENDINGS: Final = 8
"""A first part may lack one of this many commonest endings, as in brenn(en) + Holz."""
_RARE: Final = 3
"""What is added to no more bases than this gives no sign of being an affix."""
_SMALL_RESOURCE: Final = 300
"""Up to this many edges, true affixes are rare too, and words are seldom listed by chance."""
_LONG: Final = 5
_VERY_LONG: Final = 7
"""Lengths at which a rare addition, and an uncommon one, may be a word that the resource lacks."""
_UNCOMMON_SHARE: Final = 0.0004
"""Among many compounds, an affix that looks like a word must be on this share of the edges."""


class _Compounds(IntEnum):
    """How common compounds are in a resource. The commoner, the less evidence one needs."""

    FEW = 0
    SOME = 1
    MANY = 2


_LEAST_SHARES: Final = {_Compounds.MANY: 0.1, _Compounds.SOME: 0.04}
"""Of clear compounds among all edges."""
_ADDITIONS_PER_USE: Final = {False: (0.5, 1.5, 4), True: (4, 15, 60)}
"""A word that is added more often than this, for each other use, is an affix. The limits are for
words of three, four and more letters, in resources without and with many compounds."""


class _Addition(NamedTuple):
    """What a word has on one side of its stem, less any link if it is a listed word."""

    is_first: bool
    text: str
    is_listed: bool
    has_link: bool
    is_set_off: bool
    """By a hyphen."""


class _Uses(NamedTuple):
    """How often each addition occurs, and what speaks for its being a word."""

    added: Counter[tuple[bool, str]]
    as_base: Counter[str]
    behaves_as_affix: set[tuple[bool, str]]
    suffixes: set[str]
    """What is often added after a stem."""
    edges: int

    @property
    def is_small(self) -> bool:
        return self.edges <= _SMALL_RESOURCE


_Additions = Categorical[_Addition | None]
"""What each word adds on one side."""


def find_compounds(words: DerivedWords, stems: Stems, vocabulary: Vocabulary) -> Flags:
    """Whether each word is a compound."""
    junctions = stems.junctions
    dropped = junctions.map(lambda junction: junction.dropped).counts()
    short = (ending for ending in dropped if 0 < len(ending) <= _LONGEST_LINK + 1)
    endings = ["", *sorted(short, key=lambda ending: (-dropped[ending], ending))[:_ENDINGS]]
    heads, tails = stems.heads.map(lambda head: head.new), junctions.map(lambda end: end.added)
    possible = [word for head in heads.values for word in _first_words(head, endings)]
    possible += [word for tail in tails.values for word in _last_words(tail)]
    listed = _content_words(vocabulary, possible)
    sides = (
        heads.map(lambda head: _first_part(head, endings, listed)),
        tails.map(lambda tail: _last_part(tail, listed)),
    )
    is_other_base = [combine(_is_among, side, words.other_bases).test(bool) for side in sides]
    uses = _count_uses(sides, is_other_base, words, tails, listed)

    def compounds(level: _Compounds) -> Flags:
        found = is_other_base[0] | is_other_base[1]
        for side in sides:
            rows = np.flatnonzero(side.test(lambda one: one and _is_word(one, uses, level)))
            if level is not _Compounds.MANY:
                facts = (column.take(rows) for column in (side, words.tags, junctions))
                rows = rows[combine(partial(_is_clear, uses, endings), *facts).test(bool)]
            found[rows] = True
        return found

    found = compounds(_Compounds.FEW)
    for level, share in _LEAST_SHARES.items():
        if found.sum() >= max(share * len(found), _RARE):
            found = compounds(level)
            break
    return found | stems.heads.test(_starts_with_word) | tails.test(_ends_with_word)


def _content_words(vocabulary: Vocabulary, among: Sequence[str]) -> dict[str, set[str]]:
    """The tags of some content words. *over* is none, even if it is listed as a noun too."""
    rows = positions(pc.is_in(vocabulary.lemmas, pa.array(among, pa.string())))
    lemmas, tags = vocabulary.lemmas.take(rows).to_pylist(), vocabulary.tags.take(rows).tolist()
    found: dict[str, set[str]] = defaultdict(set)
    for lemma, tag in zip(lemmas, tags, strict=True):
        found[lemma].add(tag)
    return {
        lemma: own & _CONTENT_TAGS
        for lemma, own in found.items()
        if own & _CONTENT_TAGS and not own & _FUNCTION_TAGS
    }


def _first_words(text: str, endings: Sequence[str]) -> Iterator[str]:
    """The words that a first part may stand for, the likeliest first."""
    bare = text.strip("- ")
    sizes = range(len(bare), max(len(bare) - _LONGEST_LINK, _SHORTEST_WORD) - 1, -1)
    return (bare[:size] + ending for size in sizes for ending in endings)


def _last_words(text: str) -> Iterator[str]:
    bare = text.strip("- ")
    return (bare[link:] for link in range(min(_LONGEST_LINK, len(bare) - _SHORTEST_WORD) + 1))


def _first_part(text: str, endings: Sequence[str], listed: Collection[str]) -> _Addition | None:
    bare = text.strip("- ")
    if len(bare) < _SHORTEST_WORD:
        return None
    word = next(filter(listed.__contains__, _first_words(text, endings)), "")
    return _Addition(True, word or bare, bool(word), word not in ("", bare), bare != text)


def _last_part(text: str, listed: Collection[str]) -> _Addition | None:
    bare = text.strip("- ")
    if len(bare) < _SHORTEST_WORD:
        return None
    word = next(filter(listed.__contains__, _last_words(text)), "")
    return _Addition(False, word or bare, bool(word), word not in ("", bare), "-" in text)


def _is_among(addition: _Addition | None, bases: Collection[str]) -> bool:
    return addition is not None and addition.text in bases


def _count_uses(
    sides: Sequence[_Additions],
    is_other_base: Sequence[Flags],
    words: DerivedWords,
    tails: Categorical[str],
    listed: Mapping[str, Collection[str]],
) -> _Uses:
    added: Counter[tuple[bool, str]] = Counter()
    as_base: Counter[str] = Counter()
    for side, is_base in zip(sides, is_other_base, strict=True):
        for one, count in _counted(side):
            added[one.is_first, one.text] += count
        adds_word = side.test(lambda one: one and one.is_listed and len(one.text) > _SHORTEST_WORD)
        as_base.update(words.bases.filter(adds_word).to_pylist())
        for one, count in _counted(side.take(is_base)):
            as_base[one.text] += count
    recurring = {text for text, count in tails.counts().items() if count > _RARE}
    return _Uses(added, as_base, _affix_like(sides, words.tags, listed), recurring, len(tails))


def _counted(side: _Additions) -> Iterator[tuple[_Addition, int]]:
    return ((one, count) for one, count in side.counts().items() if one)


def _affix_like(
    sides: Iterable[_Additions], tags: Categorical[str], listed: Mapping[str, Collection[str]]
) -> set[tuple[bool, str]]:
    """The listed words that mostly behave as affixes on one side.

    A compound has the part of speech of its last part, which -bar and -haft do not give; and what
    stands before verbs is a particle.
    """

    def vote(one: _Addition | None, tag: str) -> tuple[tuple[bool, str], bool] | None:
        if not (one and one.is_listed and tag):
            return None
        if one.is_first:
            return (True, one.text), tag == "VERB"
        return None if "" in listed[one.text] else ((False, one.text), tag not in listed[one.text])

    affixes = set()
    for side in sides:
        votes = combine(vote, side, tags).counts()
        for key, _ in filter(None, votes):
            ayes, noes = votes[key, True], votes[key, False]
            if ayes + noes > _RARE and ayes > noes:
                affixes.add(key)
    return affixes


def _is_word(addition: _Addition, uses: _Uses, level: _Compounds) -> bool:
    is_first, text = addition.is_first, addition.text
    if not addition.is_listed:
        return _is_unlisted_word(addition, uses, level)
    if (is_first, text) in uses.behaves_as_affix:
        return False
    added, are_many = uses.added[is_first, text], level is _Compounds.MANY
    is_rare = added <= (1 if uses.is_small else _RARE)
    is_uncommon = are_many and not is_first and added <= _UNCOMMON_SHARE * uses.edges
    if len(text) > _SHORTEST_WORD and (is_rare or is_uncommon):
        return True
    if is_rare and not addition.has_link and (are_many or uses.is_small):
        return True
    limit = _ADDITIONS_PER_USE[are_many][min(len(text), _LONG) - _SHORTEST_WORD]
    return added <= limit * (uses.as_base[text] + uses.added[not is_first, text] + are_many)


def _is_unlisted_word(addition: _Addition, uses: _Uses, level: _Compounds) -> bool:
    """Whether an addition is too long and too rare for an affix."""
    is_first, text = addition.is_first, addition.text
    added = uses.added[is_first, text]
    is_long_and_rare = len(text) >= _LONG and added <= _RARE
    if addition.is_set_off:
        return is_long_and_rare
    if uses.is_small or level is _Compounds.FEW:
        return False
    if not is_first and text[1:] in uses.suffixes and len(text) < _VERY_LONG:
        return False
    # Most long suffixes, and most runs of suffixes, start with a vowel.
    may_be_word = is_first or not is_vowel(text[0])
    if level is _Compounds.SOME:
        return is_long_and_rare and may_be_word
    is_uncommon = len(text) >= _VERY_LONG and added <= _UNCOMMON_SHARE * uses.edges
    return is_long_and_rare or (is_uncommon and may_be_word)


def _is_clear(
    uses: _Uses, endings: Collection[str], addition: _Addition, tag: str, junction: Junction
) -> bool:
    """Where compounds are few, a listed word is often there by chance."""
    if addition.is_set_off:
        return True
    if tag == "VERB":
        return False
    if addition.is_first:
        return True
    # Not words: the živec of Czech sna(ha)živec, the page of stoppage, the oral of electoral.
    context, dropped, added = junction
    ends_cleanly = len(dropped) <= 1 or dropped in endings
    is_doubled = added[0] == context[-1] and added[1:] in uses.suffixes
    is_proven = uses.as_base[addition.text] > 0
    link = len(added) - len(addition.text)
    is_plain = link <= 1 and not is_vowel(addition.text[0])
    return ends_cleanly and not is_doubled and (is_plain or is_proven or uses.is_small)


def _starts_with_word(head: Head) -> bool:
    """As in *bird watcher*."""
    return " " in head.of_word and len(head.new.rpartition(" ")[0]) >= _SHORTEST_WORD


def _ends_with_word(added: str) -> bool:
    """The short words of *give up* and Czech *učit se* make no compound."""
    return len(added.partition(" ")[2]) >= _SHORTEST_WORD
