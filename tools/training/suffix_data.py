"""Words whose affixes are known, for fitting and measuring the inference of affixes.

They are read without Derigraph's readers, so that a fault in those cannot hide in a figure.
"""

from collections import defaultdict
from typing import Final, NamedTuple

from real_data import DATA

from derigraph.enrich.affixes.letters import spelling

DESIGN: Final = ("ces", "deu", "fin", "ita", "spa")
"""The MorphyNet languages on which the features and all thresholds were chosen."""
HELD_OUT: Final = ("fra", "hbs")
"""The MorphyNet languages that were not opened until the method was finished."""


class Derivation(NamedTuple):
    base: str
    word: str
    affix: str
    side: str
    has_one_base: bool = True

    @property
    def is_scored(self) -> bool:
        """Whether the word has one base, and its spelling shows the named affix."""
        shows = self.word.endswith if self.side == "suffix" else self.word.startswith
        return self.has_one_base and bool(self.affix) and shows(self.affix)


def morphynet(language: str) -> list[Derivation]:
    """Each derived word with its first base."""
    rows = defaultdict(list)
    for line in (DATA / f"morphynet/{language}.derivational.v1.tsv").open(encoding="utf-8"):
        base, word, _, _, affix, side = line.rstrip("\n").split("\t")
        rows[word].append(Derivation(spelling(base), spelling(word), spelling(affix), side))
    return [found[0]._replace(has_one_base=len(found) == 1) for found in rows.values()]


def english() -> list[Derivation]:
    """The words of SIGMORPHON 2022's segmentation task that are a base and one suffix."""
    found = []
    for line in (DATA / "sigmorphon-2022/eng.word.dev.tsv").open(encoding="utf-8"):
        word, segments, category = spelling(line.rstrip("\n")).split("\t")
        base, *affixes = segments.split(" @@")
        is_compound = category.endswith("1")
        # The file does not say which segment is the root.
        base_is_first = len(base) > len("".join(affixes)) and word[:3] == base[:3]
        if len(affixes) == 1 and affixes != ["s"] and base_is_first and not is_compound:
            found.append(Derivation(base, word, affixes[0], "suffix"))
    return found
