"""Seeded random patterns for DeriNet.RU, and the plain recursive matcher that is their peer.

A pattern has one to four branches and up to two levels. A node tests a tag, two tags, an ending,
``\\w+`` and an ending, or one of three prefixes. Half of the patterns also use ``!``, ``{2,}``,
``{0,1}``, ``<-`` and ``->>``. Endings and prefixes are cut from random words, so each seed has
regular expressions of its own, and frequent ones come up most.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from query_peers import Word

TAGS = ("NOUN", "VERB", "ADJ", "NOUN", "VERB", "ADJ", "ADV")
FORMS = {
    "": ("children", 1, None),
    "!": ("children", 0, 0),
    "{2,}": ("children", 2, None),
    "{0,1}": ("children", 0, 1),
    "<-": ("parent", 1, None),
    "->>": ("descendants", 1, None),
}
"""What stands before a branch: which neighbours it looks at, and how many of them must fit."""


class RandomNode(NamedTuple):
    test: str
    passes: Callable[[Word], object]
    branches: Sequence[tuple[str, "RandomNode"]]

    def __str__(self) -> str:
        branches = ", ".join(f"{form}{node}" for form, node in self.branches)
        return f"[{self.test}]({branches})" if branches else f"[{self.test}]"

    def matches(self, word: Word) -> bool:
        if not self.passes(word):
            return False
        siblings = []
        for form, node in self.branches:
            way, least, most = FORMS[form]
            fitting = [other for other in neighbours(word, way) if node.matches(other)]
            if len(fitting) < least or (most is not None and len(fitting) > most):
                return False
            if not form:
                siblings.append(fitting)
        return can_differ(siblings, ())


def neighbours(word: Word, way: str) -> Sequence[Word]:
    if way == "children":
        return word.children
    if way == "parent":
        return [word.parent] if word.parent else []
    return [below for child in word.children for below in (child, *neighbours(child, way))]


def can_differ(options: Sequence[Sequence[Word]], taken: tuple[Word, ...]) -> bool:
    if not options:
        return True
    return any(can_differ(options[1:], (*taken, w)) for w in options[0] if w not in taken)


def random_patterns(seed: int, words: Sequence[Word]) -> Iterator[RandomNode]:
    """An endless series, the same for the same seed and words."""
    random = Random(seed)
    while True:
        for forms in ([""], ["", "", "", *FORMS]):
            yield random_node(random, words, forms, levels=2, branches=random.randint(1, 4))


def random_node(
    random: Random, words: Sequence[Word], forms: Sequence[str], levels: int, branches: int
) -> RandomNode:
    def branch() -> tuple[str, RandomNode]:
        further = random.choice([0, 0, 1, 2]) if levels > 1 else 0
        return random.choice(forms), random_node(random, words, forms, levels - 1, further)

    return RandomNode(*random_test(random, words), [branch() for _ in range(branches)])


def random_test(random: Random, words: Sequence[Word]) -> tuple[str, Callable[[Word], object]]:
    kind = random.choice(["any", "tag", "tag", "tag", "tags", "ending", "letters", "prefixes"])
    if kind == "any":
        return "", lambda _: True
    if kind in ("tag", "tags"):
        tags = sorted({random.choice(TAGS) for _ in range(1 if kind == "tag" else 2)})
        return f'pos="{"|".join(tags)}"', lambda word: word.pos in tags
    lemmas = (word.lemma for word in iter(lambda: random.choice(words), None))
    plain = (lemma for lemma in lemmas if lemma.isalpha())
    if kind == "prefixes":
        expression = f"({'|'.join(next(plain)[:2] for _ in range(3))}).*"
    else:
        expression = (".*" if kind == "ending" else r"\w+") + next(plain)[-2:]
    regex = re.compile(expression)
    return f'lemma="{expression}"', lambda word: regex.fullmatch(word.lemma)
