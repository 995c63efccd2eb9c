import pytest

from derigraph import DerigraphWarning, Metadata
from derigraph.loader.tables import facts
from derigraph.loader.tables.tabulation import tabulate
from support.stores import forest


def test_a_feature_may_have_several_values():
    assert list(facts.feats("Gender=Fem,Masc")) == [("Gender", "Fem"), ("Gender", "Masc")]


def test_json_becomes_paths():
    column = '{"a": {"b": 1.5, "c": [true, null, {"d": "x"}]}, "e": null}'
    assert list(facts.misc(column)) == [("a/b", "1.5"), ("a/c", "true"), ("a/c/d", "x")]


def test_text_is_composed_and_tags_are_universal_while_the_source_stays():
    tables = tabulate(forest('c\u030c N | misc={"k": "\\ud800"}'), Metadata("x"))
    (lexeme,), (row,) = tables.lexemes.to_pylist(), tables.source.to_pylist()
    assert (lexeme["lemma"], lexeme["pos"], lexeme["misc"]) == ("č", "NOUN", ["k=?"])
    assert (row["lemma"], row["pos"]) == ("c\u030c", "N")


def test_a_link_to_nothing_is_reported():
    with pytest.warns(DerigraphWarning, match="'7.7' from 'a'"):
        tables = tabulate(forest('a | misc={"other_parents": "7.7"}'), Metadata("x"))
    assert tables.info.edges["secondary"] == 0
