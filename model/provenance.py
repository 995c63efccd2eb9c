"""What a count rests on: who chose the tree edges, and from which files."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Final

from derigraph.model.columns import parse_attributes
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.network import ORIGIN
from derigraph.model.schema import EdgeKind, ResourceInfo

WARNING_SHARE: Final = 0.05
"""A resource is warned of when at least this share of its tree edges is guessed."""

ORIGINS: Final = {
    "source": "from the source",
    "manual": "from a person",
    "model": "from the model",
    "rule": "from rules",
}
_GUESSED: Final = {"model": "a model", "rule": "rules"}
_NAMED_IN_A_WARNING: Final = 8


@dataclass(frozen=True)
class Provenance:
    """Where the trees of some resources come from: ``print(db.provenance("catvar").warning)``."""

    resources: tuple[ResourceInfo, ...] = ()

    @property
    def guessed(self) -> dict[str, float]:
        """The share of tree edges that a model or a rule gave, where it is 5% or more."""
        shares = {
            each.name: sum(each.origins.get(origin, 0) for origin in _GUESSED) / total
            for each in self.resources
            if (total := sum(each.origins.values()))
        }
        return {name: share for name, share in shares.items() if share >= WARNING_SHARE}

    @property
    def caveat(self) -> str | None:
        """A sentence on the guessed edges, fit for a caption; None if there are few."""
        if not (guessed := self.guessed):
            return None
        shares = [f"{percent(share)} in {name}" for name, share in guessed.items()]
        if len(shares) > _NAMED_IN_A_WARNING:
            least, most = percent(min(guessed.values())), percent(max(guessed.values()))
            shares = [f"{least} to {most} in {len(shares)} resources"]
        by = " or ".join(_GUESSED[origin] for origin in self._guessers())
        return f"tree edges were guessed by {by} ({', '.join(shares)}), so counts may be off."

    @property
    def warning(self) -> str | None:
        """The caveat and what to do about it, in one line."""
        if not self.guessed:
            return None
        advice = '[rel/Origin!="model|rule"] on a derived word leaves its guessed edge out.'
        # An estimate corrects the model's choices, and not the relations that rules proposed.
        if "model" in self._guessers():
            advice = f"`derigraph estimate` corrects a count from a labelled sample; {advice}"
        return f"{self.caveat} {advice}"

    @property
    def methods(self) -> list[str]:
        """For each resource, a sentence for a methods section: files, method, history, version."""
        return [_methods_sentence(each) for each in self.resources]

    def footnotes(self) -> list[str]:
        """The caveat, as it stands under a table or a figure in a paper."""
        return [f"Some {self.caveat}"] if self.guessed else []

    def as_json(self) -> dict[str, Any]:
        """The keys that a result in JSON gains where there is a warning."""
        return {"guessed": self.guessed, "warning": self.warning} if self.guessed else {}

    def _guessers(self) -> list[str]:
        guessed = self.guessed
        warned_of = [each for each in self.resources if each.name in guessed]
        return [key for key in _GUESSED if any(each.origins.get(key) for each in warned_of)]


def count_origins(forest: Forest) -> dict[str, int]:
    """What ``ResourceInfo.origins`` is, for trees that are in no store."""
    edges = (
        parse_attributes(row.relation)
        for row, parent in zip(forest.rows, forest.parents, strict=True)
        if parent != NO_PARENT
    )
    return Counter(next(iter(edge.get(ORIGIN, ())), "") or "source" for edge in edges)


def origin_shares(origins: Mapping[str, int]) -> list[float | None]:
    """The share of tree edges for each of ``ORIGINS``; None if there is no edge."""
    total = sum(origins.values())
    return [origins.get(origin, 0) / total if total else None for origin in ORIGINS]


def describe_origins(origins: Mapping[str, int]) -> str:
    """``62% from the model, 38% from the source``; empty if there is no tree edge."""
    total = sum(origins.values())
    return ", ".join(
        f"{percent(edges / total)} {ORIGINS.get(origin, f'marked {ORIGIN}={origin}')}"
        for origin, edges in Counter(origins).most_common()
        if edges
    )


def percent(share: float) -> str:
    """A share in whole per cent. Only none reads as 0%, and only all as 100%."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def _methods_sentence(resource: ResourceInfo) -> str:
    # The package's root holds the version, and imports this module.
    version = import_module("derigraph").__version__
    sentence = (
        f"Counts were made with Derigraph {version} on {resource.name} "
        f"({resource.lexemes:,} lexemes), read from {resource.source or 'an unrecorded source'}"
    )
    if resource.method:
        sentence += f" and harmonised into trees with {resource.method}"
    elif resource.origins.get("model"):
        sentence += " and harmonised into trees before it was loaded (method and ε not recorded)"
    if resource.history:
        sentence += f", with these steps [{'; '.join(resource.history.splitlines())}]"
    if origins := describe_origins(resource.origins):
        sentence += f"; its tree edges ({resource.edges[EdgeKind.TREE]:,}) are {origins}"
    return f"{sentence}."
