"""A random sample that a user has begun stays a sample, and goes on in the same order."""

from pathlib import Path

from derigraph import formats
from derigraph.formats.annotations import read_annotations
from derigraph.harmonise.annotation.review import Order, Review
from derigraph.harmonise.estimation.design import find_design
from derigraph.harmonise.graph.labels import label_candidates

SAMPLE = Path(__file__).with_name("stored") / "draw-1.json"


def test_a_recorded_draw():
    network, annotations = formats.read([SAMPLE]).content, read_annotations(SAMPLE)
    queue = Review(network, SAMPLE).families(Order.RANDOM)
    assert [family.drawn for family in queue if family.annotated].count(True) == 4
    assert [family.drawn for family in queue[:4]] == [True] * 4
    design = find_design(*label_candidates(network, annotations), annotations, assume_random=False)
    assert design.sample.tolist() == [family.id for family in queue[:4]]
    assert (design.population.sum(), design.exact.sum()) == (9, 1)
