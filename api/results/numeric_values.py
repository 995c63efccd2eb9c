"""Collecting the numbers that a measure needs, and counting the words that have none."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from derigraph.execution import fetching
from derigraph.execution.fetching import Value
from derigraph.execution.runner import Runner
from derigraph.execution.search import GroupValues
from derigraph.model.errors import DerigraphError
from derigraph.query.language.attributes import ValueKind
from derigraph.query.language.columns import DISTANCE, Column
from derigraph.query.language.values import as_number
from derigraph.results.measures import Number


class NumericValues:
    """One attribute of one node: its numbers in each group, over all resources so far."""

    def __init__(self, column: Column) -> None:
        if column.attribute.kind is ValueKind.TEXT or column.attribute == DISTANCE:
            raise DerigraphError(
                f"{column.heading} is not a number that a word has, so it cannot be measured\n"
                "Group by it instead."
            )
        self.column = column
        self.resources: list[str] = []
        """Those that gave a number."""
        self.has_fractions = False
        self._numbers: dict[GroupValues, list[Number]] = defaultdict(list)
        self._sizes: Counter[GroupValues] = Counter()
        self._words = 0
        self._left_out: Counter[str] = Counter()

    def collect(self, runner: Runner, groups: Mapping[GroupValues, Sequence[int]]) -> None:
        """Add the words of one resource, given by their keys in each group."""
        words = sorted({key for keys in groups.values() for key in keys})
        found = fetching.values(runner, self.column.attribute, words) if words else {}
        numbers = {}
        for key in words:
            number = _one_number(found.get(key, ()))
            if isinstance(number, str):
                self._left_out[number] += 1
            else:
                numbers[key] = number
        self._words += len(words)
        self.has_fractions |= any(isinstance(number, float) for number in numbers.values())
        if numbers:
            self.resources.append(runner.graph.info.name)
        for values, keys in groups.items():
            self._sizes[values] += len(keys)
            self._numbers[values] += (numbers[key] for key in keys if key in numbers)

    def in_group(self, values: GroupValues) -> tuple[Sequence[Number], int]:
        """The numbers of a group, and how many words it has, with a number or without."""
        return self._numbers[values], self._sizes[values]

    def notes(self, measures: Sequence[str]) -> Iterator[str]:
        """How many words these measures leave out, and why."""
        for lack, words in self._left_out.items():
            yield (
                f"{words:,} of the {self._words:,} words {'has' if words == 1 else 'have'} {lack} "
                f"for {self.column.heading}, and {'is' if words == 1 else 'are'} left out of "
                f"{', '.join(measures)}."
            )


def _one_number(values: Sequence[Value]) -> Number | str:
    """A word's number, whole where it can be; or else what the word has instead."""
    if len(values) != 1:
        return "several values" if values else "no value"
    number = as_number(values[0])
    if number is None or not math.isfinite(number):
        return "a value that is no number"
    return int(number) if number == int(number) and abs(number) < 2**53 else number
