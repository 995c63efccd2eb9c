"""Families as an outline."""

import pytest

from derigraph import InputError
from support.resources import content, outline, saved


@pytest.mark.parametrize("indent", ["\t", " ", "    ", "- ", "  * ", ",", "└── "])
def test_one_level_gives_families(indent, tmp_path):
    text = "word\n>wordy\n>reword\n\nzebra\nbake\n>baker\n".replace(">", indent)
    assert outline(content(saved(tmp_path, text))) == "word~wordy~reword; bake~baker; zebra"


@pytest.mark.parametrize(
    "text",
    [
        "bake\n\tbaker\n\t\tbakery\n\tbaking\n",
        "- bake\n  - baker\n    - bakery\n  - baking\n",
        "bake\n├── baker\n│   └── bakery\n└── baking\n",
    ],
)
def test_deeper_levels_give_a_tree(text, tmp_path):
    assert outline(content(saved(tmp_path, text))) == "bake>baker; baker>bakery; bake>baking"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("bake (v)\n\tbaker (noun)\n", "bake/VERB~baker/NOUN"),
        ("bake\tVERB\n\tbaker\tNOUN\n", "bake/VERB~baker/NOUN"),
        ("BAKE 0\n\tBAKER 0\n", "BAKE~BAKER"),
    ],
)
def test_a_tag_or_a_count_may_follow_the_word(text, expected, tmp_path):
    assert outline(content(saved(tmp_path, text))) == expected


def test_indented_words_that_are_spelt_differently_stop_until_told(tmp_path):
    path = saved(tmp_path, "go\n\twent\nzebra\n")
    with pytest.raises(InputError, match=r"'went' under 'go'.*\n.*indented.*--format lemmas"):
        content(path)
    assert outline(content(path, format="indented")) == "go~went; zebra"
    assert outline(content(path, format="lemmas")) == "go; went; zebra"


def test_a_stray_space_makes_no_family(tmp_path):
    text = "bake\n baker\nyak\nzebra\n"
    assert outline(content(saved(tmp_path, text))) == "bake; baker; yak; zebra"
