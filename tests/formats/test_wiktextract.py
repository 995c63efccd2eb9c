"""Wiktextract: bases, affixes and compounds from Wiktionary's entries."""

import json
import logging

import pytest

from derigraph.formats import ReadOptions, read
from derigraph.harmonise import harmonise
from derigraph.model.columns import parse_attributes
from derigraph.model.errors import InputError
from support.data import real
from support.resources import SAMPLES, content, names, outline, relation_into, saved, warned


def template(text):
    """``af|en|un-|kind|nocat=1`` as Wiktextract gives it."""
    name, *arguments = text.split("|")
    named = dict(each.split("=") for each in arguments if "=" in each)
    numbered = enumerate((each for each in arguments if "=" not in each), 1)
    return {"name": name, "args": {str(at): value for at, value in numbered} | named}


def entry(word, pos="noun", *templates, lang="en", derived=(), **fields):
    return {
        "word": word,
        "pos": pos,
        "lang_code": lang,
        "senses": [{}],
        "etymology_templates": list(map(template, templates)),
        "derived": [{"word": each} for each in derived],
        **fields,
    }


def form(word, lemma, *tags, **fields):
    return entry(word, senses=[{"form_of": [{"word": lemma}], "tags": [*tags], **fields}])


def dump(folder, *entries):
    return saved(folder, "".join(json.dumps(each) + "\n" for each in entries))


@pytest.mark.parametrize(
    ("word", "text", "base", "stated"),
    [
        ("unkind", "af|en|un-|kind", "kind", "Prefix=un"),
        ("kindness", "affix|en|[[kind]]<t:nice<q:old>>|-ness", "kind", "Suffix=ness"),
        ("kindliness", "suf|en|kind|ly|ness", "kind", "Suffix=ly+ness"),
        ("redo", "pre|en|re|do", "do", "Prefix=re"),
        ("enlighten", "confix|en|en|light|en", "light", "Prefix=en Suffix=en"),
        ("redo", "surf|+pre|en|re|do", "do", "Prefix=re"),
        ("redo", "etymon|en|:af|re-|do<id:act>|:inh|enm:redon", "do", "Prefix=re"),
        ("redo", "etymon|en|af|en>re->again|en>do>act", "do", "Prefix=re"),
        ("gasometer", "af|en|gas|-o-|meter", "meter", "Interfix=o Type=Compounding"),
        ("brunch", "blend|en|breakfast|lunch", "lunch", "Process=blend Type=Compounding"),
        ("edit", "back-form|en|editor", "editor", "Process=back-formation"),
        ("enlighten", "af|en|en- -en|light", "light", "Prefix=en Suffix=en"),
        ("enlighten", "affix|en|light|en- -en", "light", "Prefix=en Suffix=en"),
        ("sumulat", "af|en|sulat|-um-", "sulat", "Infix=um"),
        ("Kafkaesque", "suf|en|w:Franz Kafka|esque|alt1=Kafka", "Kafka", "Suffix=esque"),
        ("Kafkaesque", "af|en|w:de:Franz Kafka<alt:Kafka>|-esque", "Kafka", "Suffix=esque"),
        ("Kafkaesque", "af|en|w:Kafka|-esque", "Kafka", "Suffix=esque"),
        ("redo", "etymon|en|af|en>re->again|en>do>act|influence|en>undo>x", "do", "Prefix=re"),
        ("breath", "ety|en|:from|breathe", "breathe", ""),
        ("run", "af|en|runn|-∅", "runn", "Type=Conversion"),
    ],
)
def test_a_template_gives_the_base_and_the_affixes(word, text, base, stated, tmp_path):
    network = content(dump(tmp_path, entry(word, "noun", text)))
    ((parent, _, known),) = network.relations
    found = sorted(f"{key}={value}" for key, (value,) in known.items() if key != "Provenance")
    assert (network.lexemes[parent].lemma, " ".join(found)) == (base, stated)


