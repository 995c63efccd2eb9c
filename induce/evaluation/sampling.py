"""Pairs for a person to judge, drawn as for DErivBase, and the figures that the judgements give.

Nearly all random pairs are unrelated. So precision is measured on pairs from the induced families
(the P-sample), and recall on pairs that look as if they might be related (the R-sample).
"""

import csv
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from derigraph.formats import ReadOptions
from derigraph.formats.cells.grid import grids
from derigraph.formats.cells.headers import squeezed
from derigraph.formats.checks import Report, excerpt
from derigraph.formats.files.archives import opened
from derigraph.formats.files.output import text_output
from derigraph.formats.files.source import Source, is_comment
from derigraph.induce.evaluation.distances import d4, dice
from derigraph.induce.evaluation.scores import Share
from derigraph.induce.families import families, family_numbers
from derigraph.induce.rules.definitions import spell
from derigraph.model.errors import DerigraphError, InputError, warn
from derigraph.model.identity import Mention, WordIndex
from derigraph.model.network import Network
from derigraph.output.spreadsheet import defuse, restore

COLUMNS: Final = ("word1", "pos1", "word2", "pos2", "label", "sample")
LABELS: Final = {"R": True, "M": True, "N": False, "C": False, "L": False}
"""Related in form and meaning; in form only; not at all; by compounding; not a valid lemma."""

_NEIGHBOURS: Final = 7
_TRIES: Final = 20
_Word = tuple[str, str]


class Judgement(NamedTuple):
    """A pair of words, as lemma and part of speech, from the sample P or R."""

    first: _Word
    second: _Word
    sample: str
    label: str = ""


def draw_samples(network: Network, size: int, seed: int = 0) -> list[Judgement]:
    """Up to ``size`` different pairs for each of the two samples, shuffled together.

    ``write_samples(draw_samples(network, 200), "sample.tsv")`` makes the table to label.
    """
    generator = random.Random(seed)
    family = {
        word: members for members in families(network) for word in members if len(members) > 1
    }
    if not family:
        raise DerigraphError("no two words are related, so there is nothing to judge")
    forms = [spell(word.lemma) for word in network.lexemes]
    measures = d4(forms), dice(forms)

    def possibly_related(word: int) -> Sequence[int]:
        near = (at for measure in measures for at in _nearest(measure([word])[0]))
        return sorted({*family[word], *near})

    def draw(pool: Callable[[int], Sequence[int]]) -> Iterator[tuple[int, int]]:
        words, drawn = sorted(family), set[frozenset[int]]()
        for _ in range(size * _TRIES):
            second = first = generator.choice(words)
            partners = pool(first)
            while second == first:
                second = generator.choice(partners)
            if (pair := frozenset((first, second))) not in drawn:
                drawn.add(pair)
                yield first, second
            if len(drawn) == size:
                return

    pairs = [
        Judgement(network.lexemes[first][:2], network.lexemes[second][:2], sample)
        for sample, pool in (("P", family.__getitem__), ("R", possibly_related))
        for first, second in draw(pool)
    ]
    generator.shuffle(pairs)
    return pairs


def _nearest(distances: NDArray[np.float64]) -> list[int]:
    """A word and its neighbours. Ties go to the earlier word, so that a seed gives one sample."""
    last = min(_NEIGHBOURS, len(distances) - 1)
    close = np.flatnonzero(distances <= np.partition(distances, last)[last])
    return [int(at) for at in close[np.argsort(distances[close], kind="stable")][: last + 1]]


def write_samples(pairs: Sequence[Judgement], path: str | Path) -> None:
    """Write a table with an empty column for the labels. An existing file is never replaced."""
    if (path := Path(path)).is_file():
        hint = "It may hold someone's labels. Remove it, or write to another file."
        raise DerigraphError(f"{path} exists\n{hint}")
    delimiter = "," if path.suffix.lower() == ".csv" else "\t"
    with text_output(path) as file:
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        writer.writerow(COLUMNS)
        for first, second, sample, label in pairs:
            writer.writerow([*map(defuse, (*first, *second)), label, sample])


def read_judgements(path: str | Path) -> list[Judgement]:
    """The labelled rows of a table that ``write_samples`` wrote, however it was saved since."""
    path, report = Path(path), Report()
    with opened(path) as files:
        sources = (Source(file, ReadOptions(), report) for file in files)
        for source, grid in ((s, g) for s in sources for g in grids(s, quoted_tabs=True)):
            if any(map(_is_header, grid.sample)):
                judgements = list(_judgements(source, grid.rows()))
                break
        else:
            hint = f"Keep the header that the sample came with: {', '.join(COLUMNS)}."
            raise InputError("this is not a judged sample", path=path, hint=hint)
    report.summarise()
    labelled = [one for one in judgements if one.label]
    if not labelled:
        hint = f"Fill the column label with {', '.join(LABELS)}."
        raise InputError("no pair has a label", path=path, hint=hint)
    if len(labelled) < len(judgements):
        warn(f"{path}: {len(judgements) - len(labelled):,} pairs have no label, and are left out")
    return labelled


def _is_header(row: list[str]) -> bool:
    return set(COLUMNS) <= set(map(squeezed, row))


def _judgements(source: Source, rows: Iterator[list[str]]) -> Iterator[Judgement]:
    header = [squeezed(name) for name in next(row for row in rows if _is_header(row))]
    for row in rows:
        if not is_comment(row[0]) and not _is_header(row):
            cells = dict(zip(header, map(restore, row), strict=False))
            word1, pos1, word2, pos2, label, sample = (cells.get(name, "") for name in COLUMNS)
            if sample.upper() not in ("P", "R"):
                raise source.error(f"there is no sample {excerpt(sample)}", "It is P or R.")
            if label and label.upper() not in LABELS:
                hint = f"Use one of {', '.join(LABELS)}."
                raise source.error(f"there is no label {excerpt(label)}", hint)
            yield Judgement((word1, pos1), (word2, pos2), sample.upper(), label.upper())


def tally(network: Network, judgements: Sequence[Judgement]) -> tuple[Share, Share]:
    """The precision of a network's families on the P-sample, and their recall on the R-sample.

    ``precision, recall = tally(network, read_judgements("sample.tsv"))``
    """
    index, numbers = WordIndex(map(Mention.of, network.lexemes)), family_numbers(network)
    words = {word for one in judgements for word in (one.first, one.second)}
    family = {word: {numbers[at] for at in index.find(Mention(*word))} for word in words}
    if missing := [word for word in words if not family[word]]:
        example = excerpt(min(missing)[0])
        warn(f"{len(missing):,} judged words are not in the resource, such as {example}")
    right, found = list[bool](), list[bool]()
    for first, second, sample, label in judgements:
        together = not family[first].isdisjoint(family[second])
        if sample == "P" and together:
            right.append(LABELS[label])
        elif sample == "R" and LABELS[label]:
            found.append(together)
    return Share(sum(right), len(right)), Share(sum(found), len(found))
