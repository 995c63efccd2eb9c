import json

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph.model.arrow.morphs import read_segmentations
from derigraph.model.arrow.packed import pack
from derigraph.model.columns import parse_morphs
from derigraph.model.forest import Row

TEXTS = st.lists(st.sampled_from(['orph": "', "orph=", "%26", "c\u030c", *'ab"\\&|;=\n'])).map(
    "".join
)
MORPHS = st.fixed_dictionaries(
    {},
    optional={
        "Morph": TEXTS | st.just("um"),
        "Type": st.sampled_from(["R", "D", "I", "Root"]) | TEXTS,
        "Start": st.integers(0, 4),
        "End": st.integers(0, 6),
        "Allomorph": TEXTS,
    },
)


def as_pairs(entries):
    return "|".join("&".join(f"{key}={value}" for key, value in e.items()) for e in entries)


SYNTAXES = st.sampled_from(
    [
        as_pairs,
        lambda entries: json.dumps(entries, ensure_ascii=False),
        lambda entries: json.dumps(entries, separators=(",", ":")),
    ]
)


@settings(max_examples=200)
@given(st.lists(st.tuples(SYNTAXES, st.lists(MORPHS, max_size=4)), min_size=1, max_size=3))
def test_a_column_of_morphs_gives_what_its_cells_give_one_by_one(words):
    cells = [write(entries) for write, entries in words]
    rows = pack([Row("", "", "učitel", "", "", cell, "", "", "", "") for cell in cells])
    found = read_segmentations(rows).of_rows(np.arange(len(cells)))
    assert list(found) == [parse_morphs(cell, "učitel") for cell in cells]