@pytest.mark.parametrize(
    "text",
    [
        "af|la|pars|-ceps",
        "inh|en|enm|kinde",
        "suffix|en||ive",
        "prefix|en|un",
        "af|en|-ate",
        "from|en|parcial",
        "etymon|en|enm:parcial",
        "af|en|la:pars|-ial",
        "af|en|pars|-ial|lang1=la",
        "af|en|*pars|-ial",
        "confix|en|bio|logy",
        "af|en|part|-ish|nocat=1",
    ],
)
def test_an_ancestor_or_a_missing_base_gives_no_relation(text, tmp_path):
    assert outline(content(dump(tmp_path, entry("partial", "adj", text)))) == "partial/ADJ"


def test_a_later_template_counts_only_if_it_describes_the_word_itself(tmp_path):
    templates = "af|en|unkind|-ness", "af|en|un-|kind", "af|en|un-|kindness"
    assert outline(content(dump(tmp_path, entry("unkindness", "noun", *templates)))) == (
        "unkind>unkindness/NOUN; kindness>unkindness/NOUN"
    )


@pytest.mark.parametrize(
    ("lang", "written", "lemma"),
    [
        ("ru", "ра\u0301йон", "район"),
        ("la", "cōgĭtō", "cogito"),
        ("sh", "kȕća", "kuća"),
        ("lv", "māja", "māja"),
        ("es", "fácil", "fácil"),
    ],
)
def test_marks_of_stress_and_length_go_but_spelling_stays(lang, written, lemma, tmp_path):
    derived = entry("x", "adj", f"af|{lang}|{written}|-x", lang=lang)
    assert names(content(dump(tmp_path, derived))) == ["x/ADJ", lemma]
    assert (
        outline(content(dump(tmp_path, derived, entry(lemma, lang=lang)))) == f"{lemma}/NOUN>x/ADJ"
    )


def test_homographs_are_candidates_unless_the_template_tells_them_apart(tmp_path):
    words = entry("walk", "verb"), entry("walk", "noun")
    for text, expected in [
        ("suf|en|walk|er", "walk/VERB>it/NOUN; walk/NOUN>it/NOUN"),
        ("suf|en|walk|er|pos1=verb", "walk/VERB>it/NOUN; walk/NOUN"),
        ("pre|en|by|walk", "walk/NOUN>it/NOUN; walk/VERB"),
    ]:
        assert outline(content(dump(tmp_path, *words, entry("it", "noun", text)))) == expected


def test_a_compound_hangs_under_its_last_source_with_its_own_part_of_speech(tmp_path):
    entries = entry("passer"), entry("by", "adv"), entry("passerby", "noun", "com|en|passer|by")
    assert outline(content(dump(tmp_path, *entries))) == (
        "passer/NOUN>passerby/NOUN; passer/NOUN+by/ADV=passerby/NOUN"
    )


def test_a_list_of_derived_terms_yields_to_the_words_own_etymology(tmp_path, caplog):
    listed = "kindly", "kindliness", "kind of", "-kind", "kinds"
    entries = [
        entry("kind", "adj", derived=listed),
        entry("kindly", "adv"),
        entry("kindliness", "noun", "suf|en|kindly|ness"),
        form("kinds", "kind", "plural"),
    ]
    with caplog.at_level(logging.INFO, "derigraph"):
        network = content(dump(tmp_path, *entries))
    assert outline(network) == "kindly/ADV>kindliness/NOUN; kind/ADJ>kindly/ADV"
    assert relation_into(network, "kindly") == {
        "Provenance": ("derived terms",),
        "Origin": ("rule",),
    }
    assert "inflected forms: 1; derived terms whose own entry gives another base: 1" in caplog.text


