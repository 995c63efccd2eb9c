"""Any table of words, as plain rows."""

import pytest

from derigraph.formats import ReadOptions, read_table
from derigraph.model.errors import DerigraphWarning, InputError
from derigraph.model.identity import Mention
from support.resources import saved


def test_rows_keep_their_order_lines_and_values(tmp_path):
    text = "Norms\n\nWord;PoS;AoA;Freq;note\nsing;V;4,125;1.200;x\nNA;N;NA;3;\nsing;V;-3,5;;\n"
    table = read_table(saved(tmp_path, text))
    sing = Mention("sing", "VERB")
    assert [row[:2] for row in table.rows] == [(4, sing), (5, Mention("NA", "NOUN")), (6, sing)]
    assert {name: table.numbers(at) for name, at in table.values.items()} == {
        "AoA": [4.125, None, -3.5],
        "frequency": [1200, 3, None],
        "note": None,
    }


@pytest.mark.parametrize("header", ["", "lemma\n"])
def test_a_bare_list_keeps_its_repeats(header, tmp_path):
    words = ["ice cream", "sing", "null", "sing"]
    table = read_table(str(saved(tmp_path, header + "\n".join(words))))
    assert [row.word.lemma for row in table.rows] == words


@pytest.mark.parametrize(
    ("text", "flag", "values"),
    [
        ("sing\t12\nhum\t5\n", "lemma,frequency", {"frequency": 1}),
        ("  12 sing\n   5 hum\n", "frequency,lemma", {"frequency": 0}),
        ("Item,RT\nsing,512.5\nhum,498\n", "lemma=Item", {"RT": 1}),
    ],
)
def test_the_words_are_found_with_no_name_for_them(text, flag, values, tmp_path):
    path = saved(tmp_path, text)
    with pytest.warns(DerigraphWarning, match=f"--columns {flag} confirms"):
        guessed = read_table(path)
    for table in (guessed, read_table(path, ReadOptions(columns=flag))):
        assert ([row.word.lemma for row in table.rows], table.values) == (["sing", "hum"], values)


def test_one_stray_cell_in_a_column_of_numbers_is_reported(tmp_path):
    with pytest.warns(DerigraphWarning, match=":3: 'aoa' is read as text, since 'ca. 5' is no"):
        read_table(saved(tmp_path, "word,aoa\na,4\nb,ca. 5\nc,6\n"))


def test_an_empty_base_stays_empty(tmp_path):
    table = read_table(saved(tmp_path, "base,derived\nsing,singer\n,singing\nNA,hum\n"))
    assert [row.base for row in table.rows] == [Mention("sing"), None, None]


@pytest.mark.parametrize("text", ["", "lemma,pos\n", "# a note\n"])
def test_a_file_with_no_words_is_refused(text, tmp_path):
    with pytest.raises(InputError, match="found no words"):
        read_table(saved(tmp_path, text))
