"""Refit the shipped scorer and its held-out versions, and rewrite their two files.

Run it after adding a feature: python bench/fit_label_free.py. It takes ten minutes and 4 GB.
"""

from known_trees import DERINET, ENGLISH, LANGUAGES
from labelled import labelled, names
from measure import ROOT
from training_data import from_annotations, from_trees, trees_to_fit

from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.scoring.blend import Blend
from derigraph.harmonise.scoring.label_free import fingerprint, write_scorers
from derigraph.harmonise.training.backpropagation import fit_neural
from derigraph.harmonise.training.pretraining import TrainingSet, pretrain

HELD_OUT = (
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

    full = fit()
    held_out = [({name: fingerprints[name] for name in group}, fit(group)) for group in HELD_OUT]
    write_scorers(ROOT / "harmonise" / "scoring", CREDIT, full, held_out)


if __name__ == "__main__":
    main()
