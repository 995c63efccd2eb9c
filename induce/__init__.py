"""Relating words by rules of word formation, learning such rules, and inferring affixes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Final

from derigraph.enrich.affixes.analysis import AffixAnalysis
from derigraph.enrich.affixes.inventory_table import read_inventory
from derigraph.induce.evaluation.levels import LevelYield, describe_levels, level_yields
from derigraph.induce.evaluation.scores import RuleYield, Scores, Share, rule_yields, score
from derigraph.induce.families import family_sizes, read_network
from derigraph.induce.learning.learner import LearnedRules, learn_rules
from derigraph.induce.matching.engine import induce
from derigraph.induce.rules.definitions import Rule, RuleSet
from derigraph.induce.rules.generation import FailedExample, check_examples, generate
from derigraph.induce.rules.loading import load_rules
from derigraph.induce.rules.parser import parse_rules
from derigraph.induce.words.wordlists import read_word_list
from derigraph.model.network import Network, SourceLexeme

if TYPE_CHECKING:
    from derigraph.enrich.affixes.resource import analyse_affixes
    from derigraph.induce.evaluation.baselines import baseline
    from derigraph.induce.evaluation.paths import PathStep, format_path, rule_path
    from derigraph.induce.evaluation.sampling import (
        Judgement,
        draw_samples,
        read_judgements,
        tally,
        write_samples,
    )

__all__ = [
    "AffixAnalysis",
    "FailedExample",
    "Judgement",
    "LearnedRules",
    "LevelYield",
    "Network",
    "PathStep",
    "Rule",
    "RuleSet",
    "RuleYield",
    "Scores",
    "Share",
    "SourceLexeme",
    "analyse_affixes",
    "baseline",
    "check_examples",
    "describe_levels",
    "draw_samples",
    "family_sizes",
    "format_path",
    "generate",
    "induce",
    "learn_rules",
    "level_yields",
    "load_rules",
    "parse_rules",
    "read_inventory",
    "read_judgements",
    "read_network",
    "read_word_list",
    "rule_path",
    "rule_yields",
    "score",
    "tally",
    "write_samples",
]

_IMPORTED_ON_USE: Final = {
    "analyse_affixes": "enrich.affixes.resource",
    "baseline": "induce.evaluation.baselines",
    "PathStep": "induce.evaluation.paths",
    "format_path": "induce.evaluation.paths",
    "rule_path": "induce.evaluation.paths",
    "Judgement": "induce.evaluation.sampling",
    "draw_samples": "induce.evaluation.sampling",
    "read_judgements": "induce.evaluation.sampling",
    "tally": "induce.evaluation.sampling",
    "write_samples": "induce.evaluation.sampling",
}
"""Public names whose modules need NumPy, SciPy, Arrow or networkx."""


def __getattr__(name: str) -> Any:
    if name not in _IMPORTED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"derigraph.{_IMPORTED_ON_USE[name]}"), name)
