"""The gold data of the induction benchmarks, as plain words and pairs.

It is read here without Derigraph's readers, so that a fault in them cannot hide in a figure.
"""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from measure import DATA

Word = tuple[str, str]
Pair = tuple[Word, Word]

_TAGS: Final = {
    "N": "NOUN", "V": "VERB", "J": "ADJ", "A": "ADJ", "R": "ADV", "U": "X",
    "noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV", "num": "NUM", "pron": "PRON",
    "prop": "PROPN", "part": "ADJ",
}  # fmt: skip


class Compound(NamedTuple):
    word: Word
    sources: frozenset[str]
    parts: tuple[Word, ...]


def morphynet(language: str) -> list[Pair]:
    rows = _rows(f"morphynet/{language}.derivational.v1.tsv", "\t")
    return _distinct((_word(row[0], row[2]), _word(row[1], row[3])) for row in rows)


def croatian() -> list[Pair]:
    return [(a, b) for a, b in morphynet("hbs") if not re.search("[\u0400-\u04ff]", a[0] + b[0])]


def derivbase_german() -> list[Pair]:
    rows = list(_rows("derivbase-de-pairs/pairs-all.txt", " "))[1:]
    return _distinct((_word(*row[1].rsplit("_", 1)), _word(*row[2].rsplit("_", 1))) for row in rows)


def derivbase_russian() -> list[Pair]:
    with zipfile.ZipFile(DATA / "derivbase-ru/v001.00-connections.zip") as archive:
        tables = [archive.read(name).decode() for name in archive.namelist()]
    rows = (line.split("\t") for table in tables for line in table.splitlines()[1:])
    return _distinct((_word(row[0], row[1]), _word(row[2], row[3])) for row in rows)


def russian_lemmas() -> list[Word]:
    tags = ("noun", "adj", "verb", "adv")
    words = (_word(row[0], tag) for tag in tags for row in _rows(f"derivbase-ru/{tag}.txt", "\t"))
    return list(dict.fromkeys(words))


def russian_adverbs() -> list[Pair]:
    """The bases have no part of speech in this file."""
    rows = list(_rows("derivbase-ru/wiki_ADV.csv", ","))[1:]
    return _distinct((_word(row[1], ""), _word(row[0], "adv")) for row in rows)


def russian_compounds() -> list[Compound]:
    compounds = []
    text = (DATA / "ru-compounds/train.csv").read_text("utf-8")
    for row in csv.DictReader(io.StringIO(text)):
        tags = [*row["poss_m"].split(), row["pos_h"]]
        parts = tuple(map(_word, [*row["words_m"].split(), row["word_h"]], tags))
        sources = frozenset(lemma for lemma, _ in parts)
        compounds.append(Compound(_word(row["word_d"], row["pos_d"]), sources, parts))
    return compounds


def words_of(pairs: Iterable[Pair]) -> list[Word]:
    return list(dict.fromkeys(word for pair in pairs for word in pair))


def _rows(name: str, delimiter: str) -> Iterator[list[str]]:
    lines = (DATA / name).read_text("utf-8").split("\n")
    return (line.split(delimiter) for line in lines if line.strip())


def _word(lemma: str, tag: str) -> Word:
    return unicodedata.normalize("NFC", lemma.strip()), _TAGS.get(tag, "")


def _distinct(pairs: Iterable[Pair]) -> list[Pair]:
    return [pair for pair in dict.fromkeys(pairs) if pair[0] != pair[1]]
