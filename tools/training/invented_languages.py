"""Known trees, respelt as other languages might spell them.

The languages at hand are few and alike. A scorer that is fitted on them alone learns that a base is
shorter than its word and loses a letter or two, which is false of Finnish *armollinen →
armollisuus*. Respelling keeps each tree and breaks that habit.
"""

import random
import string
from collections import Counter
from collections.abc import Sequence
from functools import cache

from known_trees import KnownTree

_USUAL = 0.12


def with_longer_endings(trees: Sequence[KnownTree], chance: random.Random) -> list[KnownTree]:
    """Some classes of words get an ending of their own, or a changed letter in the stem."""
    alternations = dict(zip("ptkdgsaeou", "vdgtkzeiuo", strict=True))

    def letters(most: int) -> str:
        return "".join(chance.choices(string.ascii_lowercase, k=chance.randint(1, most)))

    @cache
    def habit(tag: str) -> tuple[float, list[str]]:
        return chance.choice((0, 0.3, 0.7, 1)), [letters(3) for _ in range(chance.randint(1, 4))]

    @cache
    def ending(tag: str, _last_letters: str) -> tuple[str, bool]:
        share, endings = habit(tag)
        return chance.choice(endings) if chance.random() < share else "", chance.random() < 0.2

    def respell(lemma: str, tag: str) -> str:
        added, alternates = ending(tag, lemma[-2:])
        if alternates and len(lemma) > 4:
            lemma = lemma[:-3] + alternations.get(lemma[-3], lemma[-3]) + lemma[-2:]
        return lemma + added

    return [
        KnownTree([word._replace(lemma=respell(word.lemma, word.pos)) for word in words], edges)
        for words, edges in trees
    ]


def with_bare_roots(trees: Sequence[KnownTree]) -> list[KnownTree]:
    """Roots lose their usual ending, as in English or Hungarian. So do their prefixed forms."""
    roots = [
        words[min(set(range(len(words))) - {derived for _, derived in edges})]
        for words, edges in trees
    ]
    endings = Counter((root.pos, root.lemma[-n:]) for root in roots for n in (1, 2, 3))
    tags = Counter(root.pos for root in roots)
    respelt = []
    for (words, edges), root in zip(trees, roots, strict=True):
        usual = (
            n for n in (3, 2, 1) if endings[root.pos, root.lemma[-n:]] > _USUAL * tags[root.pos]
        )
        cut = next(usual, 0)
        if cut and len(root.lemma) > cut + 2:
            words = [
                word._replace(lemma=word.lemma[:-cut]) if word.lemma.endswith(root.lemma) else word
                for word in words
            ]
        respelt.append(KnownTree(words, edges))
    return respelt
