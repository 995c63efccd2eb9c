"""Relating the words of a list by rules of word formation or without, and learning rules."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Final

from derigraph.enrich.affixes.inventory_table import read_inventory
from derigraph.induce.evaluation.levels import level_yields
from derigraph.induce.evaluation.scores import rule_yields, score
from derigraph.induce.families import family_sizes, read_network
from derigraph.induce.induction import induce
from derigraph.induce.learning.learner import learn_rules
from derigraph.induce.rules.generation import check_examples, generate
from derigraph.induce.rules.loading import load_rules
from derigraph.induce.words.wordlists import read_word_list

if TYPE_CHECKING:
    from derigraph.enrich.affixes.resource import analyse_affixes
    from derigraph.induce.evaluation.baselines import baseline
    from derigraph.induce.evaluation.paths import rule_path
    from derigraph.induce.evaluation.sampling import draw_samples, tally

__all__ = [
    "analyse_affixes",
    "baseline",
    "check_examples",
    "draw_samples",
    "family_sizes",
    "generate",
    "induce",
    "learn_rules",
    "level_yields",
    "load_rules",
    "read_inventory",
    "read_network",
    "read_word_list",
    "rule_path",
    "rule_yields",
    "score",
    "tally",
]

_IMPORTED_ON_USE: Final = {
    "analyse_affixes": "enrich.affixes.resource",
    "baseline": "induce.evaluation.baselines",
    "draw_samples": "induce.evaluation.sampling",
    "rule_path": "induce.evaluation.paths",
    "tally": "induce.evaluation.sampling",
}
"""Public names whose modules need NumPy, SciPy, Arrow or networkx."""


def __getattr__(name: str) -> Any:
    if name not in _IMPORTED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"derigraph.{_IMPORTED_ON_USE[name]}"), name)