def test_an_inflected_form_is_no_lexeme_but_a_diminutive_is(tmp_path):
    entries = [
        entry("dog"),
        form("dogs", "dog", "plural"),
        form("doggy", "dog", "diminutive"),
        form("doggies", "doggy", "diminutive", "plural"),
        form("doggess", "dog", "feminine", glosses=["female equivalent of dog"]),
        entry("dogsish", "adj", "suf|en|dogs|ish"),
        entry("-ish", "suffix"),
    ]
    assert outline(content(dump(tmp_path, *entries))) == (
        "dog/NOUN>dogsish/ADJ; dog/NOUN>doggy/NOUN; dog/NOUN>doggess/NOUN"
    )


def test_a_listed_term_is_the_sources_word_only_if_its_own_entry_agrees(tmp_path):
    entries = entry("kind", derived=["kindly", "mankind"]), entry("kindly", "adv", "suf|en|kind|ly")
    forest = harmonise(content(dump(tmp_path, *entries)))
    origins = {row.lemma: parse_attributes(row.relation).get("Origin") for row in forest.rows}
    assert origins == {"kind": None, "kindly": ("source",), "mankind": ("rule",)}


@pytest.mark.parametrize(
    "label", ["frequentative", "causative", "iterative", "imperfective", "reflexive", "collective"]
)
def test_a_derivational_form_keeps_its_place_in_the_chain(label, tmp_path):
    entries = (
        entry("dát"),
        form("dávat", "dát", label),
        entry("dávatel", "noun", "af|en|dávat|-tel"),
    )
    network = content(dump(tmp_path, *entries, form("dej", "dát", label, "imperative")))
    assert outline(network) == "dávat/NOUN>dávatel/NOUN; dát/NOUN>dávat/NOUN"
    assert relation_into(network, "dávat")["SemanticLabel"] == (label,)


def test_a_verb_that_is_defined_by_its_own_derivative_is_not_derived_from_it(tmp_path):
    entries = form("dělat", "udělat", "imperfective"), entry("udělat", "noun", "pre|en|u|dělat")
    assert outline(content(dump(tmp_path, *entries))) == "dělat/NOUN>udělat/NOUN"


def test_another_spelling_is_no_lexeme_but_a_clipping_is(tmp_path):
    def spelling(word, of, *tags, others=()):
        return entry(word, senses=[*others, {"alt_of": [{"word": of}], "tags": ["alt-of", *tags]}])

    entries = [
        entry("laboratory"),
        spelling("labratory", "laboratory", "misspelling"),
        spelling("laboratorie", "laboratory", "obsolete"),
        entry("laboratorial", "adj", "suf|en|laboratorie|al"),
        spelling("lab", "laboratory", "abbreviation", "clipping"),
        spelling("labor", "laboratory", "abbreviation", others=[{"glosses": ["work"]}]),
    ]
    assert outline(content(dump(tmp_path, *entries))) == (
        "laboratory/NOUN>laboratorial/ADJ; laboratory/NOUN>lab/NOUN; labor/NOUN"
    )


@pytest.mark.parametrize("tags", [("noun", "verb"), ("verb", "noun")])
def test_an_etymology_that_is_copied_forms_one_part_of_speech(tags, tmp_path):
    network = content(dump(tmp_path, *(entry("pioneer", tag, "af|en|pion|-eer") for tag in tags)))
    assert outline(network) == "pion>pioneer/NOUN; pioneer/NOUN>pioneer/VERB"
    assert network.relations[1].attributes["Direction"] == ("assumed",)


def test_that_part_of_speech_is_the_one_that_the_affix_forms_elsewhere(tmp_path):
    entries = [entry("musical", tag, "af|en|music|-al") for tag in ("noun", "adj")]
    network = content(dump(tmp_path, *entries, entry("tidal", "adj", "af|en|tide|-al")))
    assert outline(network) == "music>musical/ADJ; tide>tidal/ADJ; musical/ADJ>musical/NOUN"


def test_a_copied_conversion_runs_as_it_is_stated(tmp_path):
    entries = (entry("walk", tag, "ety|en|:from|walk<pos:verb>") for tag in ("verb", "noun"))
    assert outline(content(dump(tmp_path, *entries))) == "walk/VERB>walk/NOUN"


