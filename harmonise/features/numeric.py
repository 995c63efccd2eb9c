"""Numeric features, which mean the same in any language. Their names are shown to users."""

from collections import Counter
from typing import Final

import numpy as np
from numpy.typing import NDArray

from derigraph.harmonise.features.evidence import Evidence, NamedValues
from derigraph.harmonise.graph.arrays import Flags, Floats, best, combine, total

NumericFeatures = dict[str, NDArray[np.float32] | Flags]

BIAS: Final = "any base at all"

_LONGEST_ENDING: Final = 10


def numeric_features(evidence: Evidence, *, recurrence: bool = True) -> NumericFeatures:
    """The value of every numeric feature on every edge. Those of ``recurrence`` are slow."""
    groups = [_spelling, _tags, _graph, _among_rivals, *([_recurrence] if recurrence else [])]
    return {
        name: values if values.dtype == np.bool_ else values.astype(np.float32)
        for group in groups
        for name, values in group(evidence)
    }


def _spelling(e: Evidence) -> NamedValues:
    cut, lost = e.base_length - e.stem, e.base_length - e.shared
    yield BIAS, np.ones(len(cut), dtype=np.bool_)
    yield "base is shorter", e.base_length < e.length
    yield "same spelling", (cut == 0) & (e.stem == e.length)
    yield "letters added around the stem", np.log1p(e.length - e.stem)
    yield "letters cut around the stem, past one", np.log1p(np.maximum(cut - 1, 0))
    yield "letters gained", np.log1p(e.length - e.shared)
    yield "letters lost", np.log1p(lost)
    yield "letters lost, past one", np.log1p(np.maximum(lost - 1, 0))
    yield "front of the base is cut", e.cut_front > 0
    yield "adds a prefix", e.prefixed
    yield "adds a prefix and a suffix", e.prefixed & (e.added_end > 0)
    yield "adds a very long ending", np.clip(e.added_end - e.cut_end - 4, 0, 4) / 4
    yield "similarity", e.similarity
    yield "hardly any similarity", np.maximum(1 - 2 * e.similarity, 0)
    for name, part in (("same first letter", slice(1)), ("same last two letters", slice(-2, None))):
        letters = np.array([form[part] for form in e.forms], dtype=np.str_)
        yield name, letters[e.base] == letters[e.derived]
    accented = e.shared_letters([lexeme.lemma.casefold() for lexeme in e.lexemes])
    yield "accents differ", accented < e.shared
    phrase = np.array([" " in form or "-" in form for form in e.forms], dtype=np.bool_)
    yield "adds a space or hyphen", phrase[e.derived] & ~phrase[e.base]
    # With tags, a capital may only mark a German noun.
    proper = np.array([w.lemma.istitle() and not w.pos for w in e.lexemes], dtype=np.bool_)
    yield "base is a name", proper[e.base] & ~proper[e.derived]


def _tags(e: Evidence) -> NamedValues:
    tags = np.array(e.pos.names, dtype=np.str_)
    tagged = {tag: (tags == tag)[e.pos.codes] for tag in ("NOUN", "ADJ", "VERB", "ADV")}
    for tag, words in tagged.items():
        yield f"base is {tag}", words[e.base]
        yield f"word is {tag}", words[e.derived]
    yield "makes an ADV of an ADJ", tagged["ADJ"][e.base] & tagged["ADV"][e.derived]
    same = e.pos.codes[e.base] == e.pos.codes[e.derived]
    yield "adds only a prefix, same tag", e.prefixed & (e.added_end + e.cut_end == 0) & same
    yield "adds a prefix, other tag", e.prefixed & ~same


def _graph(e: Evidence) -> NamedValues:
    bases = np.bincount(e.derived, minlength=len(e.lexemes))
    children = np.bincount(e.base, minlength=len(e.lexemes))
    yield "candidate bases of the word", np.log(bases[e.derived])
    yield "candidate bases of the base", np.log1p(bases[e.base])
    yield "candidate children of the word", np.log1p(children[e.derived])
    yield "candidate children of the base", np.log(children[e.base])
    skips, below, grows = np.zeros((3, len(e.base)), dtype=np.bool_)
    for upper, lower, shortcut in e.triangles():
        top, middle, bottom = e.base_length[upper], e.base_length[lower], e.length[lower]
        step = (top < middle) & (middle < bottom) & (e.stem[lower] >= e.stem[shortcut])
        skips[shortcut[step & (middle - e.stem[lower] <= 3)]] = True
        below[lower[(e.reverse[upper] < 0) & (e.reverse[lower] < 0)]] = True
        grows[lower[step]] = True
    yield "skips a word in between", skips
    yield "base comes from a rival", below
    yield "base is a step between a rival and the word", grows


