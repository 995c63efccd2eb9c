"""Short ways to write words and rules."""

from derigraph.induce import induce
from derigraph.induce.rules.parser import parse_rules
from derigraph.model.network import RULE, Network, Relation, SourceLexeme


def rules(text):
    return parse_rules(f"derigraph-rules 1\n{text}")


def words(text):
    """``kind_ADJ kindness_NOUN``; a word with no tag has no part of speech."""
    return [SourceLexeme(*token.split("_")) for token in text.split()]


def network(pairs, alone=""):
    """``kind_ADJ>kindness_NOUN dark_ADJ>darkness_NOUN``."""
    sides = [pair.split(">") for pair in pairs.split()]
    tokens = list(dict.fromkeys([*(token for pair in sides for token in pair), *alone.split()]))
    relations = [Relation(tokens.index(base), tokens.index(derived)) for base, derived in sides]
    return Network(words(" ".join(tokens)), relations)


def edges(induced):
    """Each edge as ``base>derived``, with its rules."""
    lemmas = [word.lemma for word in induced.lexemes]
    return {f"{lemmas[a]}>{lemmas[b]}": known[RULE] for a, b, known in induced.relations}


def found(rule_text, word_text):
    return set(edges(induce(words(word_text), rules(rule_text))))
