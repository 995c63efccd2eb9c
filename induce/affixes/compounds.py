"""Telling compounds from affixed words, where the resource does not say.

*Stadt* → *Stadthaus* adds a word of the resource, but so does *friend* → *friendship*. The
difference is that *Haus* has other uses in compounds (as a base, or as the first part) about as
often as it is added, whereas *ship* is added far more often than it is used in any other way.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from enum import IntEnum
from typing import Final, NamedTuple

from derigraph.induce.affixes.analysis import DerivedWord
from derigraph.induce.affixes.letters import is_vowel
from derigraph.induce.affixes.stems import SharedStem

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


def find_compounds(
    words: Sequence[DerivedWord],
    edges: Sequence[SharedStem],
    vocabulary: Mapping[str, Collection[str]],
) -> list[bool]:
    """Whether each word is a compound. ``vocabulary`` has the tags of each content word."""
    dropped = Counter(edge.ending for edge in edges if 0 < len(edge.ending) <= _LONGEST_LINK + 1)
    endings = ["", *sorted(dropped, key=lambda ending: (-dropped[ending], ending))[:_ENDINGS]]
    heads = [edge.new_head for edge in edges]
    first = {text: _first_part(text, endings, vocabulary) for text in set(heads)}
    last = {text: _last_part(text, vocabulary) for text in {edge.added for edge in edges}}
    additions = [
        (at, addition)
        for at, (edge, head) in enumerate(zip(edges, heads, strict=True))
        for addition in (first[head], last[edge.added])
        if addition
    ]
    uses = _count_uses(additions, words, edges, vocabulary)

    def compounds(level: _Compounds) -> set[int]:
        are_many = level is _Compounds.MANY
        distinct = filter(None, {*first.values(), *last.values()})
        free = {one for one in distinct if _is_word(one, uses, level)}
        return {
            at
            for at, one in additions
            if one.text in words[at].other_bases
            or (one in free and (are_many or _is_clear(one, words[at], edges[at], uses, endings)))
        }

    found = compounds(_Compounds.FEW)
    for level, share in _LEAST_SHARES.items():
        if len(found) >= max(share * len(edges), _RARE):
            found = compounds(level)
            break
    return [at in found or _adds_a_spaced_word(edge) for at, edge in enumerate(edges)]


def _first_part(text: str, endings: Sequence[str], vocabulary: Collection[str]) -> _Addition | None:
    bare = text.strip("- ")
    if len(bare) < _SHORTEST_WORD:
        return None
    for size in range(len(bare), max(len(bare) - _LONGEST_LINK, _SHORTEST_WORD) - 1, -1):
        for ending in endings:
            if (word := bare[:size] + ending) in vocabulary:
                return _Addition(True, word, True, word != bare, bare != text)
    return _Addition(True, bare, False, False, bare != text)


def _last_part(text: str, vocabulary: Collection[str]) -> _Addition | None:
    bare = text.strip("- ")
    if len(bare) < _SHORTEST_WORD:
        return None
    for link in range(min(_LONGEST_LINK, len(bare) - _SHORTEST_WORD) + 1):
        if bare[link:] in vocabulary:
            return _Addition(False, bare[link:], True, link > 0, "-" in text)
    return _Addition(False, bare, False, False, "-" in text)


def _count_uses(
    additions: Sequence[tuple[int, _Addition]],
    words: Sequence[DerivedWord],
    edges: Sequence[SharedStem],
    vocabulary: Mapping[str, Collection[str]],
) -> _Uses:
    added = Counter((one.is_first, one.text) for _, one in additions)
    as_base = Counter(
        words[at].base for at, one in additions if one.is_listed and len(one.text) > _SHORTEST_WORD
    )
    as_base.update(one.text for at, one in additions if one.text in words[at].other_bases)
    # A compound has the part of speech of its last part, which -bar and -haft do not give; and
    # what stands before verbs is a particle.
    votes: dict[tuple[bool, str], list[bool]] = defaultdict(list)
    for at, (is_first, text, is_listed, *_) in additions:
        if is_listed and (tag := words[at].tag):
            if is_first:
                votes[True, text].append(tag == "VERB")
            elif "" not in vocabulary[text]:
                votes[False, text].append(tag not in vocabulary[text])
    affixes = {key for key, own in votes.items() if len(own) > _RARE and 2 * sum(own) > len(own)}
    recurring = {text for text, n in Counter(edge.added for edge in edges).items() if n > _RARE}
    return _Uses(added, as_base, affixes, recurring, len(words))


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
    addition: _Addition, word: DerivedWord, edge: SharedStem, uses: _Uses, endings: Collection[str]
) -> bool:
    """Where compounds are few, a listed word is often there by chance."""
    if addition.is_set_off:
        return True
    if word.tag == "VERB":
        return False
    if addition.is_first:
        return True
    # Not words: the živec of Czech sna(ha)živec, the page of stoppage, the oral of electoral.
    ends_cleanly = len(edge.ending) <= 1 or edge.ending in endings
    is_doubled = edge.added[0] == edge.stem[-1] and edge.added[1:] in uses.suffixes
    is_proven = uses.as_base[addition.text] > 0
    link = len(edge.added) - len(addition.text)
    is_plain = link <= 1 and not is_vowel(addition.text[0])
    return ends_cleanly and not is_doubled and (is_plain or is_proven or uses.is_small)


def _adds_a_spaced_word(edge: SharedStem) -> bool:
    """As in *bird watcher*. The short words of *give up* and Czech *učit se* make no compound."""
    if " " in edge.added and len(edge.added.partition(" ")[2]) >= _SHORTEST_WORD:
        return True
    return " " in edge.head and len(edge.new_head.rpartition(" ")[0]) >= _SHORTEST_WORD
