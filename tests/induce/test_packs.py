from functools import cache

import pytest

from derigraph.induce import induce, load_rules, read_word_list
from derigraph.induce.rules.generation import check_examples
from derigraph.induce.rules.loading import PACKS
from derigraph.model.network import SourceLexeme
from support.data import real
from support.induction import edges, words

pack = cache(load_rules)


@pytest.mark.parametrize("name", PACKS)
def test_every_rule_has_examples_and_gives_them(name):
    assert [rule.id for rule in pack(name).rules if not rule.examples] == []
    assert [(one.rule.id, one.example) for one in check_examples(pack(name))] == []


@pytest.mark.parametrize(
    ("name", "listed", "expected"),
    [
        (
            "de",
            "stark_ADJ Stärke_NOUN verstärken_VERB Verstärkung_NOUN Stern_NOUN",
            "stark>Stärke stark>verstärken Stärke>verstärken verstärken>Verstärkung",
        ),
        (
            "hr",
            "snijȇg_NOUN snježan_ADJ pjȅvati_VERB otpjevati_VERB pjevač_NOUN",
            "snijȇg>snježan pjȅvati>otpjevati pjȅvati>pjevač",
        ),
        (
            "ru",
            "снег_NOUN снежный_ADJ снежно_ADV Тула_NOUN тульский_ADJ",
            "снег>снежный снежный>снежно Тула>тульский",
        ),
    ],
)
def test_a_pack_needs_only_lemma_and_part_of_speech(name, listed, expected):
    assert set(edges(induce(words(listed), pack(name)))) == set(expected.split())


def test_gender_rules_out_a_false_relation():
    def related(gender):
        listed = [SourceLexeme("Kam", "NOUN"), SourceLexeme("Kamin", "NOUN", {"Gender": gender})]
        return bool(induce(listed, pack("de")).relations)

    assert (related("Fem"), related("Masc")) == (True, False)


@pytest.mark.parametrize(
    ("name", "corpus", "edge"),
    [
        ("de", "de_gsd-ud-dev.conllu", "freundlich>unfreundlich"),
        ("hr", "hr_set-ud-dev.conllu", "moguć>mogućnost"),
    ],
)
def test_a_real_treebank_gives_families(name, corpus, edge):
    induced = induce(read_word_list([real(f"treebanks/{corpus}")]), pack(name))
    assert edge in edges(induced)
    assert len(induced.lexemes) / 10 < len(induced.relations) < len(induced.lexemes)
