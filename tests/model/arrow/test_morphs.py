import json

import numpy as np
import pytest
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


def assert_read_as_one_by_one(cells):
    rows = pack([Row("", "", "učitel", "", "", cell, "", "", "", "") for cell in cells])
    found = read_segmentations(rows).of_rows(np.arange(len(cells)))
    assert list(found) == [parse_morphs(cell, "učitel") for cell in cells]


@settings(max_examples=200)
@given(st.lists(st.tuples(SYNTAXES, st.lists(MORPHS, max_size=4)), min_size=1, max_size=3))
def test_a_column_of_morphs_gives_what_its_cells_give_one_by_one(words):
    assert_read_as_one_by_one([write(entries) for write, entries in words])


@pytest.mark.parametrize(
    "cell",
    [
        *("", "_", "[]", "[null]", "[{}]", '["uč"]', "[Morph=uč", "[" * 100_000, "Morph=a&morph=b"),
        *('[{"morph": "a", "morph": "b"}]', '[{"morph": "a", "MORPH": "b"}]', '[{"morph": 5}]'),
        *('[{"morph": "a", "start": 1.0}]', '[{"morph": "a", "start": "1", "end": -1}]'),
        *('[{"morph": "a", "start": -1, "end": 12345678901}]', '[{"morph": "", "end": 2}]'),
        *('[{"morph": "a", "type": "R|%26;="}]', '[{"morph": "a", "type": "\\u0000"}]'),
        *('[{"morph": "a"}]}{"morphs": []', '[{"morph": "a"}], "morphs": []', "Morph=a|Morph=b"),
    ],
    ids=lambda cell: cell[:50],
)
@pytest.mark.parametrize("usual", ['[{"morph": "uč", "type": "R", "end": 2}]', "Morph=uč&Type=R"])
def test_an_odd_cell_among_usual_ones(usual, cell):
    assert_read_as_one_by_one([usual, cell, usual])