@pytest.mark.parametrize(
    "text",
    [
        "af|en|fine<id:thin>|-ly",
        "suf|en|fine|ly|id1=thin",
        "etymon|en|af|en>fine>thin|en>-ly>x",
        "af|en|fine<id:slender>|-ly",
        "af|en|fine#Etymology_2|-ly",
        "af|en|fine#Adjective|-ly",
    ],
)
def test_an_id_or_a_section_names_the_base(text, tmp_path):
    senses = [{"senseid": ["en:slender"]}]
    entries = [
        entry("fine", "noun", "etymid|en|penalty", etymology_number=1),
        entry("fine", "adj", "etymid|en|thin", etymology_number=2, senses=senses),
        entry("finely", "adv", text),
    ]
    assert outline(content(dump(tmp_path, *entries))) == "fine/ADJ>finely/ADV; fine/NOUN"


@pytest.mark.parametrize("label", ["de", "deu", "German"])
def test_lang_picks_one_language(label, tmp_path):
    other = entry("read", "verb", translations=[{"lang_code": "de", "lang": "German"}])
    text = f'{json.dumps(other)}\n{{"title": "a", "redirect": "b"}}\n'
    path = saved(tmp_path, text + SAMPLES["wiktextract"].read_text("utf-8"))
    assert content(path, lang=label) == content(SAMPLES["wiktextract"])
    with pytest.raises(InputError, match=r"several languages\nChoose one with --lang.*: de, en"):
        content(path)


def test_lang_may_be_a_label_but_not_a_language_that_the_file_lacks():
    path = SAMPLES["wiktextract"]
    assert read([path]).metadata.lang == "de"
    assert read([path], ReadOptions(lang="de-wikt")).metadata.lang == "de-wikt"
    with pytest.raises(InputError, match="no entry is in the language 'fr'"):
        content(path, lang="fr")


@pytest.mark.parametrize("lang", [None, "de"])
def test_a_line_that_is_cut_short_is_an_error_at_that_line(lang, tmp_path):
    with pytest.raises(InputError, match=":6: expected one JSON object"):
        content(saved(tmp_path, SAMPLES["wiktextract"].read_bytes() + b'{"word": "Le'), lang=lang)


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        ("cs-en", ["zpravit>zpráva", "přít>opřít"], ["přela", "přieti", "výroční zpráva"]),
        ("de-de", ["Rock>rocken"], ["befruchteten", "gehe aus"]),
        ("de-en", ["fahren>Fahrer", "über>gegenüber", "Fahrer>Busfahrer"], ["phlëgen"]),
        ("en-en", ["magic>magical", "peninsula>peninsular"], ["pars", "-ate", "ate"]),
        ("fi-en", ["isä>iso"], ["-pää"]),
        ("fr-en", ["prendre>entreprendre"], ["démarche", "marche"]),
        ("la-en", ["agito>cogito", "lentus>lente", "lego>lector"], ["rectus", "agitō"]),
        ("ru-en", ["белеть>побелеть", "зима>зимний", "снег>снежок"], ["возник"]),
    ],
)
def test_real_entries(name, present, absent):
    network = content(real(f"wiktextract/{name}-extract.jsonl"))
    lemmas = [word.lemma for word in network.lexemes]
    assert {f"{lemmas[r.base]}>{lemmas[r.derived]}" for r in network.relations} >= set(present)
    assert set(lemmas).isdisjoint(absent)


@pytest.mark.parametrize("indent", [None, 2])
def test_an_array_of_entries_is_refused_with_the_remedy(indent, tmp_path):
    with pytest.raises(InputError, match="JSON array, not JSON Lines\nPut each entry"):
        content(saved(tmp_path, json.dumps([entry("kind")], indent=indent)))


def test_of_several_files_those_in_other_languages_are_skipped(tmp_path):
    paths = dump(tmp_path, entry("kind")), SAMPLES["wiktextract"]
    assert content(*paths, lang="de") == content(paths[1])
    assert "no entry is in the language 'de'" in warned(*paths, lang="de")["W214"]
