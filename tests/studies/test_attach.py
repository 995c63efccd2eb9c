import pytest

import derigraph
from derigraph import DerigraphWarning, InputError
from support.command import derigraph as command
from support.stores import add

WORDS = """
teach VERB
  teacher NOUN | misc={"frequency": 99}
  teaching NOUN | misc={"frequency": 99}
hammer NOUN
  hammer VERB
Essen NOUN
essen VERB
Paris X
"""


def values(db, name, resource="en"):
    _, rows = db.query("[]", resource).table(["lemma", "pos", name])
    return {f"{lemma} {pos}": value for lemma, pos, value in rows if value is not None}


def test_values_become_attributes_and_nothing_else_changes(db, saved):
    add(db, "en", WORDS)
    before = [row[:9] for row in db.forest("en").rows]
    table = saved(
        "lemma,pos,Freq,age of acquisition,class\n"
        "teach,VERB,10,4.5,act\nteacher,N,5,,agent\nteacher,NOUN,3,NA,person\nteach,ADJ,7,1,x\n"
    )
    report = db.attach("en", table)
    assert report.attributes == ("frequency", "age_of_acquisition", "class")
    assert report.rows == (("rows", 4, 3, 1, 0), ("words", 8, 2, 6, 0))
    # The source's own frequency of "teaching" is from another corpus, and must not mix in.
    assert values(db, "frequency") == {"teach VERB": 10, "teacher NOUN": 8}
    assert db.count("[frequency < parent/frequency]") == 1
    assert db.count("[age_of_acquisition > 4]") == 1
    assert db.count('[class="agent" class="person"]') == 1
    assert [row[:9] for row in db.forest("en").rows] == before


def test_an_exact_case_is_preferred(embedded, saved):
    add(embedded, "en", WORDS)
    embedded.attach("en", saved("word,frequency\nessen,5\nEssen,3\nTeach,9\nteach,1\nPARIS,2\n"))
    assert values(embedded, "frequency") == {
        "essen VERB": 5,
        "Essen NOUN": 3,
        "teach VERB": 1,
        "Paris X": 2,
    }


def test_a_row_that_fits_homonyms_is_left_out_unless_asked_for(embedded, saved):
    add(embedded, "en", WORDS)
    table = saved("lemma,frequency\nhammer,6\nteach,1\n")
    with pytest.warns(DerigraphWarning, match=r"several lexemes \(hammer\).*--homonyms each"):
        report = embedded.attach("en", table)
    assert report.rows == (("rows", 2, 1, 0, 1), ("words", 8, 1, 5, 2))
    assert values(embedded, "frequency") == {"teach VERB": 1}
    embedded.attach("en", table, homonyms="each")
    assert values(embedded, "frequency") == {"teach VERB": 1, "hammer NOUN": 6, "hammer VERB": 6}


def test_a_column_replaces_its_earlier_values_and_keeps_the_others(embedded, saved):
    add(embedded, "en", WORDS)
    embedded.attach("en", saved("lemma,frequency,aoa\nteach,1,4\nteacher,2,5\n"))
    embedded.attach("en", saved("lemma,frequency\nteacher,7\n"))
    assert values(embedded, "frequency") == {"teacher NOUN": 7}
    assert embedded.count("[aoa>=4]") == 2


def test_different_numbers_for_one_word_are_not_guessed_between(embedded, saved):
    add(embedded, "en", WORDS)
    with pytest.warns(DerigraphWarning, match="aoa of teach"):
        embedded.attach("en", saved("lemma,aoa\nteach,4\nteach,5\nteacher,6\nteacher,6\n"))
    assert embedded.count("[aoa>0]") == embedded.count("[aoa=6]") == 1


def test_a_column_cannot_hide_a_built_in_attribute(embedded, saved):
    add(embedded, "en", WORDS)
    report = embedded.attach("en", saved("lemma,length,2nd rating\nteach,3,1\n"))
    assert report.attributes == ("my_length", "my_2nd_rating")
    assert embedded.count('[lemma="teach" length=5 my_length=3 my_2nd_rating=1]') == 1


def test_a_corpus_is_counted(embedded, saved):
    add(embedded, "en", WORDS)
    tokens = ["hammer NOUN", "hammer VERB", "hammer NOUN", "Paris PROPN"]
    lines = (
        "\t".join([str(at), "form", *token.split(), "_", "_", "0", "root", "_", "_"])
        for at, token in enumerate(tokens, 1)
    )
    embedded.attach("en", saved("\n".join(lines) + "\n\n", "corpus.conllu"))
    assert values(embedded, "frequency") == {"hammer NOUN": 2, "hammer VERB": 1, "Paris X": 1}


@pytest.mark.parametrize("name", ["en.tsv", "en.csv", "en.jsonl", "en.graphml", "en.parquet"])
def test_values_survive_export_and_copy(embedded, saved, tmp_path, name):
    add(embedded, "en", WORDS)
    embedded.attach("en", saved("lemma,frequency,class\nteach,10,act\nteacher,1,agent\n"))
    embedded.export("en", tmp_path / name)
    with derigraph.open(tmp_path / "other") as other:
        embedded.copy(other)
        other.load(tmp_path / name, "again")
        for resource in ("en", "again"):
            assert values(other, "frequency", resource) == {"teach VERB": 10, "teacher NOUN": 1}
            assert other.count('[class="agent"]', resource) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lemma,frequency\nteach,1\nteacher,many\n", r"table.csv:3: the frequency of 'teacher'"),
        ("lemma,frequency\nteach,1\nteacher,-2\n", r"table.csv:3: the frequency of 'teacher'"),
        ("lemma,pos\nteach,VERB\n", "nothing to attach"),
        ("lemma,frequency\nlehren,1\n", "none of these words: lehren"),
    ],
)
def test_a_bad_table_changes_nothing(embedded, saved, text, message):
    add(embedded, "en", WORDS)
    before = embedded.forest("en")
    with pytest.raises(InputError, match=message):
        embedded.attach("en", saved(text))
    assert embedded.forest("en") == before


def test_the_command(embedded, saved):
    add(embedded, "en", WORDS)
    table = saved("lemma;frequency\nteach;1 200\nlearn;3\n")
    done = command("attach", "en", table, "--db", embedded.location, "--output", "csv")
    assert done.out == "what,total,matched,missed,ambiguous\nrows,2,1,1,0\nwords,8,1,7,0\n"
    assert "Attached to en: frequency." in done.err
    assert values(embedded, "frequency") == {"teach VERB": 1200}
