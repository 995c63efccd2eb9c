"""Learning rules from example pairs.

Every draft is run over the examples' own words, where an edge is right if it stays within a family
of the examples. The exact drafts that give the most examples for their wrong edges become plain
rules. The rest become lone rules: they may attach a word that has no edge, but join no families.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Final, NamedTuple

from derigraph.induce.families import derivations, family_numbers, is_undirected
from derigraph.induce.learning.alignment import MIN_STEM, align, learn_folds
from derigraph.induce.learning.drafts import (
    MIN_SUPPORT,
    Draft,
    Generalisation,
    TaggedEdit,
    exact_drafts,
)
from derigraph.induce.learning.writing import format_rules
from derigraph.induce.matching.pairs import find_matches
from derigraph.induce.rules.definitions import (
    Example,
    Rule,
    RuleInput,
    RuleSet,
    Use,
    WordClass,
    spell,
)
from derigraph.model.bulk import bulk_allocation
from derigraph.model.errors import DerigraphError
from derigraph.model.network import Network, SourceLexeme
from derigraph.model.pos import SHORT_TAGS

# These were set on MorphyNet's development part (bench/induction_split.py).
_SURE_MERIT: Final = 0.45
_LEAST_MERIT: Final = 0.2
_RIGHT_SHARE: Final = 0.89
"""Drafts between the two merits are taken while this share of all plain edges is right."""
_WRONG_COST: Final = 0.4
_RELATIVE_WORTH: Final = 0.1
"""What a wrong edge costs, and a right one that is no example is worth, in examples."""
_LONGEST_MINIMUM: Final = 5
_LONE_PRECISION: Final = 0.1

_EXAMPLES: Final = 2
_LETTERS: Final = SHORT_TAGS | {"NUM": "Q", "PROPN": "P"}


class LearnedRules(NamedTuple):
    """Learned rules, their file, and how many of the example pairs they were seen to give."""

    rules: RuleSet
    text: str
    pairs: int
    explained: int


class _Edge(NamedTuple):
    base: int
    derived: int
    stem: int
    """How many letters the two words share."""
    is_example: bool
    is_right: bool


class _Trial(NamedTuple):
    """A draft that takes no stem under ``shortest`` letters, and its edges among the examples."""

    draft: Draft
    shortest: int
    edges: list[_Edge]

    @property
    def support(self) -> int:
        return sum(edge.is_example for edge in self.edges)

    @property
    def precision(self) -> float:
        return sum(edge.is_right for edge in self.edges) / len(self.edges)

    @property
    def merit(self) -> float:
        """The share of good in all that it does, with one wrong edge imagined."""
        right = sum(edge.is_right for edge in self.edges)
        good = self.support + _RELATIVE_WORTH * (right - self.support)
        return good / (good + len(self.edges) - right + 1)

    def limited(self, shortest: int) -> "_Trial":
        return _Trial(self.draft, shortest, [edge for edge in self.edges if edge.stem >= shortest])


def learn_rules(examples: Network, min_support: int = 1) -> LearnedRules:
    """Rules for the relations of a network. Each gives at least ``min_support`` of them."""
    words, pairs = examples.lexemes, _pairs(examples)
    nouns = [word.lemma[:1].isupper() for word in words if word.pos == "NOUN"]
    folds = learn_folds([(words[base].lemma, words[derived].lemma) for base, derived in pairs])
    setting = RuleSet((), folds, capitals_mark_names=0 < sum(nouns) < len(nouns) / 2)
    with bulk_allocation():
        forms, tags = [spell(word.lemma, folds) for word in words], setting.tags_of(words)
        edits = align([(forms[base], forms[derived]) for base, derived in pairs])
        patterns = Counter(
            TaggedEdit(tags[base], tags[derived], edit)
            for (base, derived), edit in zip(pairs, edits, strict=True)
            if edit
        )
        general = Generalisation(patterns)
        drafts = list(dict.fromkeys((*exact_drafts(patterns), *general.drafts())))
        trials = _try_out(drafts, setting, examples, forms, set(pairs))
        chosen = [one for one in _choose(trials) if one[0].support >= min_support]
    if not chosen:
        raise DerigraphError(
            f"no rule could be learned from {len(pairs):,} pairs\n"
            "Give pairs of a base and a derived word that share letters, or lower --min-support."
        )
    rules = replace(setting, rules=tuple(_rules(chosen, words)))
    explained = {edge[:2] for trial, _ in chosen for edge in trial.edges if edge.is_example}
    comment = (
        f"Learned from {len(pairs):,} pairs. A rule's support is how many of them it gives, and\n"
        "its precision is the share of its edges among their words that stay within one family."
    )
    return LearnedRules(
        rules, format_rules(rules, general.names(), comment), len(pairs), len(explained)
    )


def _pairs(examples: Network) -> list[tuple[int, int]]:
    """Where the examples give no direction, the shorter word is taken for the base."""
    words = examples.lexemes
    return [
        (one.derived, one.base)
        if is_undirected(one) and len(words[one.derived].lemma) < len(words[one.base].lemma)
        else (one.base, one.derived)
        for one in derivations(examples)
    ]


def _try_out(
    drafts: Sequence[Draft],
    setting: RuleSet,
    examples: Network,
    forms: Sequence[str],
    pairs: set[tuple[int, int]],
) -> list[_Trial]:
    family = family_numbers(examples)
    trials = [_Trial(draft, 0, []) for draft in drafts]
    rules = replace(setting, rules=tuple(map(_rule, trials)))
    for rule, (base,), derived in sorted(find_matches(examples.lexemes, rules)):
        draft, _, edges = trials[rule]
        stem = len(forms[derived]) - len(draft.prefix + draft.suffix)
        is_right = family[base] == family[derived]
        edges.append(_Edge(base, derived, stem, (base, derived) in pairs, is_right))
    return [trial for trial in trials if trial.support]


def _choose(trials: Sequence[_Trial]) -> Iterator[tuple[_Trial, Use]]:
    plain = _plain([_best_limited(trial) for trial in trials if not trial.draft.is_general])
    yield from ((trial, Use.ALWAYS) for trial in plain)
    given = {trial.draft: trial.support for trial in plain}
    for trial in trials:
        if trial.draft.is_general:
            trial = trial.limited(MIN_STEM + 1)
            if trial.support >= MIN_SUPPORT and trial.precision >= _LONE_PRECISION:
                yield trial, Use.LONE
        elif trial.support > given.get(trial.draft, 0):
            yield trial, Use.LONE


def _best_limited(trial: _Trial) -> _Trial:
    """Short stems match by chance, so each rule gets the least length that serves it best."""

    def worth(limited: _Trial) -> float:
        return limited.support - _WRONG_COST * sum(not edge.is_right for edge in limited.edges)

    return max(map(trial.limited, range(MIN_STEM, _LONGEST_MINIMUM + 1)), key=worth)


def _plain(trials: Iterable[_Trial]) -> list[_Trial]:
    taken: list[_Trial] = []
    seen: set[tuple[int, int]] = set()
    right = 0
    for trial in sorted(trials, key=lambda trial: -trial.merit):
        new = [edge for edge in trial.edges if (edge.base, edge.derived) not in seen]
        more_right = right + sum(edge.is_right for edge in new)
        affordable = more_right >= _RIGHT_SHARE * (len(seen) + len(new))
        if trial.merit >= _SURE_MERIT or (trial.merit >= _LEAST_MERIT and affordable):
            taken.append(trial)
            seen.update((edge.base, edge.derived) for edge in new)
            right = more_right
    return taken


def _rule(trial: _Trial) -> Rule:
    draft = trial.draft
    tags = (draft.base_tag, draft.derived_tag)
    base, derived = (WordClass((tag,) if tag else ()) for tag in tags)
    return Rule("", (RuleInput(base, draft.step(trial.shortest)),), derived)


def _rules(chosen: Iterable[tuple[_Trial, Use]], words: Sequence[SourceLexeme]) -> Iterator[Rule]:
    names: Counter[str] = Counter()
    for trial, use in sorted(chosen, key=lambda one: (one[1] is Use.LONE, -one[0].support)):
        names[name := _name(trial.draft)] += 1
        shown = [edge for edge in trial.edges if edge.is_example][:_EXAMPLES]
        yield replace(
            _rule(trial),
            id=name if names[name] == 1 else f"{name}.{names[name]}",
            level=1 if use is Use.LONE else _level(trial),
            use=use,
            support=trial.support,
            precision=round(trial.precision, 2),
            examples=tuple(Example((words[e.base].lemma,), words[e.derived].lemma) for e in shown),
        )


def _level(trial: _Trial) -> int:
    if trial.support >= 5 and trial.precision >= 0.9:
        return 3
    return 2 if trial.support >= 2 and trial.precision >= 0.7 else 1


def _name(draft: Draft) -> str:
    """As in the packs: AN.ness, VV.re-, NV.be-en; and NV.0 where nothing is added."""
    affixes = f"{draft.prefix}-{draft.suffix}" if draft.prefix else draft.suffix or "0"
    tags = "".join(_LETTERS.get(tag, "X") for tag in (draft.base_tag, draft.derived_tag))
    return tags + "." + re.sub(r'[\s:;,|&=#."]', "_", affixes)
