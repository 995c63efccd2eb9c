import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph import DerigraphWarning, Metadata
from derigraph.loader.tables import fact_columns, facts, rows
from derigraph.loader.tables.tabulation import tabulate
from derigraph.model.arrow import packed
from derigraph.model.forest import Forest, Row
from support.stores import forest


def test_a_feature_may_have_several_values():
    assert facts.feats("Gender=Fem,Masc") == ["Gender=Fem", "Gender=Masc"]


def test_json_becomes_paths():
    column = '{"a": {"b": 1.5, "c": [true, null, {"d": "x"}]}, "e": null, "f=": 1e999}'
    assert facts.misc(column) == ["a/b=1.5", "a/c=true", "a/c/d=x", "f%3D=Infinity"]


TEXTS = st.lists(st.sampled_from([": 5", '": "', "c\u030c", "\ud800", *'aж"\\,}=\n'])).map("".join)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=5,
)
ODD_JSON = (
    *("", "_", "{}", "note: 5", '{"a": 1, "a": 2}', '{"a": 01}', '{"a": 1.50, "b":-0, "c": 1E3}'),
    '{"a": 0.00001, "b": 0.10000000000000001, "c": 9.0, "d": 0.0001, "e": -0.0, "f": 12.25}',
    *('{"a": 5', '{"a":  "b"}', '{"a": 1' + "0" * 25 + "}", '{"a": 1' + "0" * 5000 + "}"),
)


@settings(max_examples=150)
@given(st.lists(st.dictionaries(TEXTS, VALUES, max_size=3), max_size=4), st.booleans())
def test_a_column_of_json_gives_what_its_cells_give_one_by_one(objects, escaped):
    texts = (json.dumps(each, ensure_ascii=escaped) for each in objects)
    cells = [*ODD_JSON, *(text.encode(errors="replace").decode() for text in texts)]
    column = packed.pack([Row(*[""] * 9, cell) for cell in cells])
    assert fact_columns.of_json(column).to_pylist() == [facts.misc(each) or None for each in cells]


def test_listed_values_and_morphs_given_by_offsets():
    outline = "a\n  učitel | relation=Process=PFX,SFX | morphs=End=2&Start=0&Type=Root"
    word = tabulate(forest(outline), Metadata("x")).lexemes.to_pylist()[1]
    assert (word["rel"], word["morphs"]) == (["Process=PFX", "Process=SFX"], ["root=uč"])


def test_a_forest_of_several_batches_is_restored(monkeypatch):
    monkeypatch.setattr(packed, "BATCH", 2)
    odd = Forest.from_rows(forest("a\n  b\nc\nd\n  e").rows, {3: "# d\n", 5: "# end\n"})
    assert rows.restore(rows.row_batches(odd), "# end\n") == odd


def test_text_is_composed_and_tags_are_universal_while_the_source_stays():
    tables = tabulate(forest('c\u030c N | misc={"k": "\\ud800"}'), Metadata("x"))
    (lexeme,), (row,) = tables.lexemes.to_pylist(), tables.forest.rows
    assert (lexeme["lemma"], lexeme["pos"], lexeme["misc"]) == ("č", "NOUN", ["k=?"])
    assert (row.lemma, row.pos) == ("c\u030c", "N")


def test_a_link_to_nothing_is_reported():
    with pytest.warns(DerigraphWarning, match="'7.7' from 'a'"):
        tables = tabulate(forest('a | misc={"other_parents": "7.7"}'), Metadata("x"))
    assert tables.info.edges["secondary"] == 0
