"""From a list of words to a network: by given rules, or by the changes that recur in the list."""

from collections.abc import Sequence
from typing import Final

from derigraph.induce.learning.alignment import Edit, align
from derigraph.induce.matching.engine import apply_rules
from derigraph.induce.rules.definitions import RuleSet, spell
from derigraph.model.network import RULE, Network, Relation, SourceLexeme

_SHOWN: Final = 8


def induce(words: Sequence[SourceLexeme], rules: RuleSet | None = None) -> Network:
    """A network of all the words, with an edge from each base that is found.

    Edges have ``Origin=rule``. With ``rules``, ``Rule`` names all that give one, and ``Precision``
    is the highest of theirs, if any was measured. Without, the edges form trees: ``Rule`` is the
    change, such as ``Xen>Xung``, and ``Score`` is the probability that the edge is right.
    ``learn_rules`` makes a rule file of them.

    >>> from derigraph.induce import load_rules, read_word_list
    >>> (edge,) = induce(read_word_list("german.csv"), load_rules("de")).relations
    >>> edge.attributes["Rule"]
    ('AN.heit',)
    """
    if rules is not None:
        return apply_rules(words, rules)
    from derigraph.harmonise.linking import link_words

    links = link_words(words)
    edits = align(
        [(spell(words[one.base].lemma), spell(words[one.derived].lemma)) for one in links]
    )
    relations = [
        link._replace(attributes={RULE: (_change(edit),), **link.attributes}) if edit else link
        for link, edit in zip(links, edits, strict=True)
    ]
    return Network(list(words), relations)


def describe_changes(network: Network) -> str:
    """The commonest changes that were found without rules, each with an example."""
    by_change: dict[str, list[Relation]] = {}
    for edge in network.relations:
        by_change.setdefault(";".join(edge.attributes.get(RULE, ("other",))), []).append(edge)
    lines = ["The edges are guesses, each with a score. The commonest changes:"]
    for change, edges in sorted(by_change.items(), key=lambda item: -len(item[1]))[:_SHOWN]:
        base, word = (network.lexemes[at].lemma for at in edges[len(edges) // 2][:2])
        lines.append(f"  {change}: {len(edges):,}, as in {base} → {word}")
    return "\n".join(lines)


def _change(edit: Edit) -> str:
    """X stands for the stem. A change within it follows in brackets, as in ``X>Xen(a>ä)``."""
    inner = edit.alternation
    within = f"({inner.old or 0}>{inner.new or 0})" if inner else ""
    return f"{edit.start}X{edit.ending}>{edit.prefix}X{edit.suffix}{within}"
