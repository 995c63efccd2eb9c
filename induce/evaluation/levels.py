"""How many edges each level of rules gave, and how precise that level measured."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from derigraph.induce.rules.definitions import Rule, RuleSet
from derigraph.model.network import RULE, Network


class LevelYield(NamedTuple):
    """The edges whose best rule has one level."""

    level: int
    edges: int
    precision: float | None
    """The share of edges within a family, as measured on other words; None if it never was."""


def level_yields(network: Network, rules: RuleSet) -> list[LevelYield]:
    """A row for each level that gave edges, the best first: ``LevelYield(3, 1204, 0.91)``.

    A pack has one measurement for each level. For learned rules the precision is the mean, over the
    edges, of their rules' ``smoothed_precision``.
    """
    by_id = {rule.id: rule for rule in rules.rules}
    by_level: dict[int, list[Rule]] = defaultdict(list)
    for relation in network.relations:
        own = [by_id[name] for name in relation.attributes.get(RULE, ()) if name in by_id]
        if own:
            best = max(own, key=lambda rule: (rule.level, rule.smoothed_precision or 0))
            by_level[best.level].append(best)
    yields = []
    for level, used in sorted(by_level.items(), reverse=True):
        measured = [share for rule in used if (share := rule.smoothed_precision) is not None]
        precision = fmean(measured) if measured else dict(rules.level_precision).get(level)
        yields.append(LevelYield(level, len(used), precision))
    return yields


def describe_levels(network: Network, rules: RuleSet) -> str:
    """``level_yields`` as lines of text, with the flag that keeps the better levels."""
    yields = level_yields(network, rules)
    lines = [
        f"  level {level}: {edges:,} {'edge' if edges == 1 else 'edges'}, precision "
        + ("not measured" if precision is None else f"{precision:.2f}")
        for level, edges, precision in yields
    ]
    if any(each.precision is not None for each in yields):
        data = rules.measured_on or "the rules' own examples"
        lines.append(f"Precision is the share of edges within a family, measured on {data}.")
    if len(yields) > 1:
        lowest = yields[-1].level
        lines.append(f"--min-level {lowest + 1} leaves out the rules of level {lowest}.")
    return "\n".join(lines)
