"""Inferred affixes against MorphyNet's, with its affix column taken away.

    python bench/affix_agreement.py          the shipped model, which was fitted to all these
    python bench/affix_agreement.py unseen   each language by a model fitted without it (minutes)
    python bench/affix_agreement.py speed    CPU time on DeriNet.RU, and on a tenth of it

A word is scored if it has one base and its spelling shows the named affix. "Substring" is the
baseline that takes what lies on either side of the longest common substring.
"""

import sys
import time
from collections import Counter
from collections.abc import Sequence

import pyarrow as pa
from measure import DATA, ROOT

from derigraph.enrich.affixes.analysis import DerivedWords, Vocabulary
from derigraph.enrich.affixes.inference import AffixEvidence, infer_affixes
from derigraph.enrich.affixes.ranking import SuffixModel
from derigraph.formats import read
from derigraph.induce import analyse_affixes
from derigraph.model.arrow.categorical import Categorical
from derigraph.model.forest import NO_PARENT, Forest
from derigraph.model.spelling import longest_common_substring

sys.path.append(str(ROOT / "tools" / "training"))
from fit_suffix_model import fit, training_examples
from suffix_data import DESIGN, HELD_OUT, Derivation, english, morphynet


def by_substring(base: str, word: str) -> dict[str, str]:
    start, _, size = longest_common_substring(word, base)
    return {"prefix": word[:start], "suffix": word[start + size :]}


def report(language: str, derivations: Sequence[Derivation], model: SuffixModel | None) -> None:
    words = DerivedWords.of([(each.base, each.word) for each in derivations])
    lemmas = pa.concat_arrays([words.bases, words.words])
    vocabulary = Vocabulary(lemmas, Categorical.repeat("", len(lemmas)))
    analyses = infer_affixes(words, AffixEvidence(vocabulary), model).tolist()
    for side in ("suffix", "prefix"):
        scored = [
            (each.affix, getattr(analysis, side), by_substring(each.base, each.word)[side])
            for each, analysis in zip(derivations, analyses, strict=True)
            if each.side == side and each.is_scored
        ]
        right = sum(named == inferred for named, inferred, _ in scored) / len(scored)
        baseline = sum(named == cut for named, _, cut in scored) / len(scored)
        errors = Counter(f"{named}→{found}" for named, found, _ in scored if named != found)
        commonest = ", ".join(f"{error} {n}" for error, n in errors.most_common(4))
        print(f"{language} {side} {len(scored):>7,} {baseline:>9.1%} {right:>8.1%}  {commonest}")


def agreement(unseen: bool) -> None:
    languages = {name: morphynet(name) for name in DESIGN + HELD_OUT}
    examples = {}
    if unseen:
        examples = {name: training_examples(languages[name]) for name in DESIGN}
        examples["eng"] = training_examples(english())
    print("             words substring inferred  commonest differences")
    for group in (HELD_OUT, *([name] for name in DESIGN)):
        model = fit(own for name, own in examples.items() if name not in group) if unseen else None
        for name in group:
            report(name, languages[name], model)


def speed() -> None:
    whole = read([DATA / "derinet-ru/DeriNetRU-0.5.zip"]).content
    assert isinstance(whole, Forest)
    tenth = whole.parents.index(NO_PARENT, len(whole) // 10)
    for forest in (Forest.from_rows(whole.rows[:tenth]), whole):
        lemmas = [row.lemma.lower() for row in forest.rows]
        pairs = [(lemmas[up], lemmas[at]) for at, up in enumerate(forest.parents) if up >= 0]
        start = time.process_time()
        for pair in pairs:
            by_substring(*pair)
        middle = time.process_time()
        analyse_affixes(forest)
        seconds = time.process_time() - middle
        print(f"{len(pairs):,} edges: {seconds:.2f} s; substring: {middle - start:.2f} s")


if __name__ == "__main__":
    if "speed" in sys.argv:
        speed()
    else:
        agreement("unseen" in sys.argv)
