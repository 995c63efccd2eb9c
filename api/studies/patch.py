"""Correcting the trees of a resource from a table of edges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from derigraph.harmonise.output.corrections import move_words
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT, Forest, find_cycle
from derigraph.model.identity import Mention
from derigraph.output.cells import Cell
from derigraph.output.table import StudyTable
from derigraph.studies.inputs import Correction
from derigraph.studies.mentions import RowFinder

_COLUMNS: Final = ("derived", "derived_pos", "old_base", "old_base_pos", "base", "base_pos")
_WHY: Final = "one resource lacks the word or its base, or only its tag differs"
_UNCHANGED: Final = "Nothing was changed."


@dataclass(frozen=True)
class Patch(StudyTable):
    """A row for each word that was moved, with its old base and its new one."""

    confirmed: int = 0
    """How many of the named words had the named base already. Their edges are marked manual."""


def apply_corrections(
    forest: Forest, corrections: Sequence[Correction], path: Path | None
) -> tuple[Forest, Patch]:
    """The corrected forest, or InputError for an unknown word, two bases of a word, or a cycle."""
    finder = RowFinder(forest)
    bases: dict[int, int] = {}
    lines: dict[int, int] = {}
    passed_over = [each for each in corrections if each.passed_over]
    for each in (each for each in corrections if not each.passed_over):
        word = _one_row(finder, forest, each.derived, "derived", path, each.line)
        base = NO_PARENT
        if each.base:
            base = _one_row(finder, forest, each.base, "base", path, each.line)
        if bases.setdefault(word, base) != base:
            cause = f"{_name(each.derived)} is given another base on line {lines[word]}"
            hint = f"A word has one parent in its tree: keep one of the rows. {_UNCHANGED}"
            raise InputError(cause, path=path, line=each.line, hint=hint)
        lines[word] = each.line
    # By the other resource these words have other bases, so their edges may give way.
    yielding = {word for each in passed_over if each.base for word in finder.find(each.derived)}
    bases |= dict.fromkeys(_cut_cycles(forest, bases, yielding, lines, path), NO_PARENT)
    moved = [word for word, base in bases.items() if base != forest.parents[word]]
    rows = tuple(_moved_row(finder, w, forest.parents[w], bases[w]) for w in moved)
    notes = [f"{len(passed_over):,} rows were passed over: {_WHY}."] if passed_over else []
    return move_words(forest, bases), Patch(
        _COLUMNS, rows, tuple(notes), confirmed=len(bases) - len(moved)
    )


def _one_row(
    finder: RowFinder, forest: Forest, word: Mention, column: str, path: Path | None, line: int
) -> int:
    found = finder.find(word)
    if len(found) == 1:
        return found[0]
    listed = found or finder.index.spelt(word.lemma)
    choices = ", ".join(f"{_name(finder.index[at])} {forest.rows[at].id}" for at in listed)
    if found:
        cause = f"{_name(word)} fits several lexemes: {choices}"
        hint = f"Give its tag in a column {column}_pos, or its id in a column {column}_id."
    else:
        cause = f"the resource has no word {_name(word)}"
        hint = f"It has {choices}." if listed else "A patch adds no word: check the spelling."
    raise InputError(cause, path=path, line=line, hint=f"{hint} {_UNCHANGED}")


def _cut_cycles(
    forest: Forest,
    bases: dict[int, int],
    yielding: set[int],
    lines: dict[int, int],
    path: Path | None,
) -> Iterator[int]:
    """The ``yielding`` words that must become roots; InputError for a cycle that has none."""
    parents = [bases.get(word, parent) for word, parent in enumerate(forest.parents)]
    while cycle := find_cycle(parents, bases):
        cut = next((word for word in cycle if word in yielding and word not in bases), None)
        if cut is None:
            words = " ← ".join(forest.rows[word].lemma for word in [*cycle, cycle[0]])
            raise InputError(
                f"the bases would form a cycle: {words}",
                path=path,
                line=max(lines[word] for word in cycle if word in lines),
                hint=f"Add a row that gives one of them another base, or none. {_UNCHANGED}",
            )
        parents[cut] = NO_PARENT
        yield cut


def _moved_row(finder: RowFinder, *words: int) -> tuple[Cell, ...]:
    named = (("", "") if word == NO_PARENT else finder.index[word][:2] for word in words)
    return tuple(cell for pair in named for cell in pair)


def _name(word: Mention) -> str:
    return f"{word.lemma!r} {word.pos}".rstrip()
