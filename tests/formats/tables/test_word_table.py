"""Any table of words, as plain rows."""

import pytest

from derigraph.formats import ReadOptions, read_table
from derigraph.model.errors import InputError
from derigraph.model.identity import Mention
from support.resources import saved, workbook


def test_rows_keep_their_order_lines_and_values(tmp_path):
    text = "Norms\n\nWord;PoS;AoA;Freq;note\nsing;V;4,125;1 200;x\nNA;N;NA;3;\nsing;V;-3,5;;\n"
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


def counted(path, **options):
    table = read_table(path, ReadOptions(**options))
    counts = table.numbers(table.values["frequency"])
    return dict(zip((row.word.lemma for row in table.rows), counts, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "sing\t12\nhum\t5\n",
        "  12 sing\n   5 hum\n",
        "101\tsing\t12\n107\thum\t5\n",
        "12\t1\tsing\n5\t2\thum\n",
        "Corpus: demo\nTokens: 1,000\nsing\t12\nhum\t5\n",
        "1,sing,12\n2,hum,5\n",
        "sing\tVB\t12\nhum\tVBZ\t5\n",
        "Stimulus,Count\nsing,12\nhum,5\n",
        '"corpus","demo"\n"subcorpus","-"\n"Item","Frequency"\n"sing",12\n"hum",5\n',
        "Korpus;Zeitung\nStand;Mai\nEintrag;Anzahl;Frequenz\nsing;1;12\nhum;1;5\n",
        "word,count\nsing,12\nhum,5\nTotal,17\n",
    ],
)
def test_a_frequency_list_is_read_in_any_layout(text, tmp_path):
    assert counted(saved(tmp_path, text)) == {"sing": 12, "hum": 5}


@pytest.mark.parametrize("delimiter", ["\t", " ", ";"])
@pytest.mark.parametrize("header", [[], [("word", "frequency")]])
def test_every_token_of_a_frequency_list_is_kept(delimiter, header, tmp_path):
    tokens = ["word", '"', "sum", "?", "-", "null", "NA", "#", "007", "none", "FALSE", "total"]
    counts = {token: 100 - at for at, token in enumerate(tokens)}
    text = "".join(f"{token}{delimiter}{count}\n" for token, count in (*header, *counts.items()))
    assert counted(saved(tmp_path, text)) == counts


def test_a_running_number_is_no_frequency(tmp_path):
    assert read_table(saved(tmp_path, "1\tsing\n2\thum\n3\tgo\n")).values == {}


def test_wide_digits_are_numbers_like_any_other(tmp_path):
    table = read_table(saved(tmp_path, "word,aoa\nsing,４．５２３\nhum,５．５\n"))
    assert table.numbers(1) == [4.523, 5.5]


def test_tags_are_not_taken_for_the_words_that_a_table_lacks(tmp_path):
    with pytest.raises(InputError, match="lacks a column of words"):
        read_table(saved(tmp_path, "pos,frequency\nVERB,3\n"))


def test_codes_keep_their_spelling(tmp_path):
    table = read_table(saved(tmp_path, "word,code\nspy,007\nsing,12\n"))
    assert (table.numbers(1), [row.cells[1] for row in table.rows]) == (None, ["007", "12"])


def test_a_tag_keeps_its_spelling(tmp_path):
    table = read_table(saved(tmp_path, "word,pos\nmuch,d\ncalm,j\n"))
    assert [row.tag for row in table.rows] == ["d", "j"]
    [row] = read_table(saved(tmp_path, "base,derived\nsing_v,singer_NN\n")).rows
    assert (row.base_tag, row.tag) == ("v", "NN")


def test_a_workbook_knows_its_numbers_from_its_text(tmp_path):
    rows = [["word", "aoa", "freq"], ["sing", 4.523, "1.234"]]
    path = workbook(tmp_path / "a.xlsx", {"norms": rows})
    assert read_table(path).numbers(1) == [4.523]
    with pytest.raises(InputError, match="--decimal"):
        counted(path)
    assert counted(path, decimal="comma") == {"sing": 1234}


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("base,derivative 1,derivative 2\nsing,singer,song\nhum,,", "sing>singer sing>song"),
        ("level 1,level 2,level 3\nbake,baker,bakery", "bake>baker baker>bakery"),
        ('base,derivatives\nsing,"singer, song",singable', "sing>singer sing>song sing>singable"),
        ("derived,base,base 2\nrainbow,rain,bow", "rain>rainbow bow>rainbow"),
        ("id,word,parent_id\n1,sing,\n2,singer,1", ">sing sing>singer"),
        ("base,derived\nNil,nilotisch\n,Lehrer\nNA,hum", "Nil>nilotisch >Lehrer >hum"),
        ("verb,noun,direction\noil,oiler,N>V", "oiler>oil"),
    ],
)
def test_every_pair_of_a_table_has_a_row(text, pairs, tmp_path):
    table = read_table(saved(tmp_path, text))
    found = [f"{row.base.lemma if row.base else ''}>{row.word.lemma}" for row in table.rows]
    assert (found, table.has_bases) == (pairs.split(), True)


def test_pairs_with_no_direction_are_no_bases(tmp_path):
    assert not read_table(saved(tmp_path, "verb,noun\nrun,run\n")).has_bases


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("word,base,base 2,freq\nrainbow,rain,bow,7", [7, None]),
        ("base,derivative 1,freq 1,derivative 2,freq 2\nsing,singer,7,song,9", [7, 9]),
    ],
)
def test_each_word_gets_its_own_frequency_once(text, counts, tmp_path):
    table = read_table(saved(tmp_path, text))
    assert table.numbers(table.values["frequency"]) == counts


@pytest.mark.parametrize("text", ["", "lemma,pos\n", "# a note\n"])
def test_a_file_with_no_words_is_refused(text, tmp_path):
    with pytest.raises(InputError, match="found no words"):
        read_table(saved(tmp_path, text))
