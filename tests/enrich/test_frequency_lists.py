import pytest

from derigraph.enrich.frequency_lists import read_frequencies
from derigraph.formats import ReadOptions
from derigraph.model.errors import InputError
from support.resources import saved


def read(tmp_path, text):
    return list(read_frequencies(saved(tmp_path, text), ReadOptions()).items())


@pytest.mark.parametrize(
    "text",
    [
        "a 3\nže 1\nse 2\n",
        "3\ta\n1\tže\n2\tse\n",
        "word;count\nže;1\na;2\nse;2\n12;9\nnic;0\na;1\n",
        "A se a že, se a 1 2 3.\n",
    ],
)
def test_lists_and_running_text_give_the_same(text, tmp_path):
    assert read(tmp_path, text) == [(("a", ""), 3), (("se", ""), 2), (("že", ""), 1)]


def test_a_bare_list_is_in_the_order_of_frequency(tmp_path):
    assert [word for (word, _), _ in read(tmp_path, "zeta\nalfa\nbeta\n")] == [
        "zeta",
        "alfa",
        "beta",
    ]


def test_a_treebank_gives_lemmas_and_tags(tmp_path):
    tokens = ("psi\tpes\tNOUN", "dog\tdog\tX", "psa\tpes\tNOUN", ".\t.\tPUNCT")
    text = "".join(f"{n}\t{each}\t_\t_\t0\troot\t_\t_\n" for n, each in enumerate(tokens, 1))
    assert read(tmp_path, text) == [(("pes", "NOUN"), 2)]


def test_numbers_under_another_name_are_not_ignored(tmp_path):
    with pytest.raises(InputError, match="--columns frequency=score"):
        read(tmp_path, "word,score\nrare,1\ncommon,90\n")
