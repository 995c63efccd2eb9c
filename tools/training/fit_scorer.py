"""Refit the shipped scorer and its held-out versions, and rewrite their two files.

Run it after adding a feature: python tools/training/fit_scorer.py.
It takes ten minutes and 4 GB.
"""

import json
from collections.abc import Iterable

from backpropagation import fit_neural
from known_trees import DERINET, ENGLISH, LANGUAGES
from pretraining import TrainingSet, pretrain
from real_data import ROOT, labelled, names
from scorer_data import from_annotations, from_trees, trees_to_fit

from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.encoding import encode
from derigraph.harmonise.scoring.label_free import FULL, HELD_OUT, checksums

_FINGERPRINT_SIZE = 64
GROUPS = (
    ("deu", "de-DErivBase", "gd-EtymWordNet", "spa"),
    ("fin", "fi-FinnWordNet", "et-EstWordNet", "sl-Sloleks"),
    ("ita", "it-DerIvaTario", "hbs"),
    ("ces", "ca-EtymWordNet", "en-MorphoSemantic", ENGLISH),
    ("fra", "pt-NomLexPT", DERINET, "ru-EtymWordNet"),
)
"""Each group is left out of one version. All the data of a language is in one group."""

CREDIT = (
    "Fitted on MorphyNet (Batsuren, Bella, Giunchiglia; CC BY-SA 3.0), DeriNet.RU 0.5 (Kyjánek, "
    "Lyashevskaya, Nedoluzhko, Vodolazsky, Žabokrtský; CC BY-NC-SA 4.0), the English verb and noun "
    "pairs of Stoyanova, Leseva, Barbu Mititelu and Iordăchioaia (CC BY 4.0), and the "
    "annotations of Kyjánek and the Universal Derivations authors (CC BY-SA and CC BY-NC-SA)."
)


def fingerprint(pairs: Iterable[tuple[str, str]]) -> list[int]:
    """A few checksums by which to recognise a resource with these (base, derived) lemmas."""
    return sorted(checksums(pairs))[:_FINGERPRINT_SIZE]


def write_scorer(name: str, document: object) -> None:
    text = json.dumps(document, ensure_ascii=False, indent=0) + "\n"
    (ROOT / "harmonise" / "scoring" / name).write_text(text, encoding="utf-8", newline="\n")


def main() -> None:
    annotated = {name: label_candidates(*labelled(name)) for name in names()}
    linear = {name: TrainingSet(*resource) for name, resource in annotated.items()}
    neural = {name: list(from_annotations(name)) for name in annotated}
    fingerprints = {}
    for name, (candidates, labels) in annotated.items():
        lemmas = [lexeme.lemma for lexeme in candidates.network.lexemes]
        pairs = zip(candidates.base[labels.known], candidates.derived[labels.known], strict=True)
        fingerprints[name] = fingerprint((lemmas[base], lemmas[word]) for base, word in pairs)
    for name in (*LANGUAGES, DERINET, ENGLISH):
        neural[name] = list(from_trees(name))
        fingerprints[name] = fingerprint(
            (words[base].lemma, words[word].lemma)
            for words, edges in trees_to_fit(name)
            for base, word in edges
        )

    def fit(without: tuple[str, ...] = ()) -> Blend:
        print("fitting without", ", ".join(without) or "leaving anything out", flush=True)
        samples = [sample for name in neural if name not in without for sample in neural[name]]
        training_sets = [linear[name] for name in linear if name not in without]
        return Blend(fit_neural(samples), pretrain(training_sets))

    full = {"credit": CREDIT, **encode(fit())}
    versions = [
        {"without": {name: fingerprints[name] for name in group}, **encode(fit(group))}
        for group in GROUPS
    ]
    write_scorer(FULL, full)
    write_scorer(HELD_OUT, versions)


if __name__ == "__main__":
    main()
