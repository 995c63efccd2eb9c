import json

from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph.model.columns import parse_morphs
from derigraph.model.morphs import read_morphs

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


@settings(max_examples=200)
@given(st.lists(MORPHS, max_size=4))
def test_the_shortcut_for_morphs_agrees_with_the_parser(entries):
    plain = "|".join("&".join(f"{key}={value}" for key, value in e.items()) for e in entries)
    for text in (plain, json.dumps(entries, ensure_ascii=False)):
        assert read_morphs(text, "učitel") == parse_morphs(text, "učitel")
