"""Measures of a group of words: types, tokens, hapaxes, productivity, sums and averages."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Final, NamedTuple

from derigraph.model.errors import DerigraphError
from derigraph.query.language.vocabulary import suggestion

Number = int | float


class MeasureFormula(NamedTuple):
    """The formula of a measure."""

    compute: Callable[[Sequence[Number]], Number | None]
    """It is given the values of the words that have one."""
    attribute: str | None = None
    """The attribute that it always uses; None if the user names one, as in ``mean(depth)``."""
    of_no_words: int | None = None
    """Its value for an empty group."""
    counts_hapaxes: bool = False


def _sum(values: Sequence[Number]) -> Number:
    return sum(values) if all(isinstance(value, int) for value in values) else math.fsum(values)


def _median(values: Sequence[Number]) -> float:
    ordered = sorted(values)
    return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2


def _hapaxes(frequencies: Sequence[Number]) -> int:
    return frequencies.count(1)


def _productivity(frequencies: Sequence[Number]) -> float | None:
    """Baayen's potential productivity: hapaxes ÷ tokens."""
    tokens = _sum(frequencies)
    return _hapaxes(frequencies) / tokens if tokens else None


FREQUENCY: Final = "frequency"
FORMULAS: Final[Mapping[str, MeasureFormula]] = {
    # Every word has a depth, so this counts them all.
    "types": MeasureFormula(len, "depth", of_no_words=0),
    "tokens": MeasureFormula(_sum, FREQUENCY, of_no_words=0),
    "hapaxes": MeasureFormula(_hapaxes, FREQUENCY, of_no_words=0, counts_hapaxes=True),
    "productivity": MeasureFormula(_productivity, FREQUENCY, counts_hapaxes=True),
    "sum": MeasureFormula(_sum, of_no_words=0),
    "mean": MeasureFormula(lambda values: _sum(values) / len(values)),
    "median": MeasureFormula(_median),
    "count": MeasureFormula(len, of_no_words=0),
}

_WITH_ATTRIBUTE: Final = re.compile(r"(\w+)\s*(?:\((.*)\)|:(.*))")


class Measure(NamedTuple):
    """A formula of one attribute of one node."""

    heading: str
    formula: MeasureFormula
    column: str
    """The attribute, after the node's name if that is given: ``frequency``, ``n.depth``."""

    def of(self, values: Sequence[Number], words: int) -> Number | None:
        """The measure of a group of ``words`` words. If none has a value, only a count is known."""
        if not words:
            return self.formula.of_no_words
        return self.formula.compute(values) if values or self.formula.compute is len else None


def parse_measure(heading: str) -> Measure:
    """Read ``tokens``, ``n.tokens``, ``mean(n.depth)``, or, with no brackets, ``mean:depth``."""
    if call := _WITH_ATTRIBUTE.fullmatch(heading):
        name, column = call[1], (call[2] or call[3] or "").strip()
        formula = _find(name)
        if formula.attribute:
            raise DerigraphError(
                f"{name} takes no attribute\nWrite {name}, or n.{name} for the node named n."
            )
    else:
        node, dot, name = heading.rpartition(".")
        formula = _find(name)
        column = f"{node}{dot}{formula.attribute}" if formula.attribute else ""
    if not column:
        raise DerigraphError(f"{name} needs an attribute\nWrite {name}(frequency), for example.")
    return Measure(heading, formula, column)


def measure_names() -> list[str]:
    """Each measure as it is written: ``tokens``, ``mean(ATTRIBUTE)``."""
    return [name if each.attribute else f"{name}(ATTRIBUTE)" for name, each in FORMULAS.items()]


def _find(name: str) -> MeasureFormula:
    if name not in FORMULAS:
        raise DerigraphError(
            f"unknown measure {name!r}.{suggestion(name, FORMULAS)}\n"
            f"The measures are {', '.join(measure_names())}."
        )
    return FORMULAS[name]
