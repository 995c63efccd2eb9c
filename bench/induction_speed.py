"""The Russian pack over DerivBase.Ru's lemmas: time and memory as the list grows.

The peer is the papers' algorithm, which makes every form of every word and looks it up. It is timed
on a sample of the bases, and must agree with the engine on them.
"""

import random
import tempfile
from pathlib import Path

import induction_data as data
from induction_data import Word
from induction_runs import read_induced, report, write_table
from measure import DERIGRAPH, run_process, timed

from derigraph.induce import load_rules
from derigraph.induce.rules.definitions import RuleSet, Use, spell
from derigraph.induce.rules.generation import generate
from derigraph.model.network import SourceLexeme

SAMPLE = 1000


def by_generation(
    bases: list[Word], words: list[Word], rules: RuleSet
) -> dict[Use, set[data.Pair]]:
    tags = dict(zip(words, rules.tags_of([SourceLexeme(*word) for word in words]), strict=True))
    spellings: dict[str, list[Word]] = {}
    for word in words:
        spellings.setdefault(spell(word[0], rules.folds), []).append(word)
    found: dict[Use, set[data.Pair]] = {use: set() for use in Use}
    for base in bases:
        for rule, form in generate(SourceLexeme(base[0], tags[base]), rules):
            for word in spellings.get(form, ()):
                if word != base and rule.derived.admits_tag(tags[word]):
                    found[rule.use].add((base, word))
    return found


def main() -> None:
    words, rules = data.russian_lemmas(), load_rules("ru")
    random.Random(0).shuffle(words)
    rows: list[list[str | int]] = []
    with tempfile.TemporaryDirectory() as folder:
        edges = Path(folder, "edges.tsv")
        for size in (len(words) // 4, len(words) // 2, len(words)):
            listed = write_table(Path(folder, "words.tsv"), ("lemma", "pos"), sorted(words[:size]))
            run = run_process([DERIGRAPH, "induce", listed, "--rules", "ru", "-o", edges])
            found = read_induced(edges, words[:size]).edges
            each = round(1e6 * run.seconds / size)
            rows.append([size, len(found), round(run.seconds), each, round(run.megabytes)])
    report(("words", "edges", "seconds", "microseconds a word", "megabytes"), rows)

    bases = words[:SAMPLE]
    setup, _ = timed(lambda: by_generation([], words, rules))
    seconds, expected = timed(lambda: by_generation(bases, words, rules))
    sampled = set(bases)
    ours = {edge for edge in found if edge[0] in sampled}
    if not expected[Use.ALWAYS] <= ours <= set().union(*expected.values()):
        raise SystemExit("the engine and the papers' algorithm disagree")
    whole = (seconds - setup) * len(words) / SAMPLE
    print(
        f"Generating every form, from {SAMPLE} bases and without compounds: {whole:.0f} s for all,"
    )
    print(f"or {whole / run.seconds:.0f} times as long.")


if __name__ == "__main__":
    main()
