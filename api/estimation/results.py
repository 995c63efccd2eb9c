"""What ``estimate`` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from derigraph.output.table_formats import Cell
from derigraph.results import conversion

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class EstimateRow:
    """One pattern: its count on the harmonised trees, and that count corrected."""

    pattern: str
    label: str
    """The pattern's heading: its text, unless it was given another."""
    count: int
    estimate: int
    low: int
    high: int
    """``low`` to ``high`` is the 95% interval."""
    history: tuple[tuple[int, int, int, int], ...]
    """(families, estimate, low, high) for the first 10, 20, 40... of the sample, and for all."""


@dataclass(frozen=True)
class Estimates:
    """A row for each pattern, and the numbers of families that they rest on."""

    rows: tuple[EstimateRow, ...]
    sampled: int
    """The labelled families that were drawn at random."""
    population: int
    """The families that the sample was drawn from."""
    exact: int
    """The families that are trees in the source, or were labelled outside the draw."""
    too_large: int
    """The unlabelled families that are larger than any that could have been drawn."""
    notes: tuple[str, ...]

    @property
    def basis(self) -> str:
        """One sentence on what the estimates rest on."""
        if not self.population:
            return "Every family is a tree already or is labelled, so the counts are exact."
        exact = f"; {self.exact:,} more count exactly" if self.exact else ""
        large = f"; {self.too_large:,} are too large to label" if self.too_large else ""
        return (
            f"95% intervals from a random sample of {self.sampled:,} of {self.population:,} "
            f"families{exact}{large}."
        )

    def as_json(self) -> dict[str, Any]:
        """What ``estimate --output json`` prints."""
        keys = ("pattern", "label", "count", "estimate", "low", "high")
        kinds = ("sampled", "population", "exact", "too_large")
        return {
            "rows": [{key: getattr(row, key) for key in keys} for row in self.rows],
            "families": {kind: getattr(self, kind) for kind in kinds},
            "notes": list(self.notes),
        }

    def table(self) -> tuple[list[str], list[list[Cell]]]:
        """A header and rows."""
        header = ["pattern", "count", "estimate", "low", "high"]
        return header, [[r.label, r.count, r.estimate, r.low, r.high] for r in self.rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """The table as a data frame. Needs the extra ``pandas``."""
        return conversion.to_pandas(*self.table())
