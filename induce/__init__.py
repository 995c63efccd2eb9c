"""Word list + rules → candidate graph."""

from derigraph.induce.engine import induce
from derigraph.induce.evaluation import score
from derigraph.induce.learning import learn_rules
from derigraph.induce.loading import load_rules
from derigraph.induce.parser import parse_rules
from derigraph.induce.wordlists import read_word_list

__all__ = ["induce", "learn_rules", "load_rules", "parse_rules", "read_word_list", "score"]
