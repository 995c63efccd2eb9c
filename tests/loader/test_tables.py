import json
import math
from collections.abc import Mapping

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derigraph import DerigraphWarning, Metadata
from derigraph.loader.tables import facts, rows
from derigraph.loader.tables.tabulation import tabulate
from derigraph.model.arrow import packed
from derigraph.model.columns import escape, parse_misc
from derigraph.model.forest import Forest, Row
from derigraph.model.schema import storable
from support.stores import forest


def json_facts(*cells):
    return facts.of_json(packed.pack([Row(*[""] * 9, cell) for cell in cells])).to_pylist()


def test_a_feature_may_have_several_values():
    found = facts.of_feats(pa.chunked_array([["Gender=Fem,Masc", ""]])).to_pylist()
    assert found == [["Gender=Fem", "Gender=Masc"], None]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('{"a": {"b": 1.5, "c": [true, null, {"d": "x"}]}, "e": null}', "a/b=1.5 a/c=true a/c/d=x"),
        ('{"a": [{"b": 1, "c": 2}, {"c": 3, "b": 4}]}', "a/b=1 a/c=2 a/c=3 a/b=4"),
        ('{"a": 1, "b": 2, "a": 3}', "a=3 b=2"),
        ('{"a": -123456789012345678901234567890}', "a=-123456789012345678901234567890"),
        (
            '{"a": [1.50, -0, 1E3, 0.00001, 1e-7, 1e16]}',
            "a=1.5 a=0 a=1000.0 a=1e-05 a=1e-07 a=1e+16",
        ),
        ('{"f=": [1e999, NaN, -Infinity]}', "f%3D=Infinity f%3D=NaN f%3D=-Infinity"),
        ('{"\\ud800": "c\\u030c\\udc00"}', "?=č?"),
        ("[1]", "text=[1]"),
    ],
)
def test_json_becomes_paths(cell, expected):
    assert json_facts(cell, "{}") == [expected.split(), None]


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


def one_by_one(value, path=None):
    if isinstance(value, Mapping):
        paths = (key if path is None else f"{path}/{key}" for key in value)
        return [
            fact for pair in zip(value.values(), paths, strict=True) for fact in one_by_one(*pair)
        ]
    if isinstance(value, list):
        return [fact for item in value for fact in one_by_one(item, path)]
    text = storable(value) if isinstance(value, str) else json.dumps(value)
    return [] if value is None else [f"{escape(storable(path))}={text}"]


@settings(max_examples=150)
@given(st.lists(st.dictionaries(TEXTS, VALUES, max_size=3), max_size=4), st.booleans())
def test_a_column_of_json_gives_what_its_cells_give_one_by_one(objects, escaped):
    texts = (json.dumps(each, ensure_ascii=escaped) for each in objects)
    cells = [*ODD_JSON, *(text.encode(errors="replace").decode() for text in texts)]
    assert json_facts(*cells) == [one_by_one(parse_misc(each)) or None for each in cells]


def test_floats_of_every_size_are_spelt_as_python_spells_them():
    edges = [digits * 10.0**power for power in range(-320, 308) for digits in (1, -1.2345, 9.9)]
    numbers = [*edges, *(math.nextafter(each, 0) for each in edges)]
    assert json_facts(json.dumps({"a": numbers})) == [[f"a={each!r}" for each in numbers]]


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


@pytest.mark.parametrize("half", ["\\ud800", "\\udc00"])
def test_a_lone_surrogate_in_a_morph_is_a_question_mark(half):
    words = Forest.from_rows([Row("0.0", "", "a", "", "", f'[{{"morph": "a{half}"}}]', *[""] * 4)])
    assert tabulate(words, Metadata("x")).lexemes["morphs"].to_pylist() == [["=a?"]]