def _among_rivals(e: Evidence) -> NamedValues:
    shorter = np.where(e.base_length < e.length, e.base_length, 0).astype(np.float64)
    yield "longest shorter base", (shorter > 0) & (shorter == best(e.derived, shorter))
    brevity = -e.base_length.astype(np.float64)
    yield "shortest candidate", brevity == best(e.derived, brevity)
    yield "shortest base in the family", brevity == best(e.candidates.family, brevity)
    yield "no candidate is shorter than the word", best(e.derived, shorter) == 0
    yield "a rival shares a longer stem", np.log1p(best(e.derived, e.stem * 1.0) - e.stem)
    cut, end = e.base_length - e.stem, e.added_front + e.stem
    constituent = (e.stem > 1) & (e.stem >= 0.7 * e.base_length)
    closer, inside, compound = np.zeros((3, len(e.base)), dtype=np.bool_)
    for own, rival in e.rivals():
        closer[own] |= (
            (e.base_length[own] < shorter[rival])
            & (e.stem[rival] >= e.stem[own])
            & (cut[rival] <= cut[own] + 2)
            & (e.added_front[rival] <= e.added_front[own])
        )
        inside[own] |= (
            (shorter[rival] > 0)
            & (e.stem[rival] > e.base_length[own])
            & (e.added_front[rival] == e.added_front[own])
            & (e.cut_front[rival] == 0)
            & (e.cut_end[rival] <= 2)
        )
        apart = (end[own] <= e.added_front[rival] + 1) | (end[rival] <= e.added_front[own] + 1)
        compound[own] |= constituent[own] & constituent[rival] & apart
    yield "a longer rival fits as well", closer
    yield "a rival's stem outruns the whole base", inside
    yield "word is a compound of base and a rival", compound


def _recurrence(e: Evidence) -> NamedValues:
    """What the rest of the resource says of an edge's affixes."""
    affixes = e.affixes
    pattern = combine(*(facet.codes for facet in affixes.values()))
    family = e.candidates.family
    tagged = total(combine(pattern, e.pos.codes[e.base], e.pos.codes[e.derived])) - 1
    wanted = {
        name[-_LONGEST_ENDING:] for end in ("suffix", "cut_suffix") for name in affixes[end].names
    }
    endings = Counter(
        (ending, pos)
        for form, pos in zip(e.forms, e.pos.codes.tolist(), strict=True)
        for start in range(max(len(form) - _LONGEST_ENDING, 0), len(form) + 1)
        if (ending := form[start:]) in wanted
    )

    def words_ending_in(affix: str, pos: NDArray[np.int64]) -> Floats:
        names = [name[-_LONGEST_ENDING:] for name in affixes[affix].names]
        pairs = zip(affixes[affix].codes.tolist(), pos.tolist(), strict=True)
        return np.fromiter((endings[names[code], tag] for code, tag in pairs), np.float64)

    share = tagged / (words_ending_in("suffix", e.pos.codes[e.derived]) + 1)
    yield "pattern is usual for this ending", np.sqrt(np.minimum(share, 1))
    base_pos = e.pos.codes[e.base]
    share = (words_ending_in("cut_suffix", base_pos) - 1) / np.bincount(e.pos.codes)[base_pos]
    yield "what is cut is a usual ending", np.sqrt(share)
    elsewhere = np.bincount(pattern, 1 / total(combine(pattern, family))).round()[pattern] - 1
    surplus = np.log1p(elsewhere) - np.log1p(_opposite_counts(e, pattern))
    yield "pattern mostly runs this way", np.tanh(surplus) * (e.reverse < 0)


def _opposite_counts(e: Evidence, pattern: NDArray[np.int64]) -> Floats:
    """How many edges undo each edge's pattern."""
    _, firsts, counts = np.unique(pattern, return_index=True, return_counts=True)
    texts = ([facet.names[code] for code in facet.codes[firsts]] for facet in e.affixes.values())
    seen = dict(zip(zip(*texts, strict=True), counts.tolist(), strict=True))
    return np.array([seen.get(each[2:] + each[:2], 0) for each in seen], dtype=np.float64)[pattern]
