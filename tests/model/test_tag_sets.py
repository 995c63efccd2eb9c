import pytest

from derigraph import DerigraphError
from derigraph.model.tag_sets import read_tags


def likeliest(column, flag=None):
    meanings = read_tags(column.split(), flag)
    return " ".join(meanings.get(tag, "?")[0] for tag in column.split())


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("N A V D", "NOUN ADJ VERB ADV"),
        ("n a v d", "NOUN ADJ VERB ADV"),
        ("N V D", "NOUN VERB ADV"),
        ("n v j r a d i x", "NOUN VERB ADJ ADV DET DET ADP X"),
        ("N V J R D", "NOUN VERB ADJ ADV DET"),
        ("n v a s r", "NOUN VERB ADJ ADJ ADV"),
        ("s v a adv", "NOUN VERB ADJ ADV"),
        ("N A V D J R", "NOUN ADJ VERB ADV CCONJ ADP"),
        ("N A V R S", "NOUN ADJ VERB ADV ADP"),
        ("NNS VBZ JJR RBS NNP IN", "NOUN VERB ADJ ADV PROPN ADP"),
        ("NN NE VVFIN ADJD APPR $,", "NOUN PROPN VERB ADJ ADP PUNCT"),
        ("NOM VER ADJ ADJ:num PRO:per PRE", "NOUN VERB ADJ NUM PRON ADP"),
        ("Substantiv werkwoord číslovka предлог advérbio", "NOUN VERB NUM ADP ADV"),
        ("n v d", "NOUN VERB ?"),
        ("N V R", "NOUN VERB ?"),
        ("NOUN zz", "NOUN ?"),
    ],
)
def test_a_column_is_read_as_a_whole(column, expected):
    assert likeliest(column) == expected


def test_a_flag_names_a_tag_set_or_single_tags():
    assert likeliest("n v d zz", "coca, zz=adjective") == "NOUN VERB DET ADJ"
    assert likeliest("n v d", "d=ADV") == "NOUN VERB ADV"
    for flag in ("brown", "zz=thing"):
        with pytest.raises(DerigraphError, match="name a tag set"):
            read_tags([], flag)
