"""The suite of queries, each with the loop that a linguist would write for it."""

import zipfile
from collections.abc import Callable
from typing import NamedTuple

from measure import DATA

SOURCE = DATA / "derinet-ru" / "DeriNetRU-0.5.zip"


class Word:
    __slots__ = ("children", "lemma", "parent", "pos")

    def __init__(self, lemma: str, pos: str) -> None:
        self.lemma, self.pos = lemma, pos
        self.parent: Word | None = None
        self.children: list[Word] = []


def read_lexicon(copies: int) -> list[Word]:
    with zipfile.ZipFile(SOURCE) as archive:
        lines = archive.read(archive.namelist()[0]).decode().splitlines()
    lexicon: list[Word] = []
    for _ in range(copies):
        words = {}
        for row in (line.split("\t") for line in lines if line):
            words[row[0]] = Word(row[2], row[3])
            if row[6]:
                words[row[0]].parent = words[row[6]]
                words[row[6]].children.append(words[row[0]])
        lexicon += words.values()
    return lexicon


def several(words: list[Word], pos: str, child_pos: str, least: int) -> int:
    return sum(
        1
        for w in words
        if w.pos == pos
        and len(w.children) >= least
        and sum(c.pos == child_pos for c in w.children) >= least
    )


def reaches(word: Word, depth: int) -> bool:
    return depth == 0 or any(reaches(child, depth - 1) for child in word.children)


def has_below(word: Word, pos: str) -> bool:
    return any(child.pos == pos or has_below(child, pos) for child in word.children)


def verb_noun_adjective(words: list[Word]) -> int:
    return sum(
        1
        for w in words
        if w.pos == "VERB"
        and w.children
        and any(n.pos == "NOUN" and any(a.pos == "ADJ" for a in n.children) for n in w.children)
    )


def without_adverb(words: list[Word]) -> int:
    return sum(
        1
        for w in words
        if w.pos == "ADJ" and not (w.children and any(c.pos == "ADV" for c in w.children))
    )


class Query(NamedTuple):
    name: str
    pattern: str
    loop: Callable[[list[Word]], int]


SUITE = [
    Query("look-up", '[lemma="весна"]', lambda ws: sum(1 for w in ws if w.lemma == "весна")),
    Query("suffix", '[lemma=".*ость"]', lambda ws: sum(1 for w in ws if w.lemma.endswith("ость"))),
    Query(
        "three children",
        '[pos="VERB"]([], [], [])',
        lambda ws: sum(1 for w in ws if w.pos == "VERB" and len(w.children) >= 3),
    ),
    Query(
        "V(N,N,N)",
        '[pos="VERB"]([pos="NOUN"], [pos="NOUN"], [pos="NOUN"])',
        lambda ws: several(ws, "VERB", "NOUN", 3),
    ),
    Query(
        "V(A,A)", '[pos="VERB"]([pos="ADJ"], [pos="ADJ"])', lambda ws: several(ws, "VERB", "ADJ", 2)
    ),
    Query("V N A", '[pos="VERB"]([pos="NOUN"]([pos="ADJ"]))', verb_noun_adjective),
    Query(
        "N(A,A)", '[pos="NOUN"]([pos="ADJ"], [pos="ADJ"])', lambda ws: several(ws, "NOUN", "ADJ", 2)
    ),
    Query(
        "chain of 7",
        "[]([]([]([]([]([]([]))))))",
        lambda ws: sum(1 for w in ws if w.children and reaches(w, 6)),
    ),
    Query("negation", '[pos="ADJ"](![pos="ADV"])', without_adverb),
    Query(
        "descendant",
        '[pos="VERB"](->> [pos="ADV"])',
        lambda ws: sum(1 for w in ws if w.pos == "VERB" and w.children and has_below(w, "ADV")),
    ),
]

BEYOND_STORED_COUNTS = [
    Query(
        "suffix on a child",
        '[pos="VERB"] [lemma=".*ние"]',
        lambda ws: sum(
            1
            for w in ws
            if w.pos == "VERB" and w.children and any(c.lemma.endswith("ние") for c in w.children)
        ),
    ),
    Query(
        "ignoring case",
        '[lemma="весна"%c]',
        lambda ws: sum(1 for w in ws if w.lemma.lower() == "весна"),
    ),
]


def expected_counts() -> dict[str, int]:
    """For one copy of DeriNet.RU, from an independent matcher."""
    lines = SOURCE.with_name("expected-counts.tsv").read_text(encoding="utf-8").splitlines()
    return {pattern: int(count) for count, pattern in (line.split("\t") for line in lines[1:])}
