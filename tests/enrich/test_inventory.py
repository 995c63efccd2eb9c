import pytest

from derigraph import InputError
from derigraph.induce import read_inventory

EXPECTED = "in-\til-\tim-\n-able\t-ible\n-ness\n"


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "affixes.csv").write_text(text, encoding)
    return read_inventory(path)


@pytest.mark.parametrize(
    "text",
    [
        EXPECTED,
        "-able -ible\nin-, im-, il-\n\n# rare\n–ness\n",
        "-able/-ible\nin-;im;il\n'-ness\n",
        'affix,variants,meaning\n-able,-ible,can be done\nin-,"im-, il-",not\n-ness,,state\n',
        "Affixes of English\n\nAffix\tAllomorphs\n-ABLE\t-ible\nin-\tim-, il-\n-ness\tNA\n",
        "affix,variants\n-able,-ible\nin-,im-,il-\n-ness\n",
        "affix;type;variant\nable;suffix;ible\nin;Prefix;im\nin;prefix;il\nness;suffix;\n",
        "able,ible,suffix\nin,im,il,prefix\nness,suffix\n",
        "prefix\tsuffix\nin, im, il\table, ible\n\tness\n",
    ],
)
def test_the_ways_to_type_an_inventory(tmp_path, text):
    assert read(tmp_path, text) == read(tmp_path, text, "utf-16") == EXPECTED


def test_brackets_and_affixes_without_a_side(tmp_path):
    assert read(tmp_path, "-(a)tion\nen\n") == "en-\n-ation\t-tion\n-en\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lists no affix"),
        ("-er -r\n-or -r\n", ":2: the suffix 'r' belongs to both 'er' and 'or'"),
        ("-er\nun- -ness\n", ":2: 'un-' is given as a prefix and as a suffix"),
        ("-er\n#NAME?\n", ":2: '#NAME\\?' is not an affix\nA spreadsheet"),
        ("ge-...-t\n", ":1: .* is neither a prefix nor a suffix"),
        ("-er\t1022\n", ":1: '1022' is not an affix"),
        ("-er\tagent noun\n", ":1: 'agent noun' "),
        ("affix,variants\n,-ible\n", ":2: this row has variants but no affix"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
