"""Dictionaries whose morphs have labels."""

import pytest

from derigraph import InputError
from derigraph.formats import read
from derigraph.model.network import Morph
from support.resources import content, outline, relation_into, saved, word


@pytest.mark.parametrize(
    "text",
    [
        "do\tdo:ROOT\nundo\tun:PREF/do:ROOT",
        "do do:ROOT\nundo un:PREF/do:ROOT",
        "do:ROOT\nun:PREF/do:ROOT",
        "do:R\nun:P|do:R",
        "A title\nWort;Morphe\ndo;do:root\nundo;un:prefix do:root",
        "do\tdo/STM\nundo\tun/PRE + do/STM",
        "do(root),do\nun(neg)+do(root),undo",
        "do | do | do[VRoot]\nundo | un-do | un[Neg]do[VRoot]",
        "do\nundo\tun:PREF/do:ROOT",
    ],
)
def test_each_notation_gives_the_same(text, tmp_path):
    resource = read(saved(tmp_path, text))
    assert (resource.format, outline(resource.content)) == ("labelled-morphs", "do>undo")
    assert word(resource.content, "undo").morphs == (
        Morph("un", "Prefix", 0, 2),
        Morph("do", "Root", 2, 4),
    )


def test_endings_are_kept_but_link_nothing(tmp_path):
    text = "мыть\tмы:ROOT/ть:END\nмыться\tмы:ROOT/ть:END/ся:POSTFIX\nмыло\tмы:ROOT/л:SUFF/о:END\n"
    network = content(saved(tmp_path, text))
    assert outline(network) == "мыть>мыться; мыть>мыло; мыться~мыло"
    assert relation_into(network, "мыло") == {"Suffix": ("л",)}
    assert [morph.type for morph in word(network, "мыться").morphs] == ["Root", "Ending", "Postfix"]


def test_words_that_differ_only_in_their_endings_have_no_direction(tmp_path):
    network = content(saved(tmp_path, "зло\tзл:ROOT/о:END\nзлой\tзл:ROOT/ой:END\n"))
    assert relation_into(network, "злой") == {"Direction": ("unknown",)}


def test_a_labelled_root_is_not_respelt_to_find_a_base(tmp_path):
    text = "gala:ROOT\ngal:ROOT/eux:SUFF\n"
    assert outline(content(saved(tmp_path, text))) == "gala; galeux"


def test_a_compound(tmp_path):
    text = "пар:ROOT\nход:ROOT\nпар:ROOT/о:LINK/ход:ROOT\n"
    assert outline(content(saved(tmp_path, text))) == "ход>пароход; пар+ход=пароход"


def test_a_morph_without_a_label_is_an_error(tmp_path):
    with pytest.raises(InputError, match=":2: expected a label on each morph"):
        content(saved(tmp_path, "do\tdo:ROOT\nundo\tun/do:ROOT\n"))


def test_a_first_line_that_may_be_a_heading_stops_until_told(tmp_path):
    path = saved(tmp_path, "Verbs\ndo\tdo:ROOT\nundo\tun:PREF/do:ROOT\n")
    with pytest.raises(InputError, match=r"a heading\n.*--format labelled-morphs"):
        content(path)
    assert outline(content(path, format="labelled-morphs")) == "do>undo; Verbs"
