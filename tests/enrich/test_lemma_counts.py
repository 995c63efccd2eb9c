import pytest

from derigraph.enrich.dictionary import Dictionary
from derigraph.enrich.lemma_counts import LemmaCounts


@pytest.fixture(scope="module")
def german():
    return Dictionary("de")


def totals(dictionary, forms, words):
    # The article makes the other forms as rare as they are in a text.
    forms = {"der": 10**6, **forms}
    found = LemmaCounts(dictionary, forms, [tuple(word.split()) for word in words]).totals
    return {lemma: round(total) for lemma, total in found.items() if lemma != "der"}


def test_a_form_of_two_lemmas_is_divided_and_not_counted_twice(german):
    found = totals(german, {"essen": 60, "isst": 90, "essens": 15}, ["essen VERB", "Essen NOUN"])
    assert found == {"essen": 130, "Essen": 35}


def test_a_noun_takes_nothing_from_a_function_word(german):
    assert totals(german, {"aber": 5000}, ["Aber NOUN"]) == {"aber": 5000}


def test_a_participle_that_the_resource_lists_has_its_own_forms(german):
    forms = {"dringend": 50, "dringende": 20, "drang": 0.1, "dringt": 5}
    found = totals(german, forms, ["dringen VERB", "dringend ADJ"])
    assert (found["dringend"], found["dringen"]) == (70, 5)


def test_sharp_s_is_found_again(german):
    assert totals(german, {"grosse": 7, "gross": 3}, ["groß ADJ"]) == {"groß": 10}
