"""Hunspell's dictionaries."""

import pytest

from derigraph import InputError
from support.resources import content, names, saved, warned


def test_the_count_comments_flags_and_fields_are_no_words(tmp_path):
    text = "9\n\tA licence\n# a note\nrue/S.() po:nom\nrue/F\nruer/12,7\t3\nde rue po:loc\n"
    assert names(content(saved(tmp_path, text))) == ["rue", "ruer", "de rue"]


def test_a_personal_dictionary_has_no_count(tmp_path):
    assert names(content(saved(tmp_path, "rue/S\nruer\n", "mine.dic"))) == ["rue", "ruer"]


def test_the_affix_file_names_the_encoding(tmp_path):
    path = saved(tmp_path, "1\nłąka/M\n".encode("iso-8859-2"), "pl.dic")
    with pytest.raises(InputError, match=":2: this line is not text in utf-8"):
        content(path)
    saved(tmp_path, "SET ISO8859-2\n", "pl.aff")
    assert names(content(path)) == names(content(tmp_path)) == ["łąka"]


@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ("FORBIDDENWORD d\nONLYINCOMPOUND o\n", ["S", "Sd", "o"]),
        ("FLAG long\nFORBIDDENWORD dd\nONLYINCOMPOUND oo\n", ["addb", "aadd", "oo"]),
        ("FLAG num\nFORBIDDENWORD 1\nONLYINCOMPOUND 2\n", ["12", "3,1", "2"]),
        ("AF 3\nAF S\nAF Sd\nAF o\nFORBIDDENWORD d\nONLYINCOMPOUND o\n", ["1", "2", "3"]),
    ],
)
def test_misspellings_and_pieces_of_compounds_are_left_out(settings, flags, tmp_path):
    saved(tmp_path, settings, "de.aff")
    path = saved(tmp_path, "3\nArbeit/{}\nArbait/{}\nArbeits/{}\n".format(*flags), "de.dic")
    assert names(content(path)) == ["Arbeit"]
    assert ": 2 (left out)" in warned(path)["W212"]
