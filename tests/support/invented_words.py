"""A made-up language, whose affixes no model can know."""

import random

CHANGES = ("{}ek", "{}ulma", "vo{}a", "{}ulmasti")


def lexicon(size=400, seed=0):
    """Each word with its base: verbs in -a, some words from each, and many with no relative."""
    chance, bases = random.Random(seed), {}

    def syllables():
        return "".join(chance.choice("bdgmnprstz") + chance.choice("aeiou") for _ in range(3))

    for _ in range(size):
        stem = syllables() + chance.choice("bdgmnprstz")
        bases[f"{stem}a"] = None
        for change in CHANGES:
            base = f"{stem}ulma" if change.endswith("sti") else f"{stem}a"
            if base in bases and chance.random() < 0.5:
                bases[change.format(stem)] = base
        bases[syllables()] = None
    return bases
