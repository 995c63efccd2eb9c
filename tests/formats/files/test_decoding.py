"""An encoding is stated or UTF-8, for every kind of file."""

import pytest

from derigraph import InputError
from derigraph.formats import read_each, read_table, read_words
from derigraph.formats.fetch.catalogue import read_catalogue
from derigraph.induce import load_rules, read_inventory
from support.resources import SAMPLES, content, outline, saved

TABLE = "base,derived\nread,reader\nřeč,řečník\n"
READ = "read>reader; řeč>řečník"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_byte_order_mark_settles_it_whatever_the_flag_says(encoding, tmp_path):
    path = saved(tmp_path, TABLE.encode(encoding))
    assert outline(content(path)) == outline(content(path, encoding="cp1250")) == READ


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "line"), [("cp1250", 3), ("iso-8859-2", 3), ("utf-16-le", 1), ("utf-16-be", 1)]
)
def test_another_encoding_stops_at_its_line_until_it_is_named(encoding, line, line_end, tmp_path):
    path = saved(tmp_path, TABLE.replace("\n", line_end).encode(encoding))
    with pytest.raises(InputError, match=f":{line}: this line is not text in utf-8\n.*--encoding"):
        content(path)
    assert outline(content(path, encoding=encoding)) == READ


def test_a_bad_byte_is_found_far_into_a_file(tmp_path):
    rows = "".join(f"ř{n},řa{n}\n" for n in range(9000))
    with pytest.raises(InputError, match=":9004: this line is not text in utf-8"):
        content(saved(tmp_path, (TABLE + rows).encode() + b"cafe,caf\xe9"))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
@pytest.mark.parametrize(
    "reader", [read_words, read_table, read_inventory, load_rules, read_catalogue]
)
def test_every_kind_of_file_gives_the_same_error(reader, encoding, tmp_path):
    with pytest.raises(InputError, match=r":1: this line is not text in utf-8\nSave.*--encoding"):
        reader(saved(tmp_path, "-ität\n".encode(encoding)))


def test_xml_is_read_as_it_declares(tmp_path):
    couple = "<verb><lemma>sécher</lemma></verb><noun><lemma>séchage</lemma></noun>"
    text = f'<?xml version="1.0" encoding="ISO-8859-1"?>\n<couple>{couple}</couple>'
    declared = content(saved(tmp_path, text.encode("latin-1")))
    assert outline(declared) == "sécher/VERB>séchage/NOUN"
    assert content(saved(tmp_path, text), encoding="utf-8") == declared


@pytest.mark.parametrize("name", ["rot13", "czech"])
def test_an_unknown_encoding(name, tmp_path):
    with pytest.raises(InputError, match=f"unknown encoding '{name}'"):
        content(saved(tmp_path, TABLE), encoding=name)


def test_a_folder_loses_its_pictures_but_never_a_table(tmp_path):
    saved(tmp_path, SAMPLES["edges"].read_bytes(), "a.csv")
    saved(tmp_path, b"\x89PNG\r\n\x1a\n\0\0", "tree.png")
    with pytest.warns(match="W214 .*tree.png"):
        assert len(list(read_each(tmp_path))) == 1
    saved(tmp_path, TABLE.encode("utf-16-le"), "b.csv")
    with pytest.raises(InputError, match=r"b\.csv:1: .*\n.*--encoding"):
        list(read_each(tmp_path))
