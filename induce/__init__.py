"""Word list + rules → candidate graph."""

from derigraph.induce.affixes.inventory import read_inventory
from derigraph.induce.affixes.resource import analyse_affixes
from derigraph.induce.evaluation.scores import score
from derigraph.induce.learning.learner import learn_rules
from derigraph.induce.matching.engine import induce
from derigraph.induce.rules.loading import load_rules
from derigraph.induce.rules.parser import parse_rules
from derigraph.induce.words.wordlists import read_word_list

__all__ = [
    "analyse_affixes",
    "induce",
    "learn_rules",
    "load_rules",
    "parse_rules",
    "read_inventory",
    "read_word_list",
    "score",
]
