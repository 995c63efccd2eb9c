"""What a count rests on: who chose the tree edges, and from which files."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Final

from derigraph.model.columns import parse_attributes
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.graph import EdgeKind, ResourceInfo
from derigraph.model.network import ORIGIN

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
    def warning(self) -> str | None:
        """One line on the guessed edges and what to do about them; None if there are few."""
        if not (guessed := self.guessed):
            return None
        shares = [f"{percent(share)} in {name}" for name, share in guessed.items()]
        if len(shares) > _NAMED_IN_A_WARNING:
            least, most = percent(min(guessed.values())), percent(max(guessed.values()))
            shares = [f"{least} to {most} in {len(shares)} resources"]
        origins = {
            origin
            for each in self.resources
            for origin in _GUESSED
            if each.name in guessed and each.origins.get(origin)
        }
        by = " or ".join(text for key, text in _GUESSED.items() if key in origins)
        # An estimate corrects the model's choices, and not the relations that rules proposed.
        estimate = (
            "`derigraph estimate` corrects a count from a labelled sample; "
            if "model" in origins
            else ""
        )
        return (
            f"tree edges were guessed by {by} ({', '.join(shares)}), so counts may be off. "
            f'{estimate}[rel/Origin!="model|rule"] on a derived word leaves its guessed edge out.'
        )

    @property
    def methods(self) -> list[str]:
        """For each resource, a sentence for a methods section: files, method, ε and version."""
        return [_methods_sentence(each) for each in self.resources]

    def footnotes(self) -> list[str]:
        """The warning, as it stands under a table."""
        return [f"Warning: {self.warning}"] if self.guessed else []

    def as_json(self) -> dict[str, Any]:
        """The keys that a result in JSON gains where there is a warning."""
        return {"guessed": self.guessed, "warning": self.warning} if self.guessed else {}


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
    source = f"read from {resource.source}" if resource.source else "source file not recorded"
    sentence = (
        f"Counts were made with Derigraph {version} on {resource.name} "
        f"({resource.lexemes:,} lexemes; {source})"
    )
    if resource.method:
        sentence += f", harmonised into trees with {resource.method}"
    elif resource.origins.get("model"):
        sentence += ", harmonised into trees before it was loaded (method and ε not recorded)"
    if origins := describe_origins(resource.origins):
        sentence += f"; its {resource.edges[EdgeKind.TREE]:,} tree edges are {origins}"
    return f"{sentence}."
