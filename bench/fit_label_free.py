"""Refit the label-free scorer on the labelled resources, and rewrite its two tables.

Run it after any change to harmonise/cues.py: python bench/fit_label_free.py
"""

from measure import DATA, ROOT

from derigraph.formats.annotations import read_annotation_network, read_annotations
from derigraph.harmonise.label_free import write_tables
from derigraph.harmonise.labels import label_candidates
from derigraph.harmonise.pretraining import Curriculum, pretrain


def main() -> None:
    resources = {
        path.stem: label_candidates(read_annotation_network(path), read_annotations(path))
        for path in sorted((DATA / "annotations").glob("*.json"))
    }
    if len(resources) < 2:
        raise SystemExit(f"{DATA / 'annotations'} must hold several annotation files")
    curricula = {name: Curriculum(*resource) for name, resource in resources.items()}
    left_out = {
        name: (*resource, pretrain([curricula[other] for other in resources if other != name]))
        for name, resource in resources.items()
    }
    write_tables(ROOT / "harmonise", pretrain(list(curricula.values())), left_out)
    print(f"fitted on {', '.join(resources)}")


if __name__ == "__main__":
    main()
