"""Refit the label-free scorer on the labelled resources, and rewrite its two tables.

Run it after any change to harmonise/cues.py: python bench/fit_label_free.py
"""

from labelled import labelled, names
from measure import ROOT

from derigraph.harmonise.graph.labels import label_candidates
from derigraph.harmonise.scoring.label_free import write_tables
from derigraph.harmonise.training.pretraining import TrainingSet, pretrain


def main() -> None:
    resources = {name: label_candidates(*labelled(name)) for name in names()}
    training_sets = {name: TrainingSet(*resource) for name, resource in resources.items()}
    left_out = {
        name: (*resource, pretrain([training_sets[other] for other in resources if other != name]))
        for name, resource in resources.items()
    }
    write_tables(ROOT / "harmonise", pretrain(list(training_sets.values())), left_out)
    print(f"fitted on {', '.join(resources)}")


if __name__ == "__main__":
    main()
