"""The lemmas and the shape of a resource's trees, in memory, to find where a match could be.

Most branches of most patterns fit few words. For ``[pos="VERB"] [lemma=".*ness"] [pos="ADJ"]``,
these arrays show in a millisecond which verbs have a child in *-ness* that has an adjective. The
engine then looks up those few words and does not scan the resource once for each branch.
"""

from collections.abc import Callable
from functools import cached_property, reduce
from typing import Final

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from derigraph.model.arrow.texts import bytes_of
from derigraph.model.forest import NO_PARENT
from derigraph.model.schema import GUESSED, SURE, WORD_CLASSES, counter
from derigraph.query.language.tree import Direction
from derigraph.query.language.values import Literal, TextTest, accepts_in_batches, unaccent

KeyArray = NDArray[np.int64]
Mask = NDArray[np.bool_]
"""True at the keys of some lexemes."""

_PACKED_BYTES: Final = 8
_WIDTH: Final = 4
"""The bytes in one number. Most literals need only the first."""
_COUNTERS: Final = {
    counter(total, word_class): (direction, word_class)
    for total, direction in (("children", Direction.DOWN), ("descendants", Direction.BELOW))
    for word_class in range(len(WORD_CLASSES))
}
_SURE_COUNTERS: Final = {SURE + counter("children", n): n for n in range(len(WORD_CLASSES))}
_GUESSES_ABOVE: Final = "guessed edges up to the root"


