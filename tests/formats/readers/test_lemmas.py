"""A plain list loads as lone words, and what only looks like one does not."""

import pytest

from derigraph import InputError
from derigraph.formats import read, read_each
from support.resources import content, names, outline, saved


@pytest.mark.parametrize(
    "words",
    [
        ["bake", "zebra"],
        ["ice cream", "hot dog", "take off"],
        ["New York", "ice", "ice cream", "well-known", "vitamin C", "mother-in-law"],
        ["-able", "a", "bake"],
        ["a", "zebra"],
        ["child", "childhood", "man"],
        ["học sinh", "giáo viên", "học", "sách"],
    ],
)
@pytest.mark.parametrize("line", ["{}", '"{}"', "{};;", "- {}", "  {} "])
def test_each_line_is_a_lone_word(words, line, tmp_path):
    resource = read(saved(tmp_path, "\n".join(map(line.format, words))))
    assert (resource.format, outline(resource.content)) == ("lemmas", "; ".join(words))


@pytest.mark.parametrize("separator", [" ", " > ", "→", "-", " - ", "|", "/", "=", ": ", "_", "~"])
def test_pairs_are_no_lemmas(separator, tmp_path):
    with pytest.raises(InputError, match="cannot tell"):
        content(saved(tmp_path, f"bake{separator}baker\nrun{separator}runner\n"))


@pytest.mark.parametrize("text", ["bake 12\nrun 3", "bake verb\nrun verb", "bake/V\nrun/V"])
def test_tags_and_counts_do_not_end_up_in_lemmas(text, tmp_path):
    with pytest.raises(InputError, match="cannot tell"):
        content(saved(tmp_path, text))


@pytest.mark.parametrize("text", ["word\nwordy\n", "verbs\nbake\n", "My own list\n\nbake\n"])
def test_a_first_line_that_may_be_a_heading_stops_until_told(text, tmp_path):
    path = saved(tmp_path, text)
    with pytest.raises(InputError, match=r"a word or a heading\n.*--format lemmas"):
        content(path)
    assert len(content(path, format="lemmas").lexemes) == 2


@pytest.mark.parametrize(
    ("name", "expected"),
    [("verb.txt", "bake/VERB"), ("english_verbs_2.txt", "bake/VERB"), ("non-verbs.txt", "bake")],
)
def test_only_a_name_that_is_a_part_of_speech_tags_the_words(name, expected, tmp_path):
    assert names(content(saved(tmp_path, "bake\n", name))) == [expected]


def test_the_lists_of_a_folder_stay_apart(tmp_path):
    saved(tmp_path, "bake\n", "one.txt")
    saved(tmp_path, "run\n", "two.txt")
    assert [each.metadata.name for each in read_each(tmp_path)] == ["one", "two"]
