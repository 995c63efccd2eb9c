"""learn-rules on MorphyNet: learn from four fifths of the pairs, and find the other fifth.

The peer is plain affix replacement, written out here: each pair gives a rule that swaps what stands
before and after the longest common substring, for the pair's parts of speech.
"""

import tempfile
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from pathlib import Path

import induction_data as data
from induction_data import Pair, Word
from induction_runs import (
    arguments,
    derigraph,
    family_of,
    largest_family,
    report,
    run_on,
    share,
    write_table,
)
from induction_split import LEARNER_DEVELOPMENT, LEARNER_HELD_OUT, UNSEEN_LANGUAGES, tenth

HEADER = (
    "language", "method", "pairs to find", "recall", "edges", "within family",
    "new edges", "new within family", "largest family",
)  # fmt: skip


def learned(examples: Collection[Pair], words: Collection[Word]) -> set[Pair]:
    with tempfile.TemporaryDirectory() as folder:
        header, rules = ("base", "base_pos", "derived", "derived_pos"), Path(folder, "x.rules")
        pairs = write_table(Path(folder, "pairs.tsv"), header, ((*a, *b) for a, b in examples))
        derigraph("learn-rules", pairs, "-o", rules)
        return run_on(words, "induce", "--rules", rules).edges


def plain_affixes(examples: Collection[Pair], words: Collection[Word]) -> set[Pair]:
    rules: dict[tuple[str, str, str], set[tuple[str, str, str]]] = {}
    for (base, base_pos), (derived, pos) in examples:
        a, b = base.lower(), derived.lower()
        i, j, size = SequenceMatcher(None, a, b, autojunk=False).find_longest_match()
        if size > 1:
            rules.setdefault((a[:i], a[i + size :], base_pos), set()).add(
                (b[:j], b[j + size :], pos)
            )
    spellings: dict[Word, list[Word]] = {}
    for word in words:
        spellings.setdefault((word[0].lower(), word[1]), []).append(word)
    starts = {start for start, _, _ in rules}

    def derived_from(form: str, tag: str) -> Iterator[Word]:
        for i in (i for i in range(len(form)) if form[:i] in starts):
            for j in range(i + 2, len(form) + 1):
                for prefix, suffix, pos in rules.get((form[:i], form[j:], tag), ()):
                    yield from spellings.get((prefix + form[i:j] + suffix, pos), ())

    return {(a, b) for a in words for b in derived_from(a[0].lower(), a[1]) if a != b}


def rows(language: str, development: bool) -> Iterator[list[str | int]]:
    def is_scored(pair: Pair) -> bool:
        return not development or tenth(pair[1][0]) not in LEARNER_HELD_OUT

    part = LEARNER_DEVELOPMENT if development else LEARNER_HELD_OUT
    gold = list(filter(is_scored, data.morphynet(language)))
    wanted = {pair for pair in gold if tenth(pair[1][0]) in part}
    examples = [pair for pair in gold if pair not in wanted]
    family = family_of(gold)
    for method in (learned, plain_affixes):
        edges = set(filter(is_scored, method(examples, data.words_of(gold))))
        row: list[str | int] = [language, method.__name__.replace("_", " "), len(wanted)]
        row.append(share(len(edges & wanted), len(wanted)))
        for some in (edges, edges.difference(examples)):
            row += [len(some), share(sum(family[a] == family[b] for a, b in some), len(some))]
        yield [*row, largest_family(edges)]


if __name__ == "__main__":
    given = arguments(__doc__, ("ces", "deu", "fin", "hbs", "spa", *UNSEEN_LANGUAGES))
    languages = [one for one in given.only if not (given.development and one in UNSEEN_LANGUAGES)]
    report(HEADER, [row for one in languages for row in rows(one, given.development)])