class ResourceArrays:
    """One version of one resource. Keys are in pre-order, so a word's descendants follow it."""

    def __init__(self, table: pa.Table) -> None:
        """``table`` is what ``Graph.arrays`` gives."""
        parents, descendants, classes = (
            table[name].to_numpy() for name in ("parent_key", "descendants", "word_class")
        )
        self.size = len(table)
        # As positions, narrow or negative numbers take NumPy several times as long.
        self._parents: KeyArray = np.maximum(parents, 0, dtype=np.int64)
        """Meaningless where ``_derived`` is false."""
        self._classes: NDArray[np.int8] = classes.astype(np.int8)
        self._derived: Mask = parents != NO_PARENT
        self._numbers: dict[str, NDArray[np.int32]] = {
            "parents": self._derived.astype(np.int32),
            "descendants": descendants.astype(np.int32),
            "children": np.bincount(parents[self._derived], minlength=self.size).astype(np.int32),
        }
        self._lemmas = table["lemma"].cast(pa.string()).combine_chunks()
        self._heads, self._tails = _packed_ends(self._lemmas)

    def mask(self, keys: NDArray[np.integer]) -> Mask:
        """These keys as a mask."""
        mask = np.zeros(self.size, dtype=bool)
        mask[keys] = True
        return mask

    def in_classes(self, classes: frozenset[int]) -> Mask:
        """The lexemes of these word classes."""
        masks: list[Mask] = [self._classes == each for each in classes]
        return reduce(np.logical_or, masks)

    def numbers(self, name: str) -> NDArray[np.int32] | None:
        """Each word's number of parents, children or descendants; None for any other name."""
        if name not in self._numbers and name in _COUNTERS:
            direction, word_class = _COUNTERS[name]
            counts = self.neighbour_counts(direction, self._classes == word_class)
            self._numbers[name] = counts.astype(np.int32)
        elif name not in self._numbers and name in _SURE_COUNTERS and self.knows_guesses:
            classes = np.where(self._numbers[GUESSED + "pos"], 0, self._classes)
            counted = (classes == _SURE_COUNTERS[name]) & (self._numbers[SURE + "parents"] > 0)
            self._numbers[name] = self.neighbour_counts(Direction.DOWN, counted).astype(np.int32)
        return self._numbers.get(name)

    @property
    def knows_guesses(self) -> bool:
        """Whether ``add_guesses`` has been called."""
        return SURE + "children" in self._numbers

    def add_guesses(self, edges: Mask, tags: Mask) -> None:
        """Learn which words have a guessed edge from their parent, and which an inferred tag."""
        sure = self._derived & ~edges
        numbers = {
            GUESSED + "edge": edges,
            GUESSED + "pos": tags,
            _GUESSES_ABOVE: self.neighbour_counts(Direction.ABOVE, edges) + edges,
            SURE + "parents": sure,
            SURE + "children": self.neighbour_counts(Direction.DOWN, sure),
        }
        self._numbers |= {name: values.astype(np.int32) for name, values in numbers.items()}

    def sure_counts(self, direction: Direction, origins: Mask, ends: Mask) -> NDArray[np.int64]:
        """For each origin, how many of ``ends`` it reaches by no guessed edge."""
        keys, others = self.pairs(direction, origins, ends)
        above = self._numbers[_GUESSES_ABOVE]
        return np.bincount(keys[above[keys] == above[others]], minlength=self.size)

    def neighbour_counts(self, direction: Direction, counted: Mask) -> NDArray[np.int64]:
        """For each lexeme, how many of its neighbours along tree edges are in the mask."""
        if direction is Direction.DOWN:
            parents = self._parents[np.flatnonzero(counted & self._derived)]
            return np.bincount(parents, minlength=self.size)
        if direction is Direction.UP:
            return (counted.take(self._parents) & self._derived).astype(np.int64)
        descendants = self._numbers["descendants"]
        if direction is Direction.BELOW:
            so_far = counted.cumsum(dtype=np.int64)
            below: NDArray[np.int64] = so_far.take(np.arange(self.size) + descendants) - so_far
            return below
        # A counted word adds one to the run of keys that follows it.
        starts = np.flatnonzero(counted) + 1
        opened = np.bincount(starts, minlength=self.size + 1)
        closed = np.bincount(starts + descendants[starts - 1], minlength=self.size + 1)
        return (opened - closed).cumsum(dtype=np.int64)[:-1]

    def neighbours(self, direction: Direction, of: Mask) -> Mask:
        """The lexemes that are neighbours, along tree edges, of any in the mask."""
        if direction is Direction.DOWN:
            return of.take(self._parents) & self._derived
        if direction is Direction.UP:
            return self.mask(self._parents[np.flatnonzero(of & self._derived)])
        opposite = Direction.ABOVE if direction is Direction.BELOW else Direction.BELOW
        return self.neighbour_counts(opposite, of) > 0

    def pairs(self, direction: Direction, origins: Mask, ends: Mask) -> tuple[KeyArray, KeyArray]:
        """Each origin with each of its neighbours among ``ends``, as two arrays of keys."""
        is_downward = direction in (Direction.DOWN, Direction.BELOW)
        upper, lower = (origins, ends) if is_downward else (ends, origins)
        if direction.at_any_depth:
            tops, bottoms = np.flatnonzero(upper), np.flatnonzero(lower)
            first = bottoms.searchsorted(tops, side="right")
            counts = (
                bottoms.searchsorted(tops + self._numbers["descendants"][tops], "right") - first
            )
            above = tops.repeat(counts)
            below = bottoms[
                np.arange(len(above)) + (first - counts.cumsum() + counts).repeat(counts)
            ]
        else:
            below = np.flatnonzero(lower & self.neighbours(Direction.DOWN, upper))
            above = self._parents[below]
        return (above, below) if is_downward else (below, above)

    def may_have(self, literal: Literal) -> Mask:
        """The lemmas that have the literal and perhaps more, going by their first or last bytes."""
        text = literal.text.encode()
        if not text or not (literal.at_start or literal.at_end):
            return np.ones(self.size, dtype=bool)
        packed, wanted = (self._heads, text) if literal.at_start else (self._tails, text[::-1])
        tests: list[Mask] = []
        for at, numbers in enumerate(packed):
            part = wanted[at * _WIDTH :][:_WIDTH]
            low, high = (int.from_bytes(part.ljust(_WIDTH, pad)) for pad in (b"\0", b"\xff"))
            if part:
                tests += [numbers == low] if low == high else [numbers >= low, numbers <= high]
        return reduce(np.logical_and, tests)

    def having(self, literal: Literal, within: Mask) -> Mask:
        """Those of some lexemes whose lemma has the literal."""
        possible, text = within & self.may_have(literal), literal.text.encode()
        if literal.at_start != literal.at_end and len(text) <= _PACKED_BYTES and 0 not in text:
            return possible
        keys = np.flatnonzero(possible)
        if literal.at_start:
            find = pc.equal if literal.at_end else pc.starts_with
        else:
            find = pc.ends_with if literal.at_end else pc.match_substring
        return self._where(keys, find(self._lemmas.take(keys), literal.text))

    def passing(self, test: TextTest, within: Mask, check: Callable[[], None]) -> Mask:
        """Those of some lexemes whose lemma passes the test. ``check`` may raise to stop it."""
        keys = np.flatnonzero(reduce(np.logical_and, map(self.may_have, test.required), within))
        lemmas = self._unaccented if test.unaccented else self._lemmas
        passed = accepts_in_batches(TextTest(test.regex), [lemmas.take(keys)], check)
        return self._where(keys, passed)

    @cached_property
    def _unaccented(self) -> pa.Array:
        return unaccent(self._lemmas)

    def _where(self, keys: KeyArray, passed: pa.Array) -> Mask:
        return self.mask(keys[passed.to_numpy(zero_copy_only=False)])


def _packed_ends(lemmas: pa.Array) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """Each lemma's first bytes as numbers, and its last bytes backwards, padded with zeros."""
    content, bounds = bytes_of(lemmas)
    padding = np.zeros(_PACKED_BYTES, dtype=np.uint8)
    padded = np.concatenate([padding, content, padding])
    # For each length, a number whose leading bytes are all ones.
    masks = [256**_PACKED_BYTES - 256 ** (_PACKED_BYTES - n) for n in range(_PACKED_BYTES + 1)]
    own = np.array(masks, np.uint64)[np.minimum(np.diff(bounds), _PACKED_BYTES)]

    def packed(byte_order: str, starts: NDArray[np.int64]) -> NDArray[np.uint32]:
        # A number starts at every byte, so these overlap.
        size = len(padded) - _PACKED_BYTES + 1
        numbers = np.ndarray(size, f"{byte_order}u8", padded, strides=(1,))[starts] & own
        return np.array([numbers >> 32, numbers & 0xFFFFFFFF], np.uint32)

    return packed(">", bounds[:-1] + _PACKED_BYTES), packed("<", bounds[1:])
