import pytest
from wordfreq import zipf_frequency

from derigraph import Metadata
from derigraph.enrich.frequency import add_frequencies
from derigraph.enrich.step import CannotAddError, Context
from support.stores import forest


def enriched(outline, lang):
    return add_frequencies(forest(outline.replace(", ", "\n")), Context(Metadata("mine", lang)))


def zipfs(outline, lang):
    rows = enriched(outline, lang).forest.rows
    return {row.lemma: row.lexeme().misc.get("zipf") for row in rows}


def test_forms_are_gathered_but_derived_words_keep_their_own():
    words = "být VERB, jste VERB, hrdina NOUN, hrdinka NOUN, nový ADJ, Nový NOUN, Praha NOUN, xqzw"
    found = zipfs(words, "Czech")
    assert found["být"] > zipf_frequency("je", "cs") > zipf_frequency("být", "cs")
    assert found["jste"] == pytest.approx(zipf_frequency("jste", "cs"), abs=0.01)
    assert zipf_frequency("hrdinka", "cs") < found["hrdinka"] < found["hrdina"] - 0.5
    assert found["Praha"] > zipf_frequency("praha", "cs")
    assert (found["Nový"], found["xqzw"]) == (None, None)


def test_a_language_with_its_own_case_and_letters():
    found = zipfs("λόγος NOUN, Αθήνα NOUN", "el")
    assert found["λόγος"] > zipf_frequency("λόγος", "el") > 4
    assert found["Αθήνα"] >= zipf_frequency("Αθήνα", "el") > 4


def test_serbo_croatian_in_either_script_and_with_accents():
    found = zipfs("kuća NOUN, књига NOUN, vòda NOUN", "hr")
    assert min(found.values()) > 5


def test_a_language_with_no_dictionary_needs_no_tokenizer():
    found = enriched("사람 NOUN", "kor")
    assert found.forest.rows[0].lexeme().misc["zipf"] > 5
    assert "Only the lemma's own form" in found.report
    assert "wordfreq" in found.credit
    assert "simplemma" not in found.credit


@pytest.mark.parametrize(
    ("lang", "why"),
    [("", "give --lang"), ("mn", "no frequencies for mn"), ("gl", "for gl"), ("ko", "none of its")],
)
def test_no_other_language_stands_in(lang, why):
    with pytest.raises(CannotAddError, match=why):
        enriched("qqqzzz NOUN", lang)


@pytest.mark.parametrize("misc", ['{"zipf": 1.5}', '{"attached": {"zipf": 1.5}}'])
def test_a_resources_own_values_are_neither_replaced_nor_mixed(misc):
    words = forest(f"house NOUN | misc={misc}\nhome NOUN")
    assert add_frequencies(words, Context(Metadata("mine", "en"))).forest == words
