"""The rule packs against real resources, on the half of the derived words that was held out."""

import statistics
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from math import comb

import induction_data as data
from induction_data import Pair, Word
from induction_runs import arguments, family_of, largest_family, report, run_on, share
from induction_split import PACK_HELD_OUT, tenth

from derigraph.induce import generate, induce, load_rules
from derigraph.model.network import RULE, SourceLexeme

IsScored = Callable[[Word], bool]
Row = list[str | int]

PAIRS = {
    "de": ("de", "DErivBase pairs", data.derivbase_german),
    "deu": ("de", "MorphyNet deu", lambda: data.morphynet("deu")),
    "hr": ("hr", "MorphyNet hbs, Latin", data.croatian),
    "adverbs": ("ru", "Wiktionary adverbs", data.russian_adverbs),
    "ru": ("ru", "DerivBase.Ru", data.derivbase_russian),
}


LEVELS = {"de": (1, 2, 3), "hr": (1, 2, 3), "ru": (1, 3)}


def against_pairs(name: str, is_scored: IsScored) -> Iterator[Row]:
    pack, title, read = PAIRS[name]
    gold = read()
    words = data.russian_lemmas() if name == "ru" else data.words_of(gold)
    wanted, family = {pair for pair in gold if is_scored(pair[1])}, family_of(gold)
    for level in LEVELS.get(name, (1,)):
        found = run_on(words, "induce", "--rules", pack, "--min-level", str(level))
        edges = {edge for edge in found.edges if is_scored(edge[1])}
        sources = sum(len(parts) for word, parts in found.compounds.items() if is_scored(word))
        within = sum(a in family and family[a] == family.get(b) for a, b in edges)
        yield [
            pack, title, level, len(wanted), share(len(edges & wanted), len(wanted)),
            share(len(edges), len(wanted)), share(len(edges) + sources, len(wanted)),
            share(within, len(edges)), largest_family(found.edges),
        ]  # fmt: skip


def levels(name: str, is_scored: IsScored) -> Iterator[Row]:
    """The edges whose best rule has each level, and their share within a gold family."""
    pack, title, read = PAIRS[name]
    gold = read()
    words = data.russian_lemmas() if name == "ru" else data.words_of(gold)
    rules, family = load_rules(pack), family_of(gold)
    level_of = {rule.id: rule.level for rule in rules.rules}
    within: dict[int, list[bool]] = {3: [], 2: [], 1: []}
    for base, derived, known in induce([SourceLexeme(*word) for word in words], rules).relations:
        first, second = words[base], words[derived]
        if is_scored(second):
            level = max(level_of[rule] for rule in known[RULE])
            within[level].append(first in family and family[first] == family.get(second))
    for level, edges in within.items():
        yield [pack, title, level, len(edges), share(sum(edges), len(edges))]


def generated_adverbs(is_scored: IsScored) -> Row:
    """The paper's measure: no word list, and so the base is tried as every part of speech."""
    rules, pairs = load_rules("ru"), [pair for pair in data.russian_adverbs() if is_scored(pair[1])]
    found, adverbs, forms = 0, [], []
    for (base, _), (adverb, _) in pairs:
        made = list(generate(SourceLexeme(base), rules))
        own = {form for rule, form in made if "ADV" in rule.derived.tags}
        found += adverb.lower().replace("ё", "е") in own
        adverbs.append(len(own))
        forms.append(len({form for _, form in made}))
    medians = (round(statistics.median(counts)) for counts in (adverbs, forms))
    return [len(pairs), share(found, len(pairs)), *medians]


def compounds(is_scored: IsScored) -> Iterator[Row]:
    def bare(lemmas: Collection[str]) -> set[str]:
        return {lemma.strip("-") for lemma in lemmas}

    gold = data.russian_compounds()
    own = {word for one in gold for word in (one.word, *one.parts)}
    lemmas = set(data.russian_lemmas())
    for title, words in (("their own words", own), ("these and DerivBase.Ru's", own | lemmas)):
        found = run_on(words, "induce", "--rules", "ru").compounds
        scored = [one for one in gold if is_scored(one.word)]
        given = [one for one in scored if one.word in found]
        right = sum(bare(found[one.word]) == bare(one.sources) for one in given)
        yield [title, len(scored), share(right, len(scored)), share(right, len(given))]


def baselines(is_scored: IsScored) -> Iterator[Row]:
    """Pairs of scored words that share a family, since a baseline has no edges."""
    gold = data.derivbase_german()
    words, theirs = data.words_of(gold), family_of(gold)
    scored = list(filter(is_scored, words))

    def pairs_within(*families: dict[Word, int]) -> int:
        keys = (tuple(family.get(word, word) for family in families) for word in scored)
        return sum(comb(size, 2) for size in Counter(keys).values())

    runs = [("induce", "--rules", "de", "--min-level", level) for level in "123"]
    runs += [("baseline", "--lang", "de", "--method", m) for m in ("stem", "prefix", "d4", "dice")]
    for run in runs:
        found = run_on(words, *run)
        listed: list[Pair] = [(one[0], word) for one in found.families for word in one]
        ours = family_of([*found.edges, *listed])
        agreed = pairs_within(ours, theirs)
        shares = share(agreed, pairs_within(ours)), share(agreed, pairs_within(theirs))
        yield [" ".join(run[-2:]), *shares]


if __name__ == "__main__":
    given = arguments(__doc__, (*PAIRS, "levels", "compounds", "baselines"))

    def is_scored(word: Word) -> bool:
        return (tenth(word[0]) in PACK_HELD_OUT) != given.development

    header = ("pack", "data", "min level", "pairs", "recall", "edges/pairs", "with compounds")
    rows = [row for name in given.only if name in PAIRS for row in against_pairs(name, is_scored)]
    report((*header, "within family", "largest family"), rows)
    if "adverbs" in given.only:
        header_of_adverbs = ("adverbs", "generated", "adverb forms a base", "all forms a base")
        report(header_of_adverbs, [generated_adverbs(is_scored)])
    if "levels" in given.only:
        rows = [row for name in ("deu", "hr", "ru") for row in levels(name, is_scored)]
        report(("pack", "data", "level", "edges", "within family"), rows)
    if "compounds" in given.only:
        report(("word list", "compounds", "both sources found", "precision"), compounds(is_scored))
    if "baselines" in given.only:
        report(("families of German", "pair precision", "pair recall"), baselines(is_scored))
