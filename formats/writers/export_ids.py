"""The ids that an edge table needs, so that each of its words is read back as itself."""

from collections.abc import Sequence
from itertools import combinations

from derigraph.formats.cells.values import is_ditto, may_mean_no_base
from derigraph.formats.tables.words import may_be_a_list
from derigraph.model.identity import Mention, fits, without_stress
from derigraph.model.network import SourceLexeme


def export_ids(lexemes: Sequence[SourceLexeme]) -> list[str]:
    """For each word, a number if it could be taken for another or for no word; else nothing."""
    namesakes: dict[str, list[int]] = {}
    for at, lexeme in enumerate(lexemes):
        namesakes.setdefault(without_stress(lexeme.lemma), []).append(at)
    ids = [""] * len(lexemes)
    for lemma, group in namesakes.items():
        is_odd = is_ditto(lemma) or may_be_a_list(lemma)
        if len(group) > 1 or is_odd or may_mean_no_base(lemma):
            words = [Mention.of(lexemes[at]) for at in group]
            is_bare = may_mean_no_base(lemma) and not all(word.pos for word in words)
            if is_bare or is_odd or any(fits(*pair) for pair in combinations(words, 2)):
                for number, at in enumerate(group, 1):
                    ids[at] = str(number)
    return ids
