"""Which lexemes a mention means."""

import unicodedata

import pytest

from derigraph.model.identity import Mention, WordIndex, tags_agree, without_stress

WORDS = [
    Mention("walk", "VERB"),
    Mention("walk", "NOUN", "Masc"),
    Mention("See", "NOUN", "Masc"),
    Mention("See", "NOUN", "Fem"),
    Mention("les", "X"),
    Mention("les", "NOUN"),
    Mention("Essen", "NOUN"),
    Mention("essen", "VERB"),
    Mention("за\u0301мок", "NOUN"),
    Mention("замо\u0301к", "NOUN"),
    Mention("рука", "NOUN"),
    Mention("bank", "NOUN", id="1"),
    Mention("bank", "NOUN", id="2"),
    Mention("café"),
    Mention("ice cream"),
]


@pytest.mark.parametrize(
    ("mention", "found"),
    [
        (Mention("walk"), [0, 1]),
        (Mention("walk", "X"), [0, 1]),
        (Mention("walk", "n"), [1]),
        (Mention("walk", "ADJ"), []),
        (Mention("See", "NOUN"), [2, 3]),
        (Mention("See", gender="f"), [3]),
        (Mention("les", "NOUN"), [5]),
        (Mention("les", "X"), [4]),
        (Mention("les", "VERB"), [4]),
        (Mention("les"), [4, 5]),
        (Mention("essen"), [7]),
        (Mention("essen", "NOUN"), []),
        (Mention("замок"), [8, 9]),
        (Mention("замо\u0301к"), [9]),
        (Mention("рука\u0301"), [10]),
        (Mention("bank", "NOUN"), [11, 12]),
        (Mention("bank", id="2"), [12]),
        (Mention(unicodedata.normalize("NFD", "café"), "NOUN"), [13]),
        (Mention("cafe"), []),
    ],
)
def test_a_mention_means_the_words_that_fit_it_best(mention, found):
    assert WordIndex(WORDS).find(mention) == found


def test_every_word_finds_itself_alone():
    index = WordIndex(WORDS)
    assert [index.find(word, any_case=True) for word in WORDS] == [[n] for n in range(len(WORDS))]


def test_letter_case_is_ignored_only_on_request_and_as_a_last_resort():
    index = WordIndex(WORDS)
    assert index.find(Mention("essen"), any_case=True) == [7]
    assert index.find(Mention("essen", "NOUN"), any_case=True) == [6]
    assert index.find(Mention("ICE_CREAM"), any_case=True) == [14]
    assert index.fitting(Mention("essen"), any_case=True) == [6, 7]


def test_only_two_real_tags_can_conflict():
    assert all(tags_agree("NOUN", other) for other in ("N", "X", "", "_"))
    assert not tags_agree("NOUN", "V")


@pytest.mark.parametrize("lemma", ["být", "ёлка", "йод", "ѓавол", "ќерка", "її"])
def test_accents_that_are_spelling_stay(lemma):
    assert without_stress(unicodedata.normalize("NFD", lemma)) == lemma
