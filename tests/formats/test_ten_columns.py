"""Ten columns: read with nothing lost, and written as the official reader needs them."""

import gzip
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.formats import write
from derigraph.model.columns import parse_morphs
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT, Forest, Row
from derigraph.model.links import find_links
from support.official_reader import assert_official
from support.resources import SAMPLES, content, outline, saved, warned

TEXT = SAMPLES["uder"].read_text(encoding="utf-8")


def meaning(forest):
    """What a forest says, by lemma, whatever its order and ids."""
    name, links = [row.lemma for row in forest.rows], find_links(forest)
    return (
        {(name[at], None if up == NO_PARENT else name[up]) for at, up in enumerate(forest.parents)},
        {(name[base], name[at], str(known.get("Rule"))) for base, at, known in links.secondary},
        {(*(name[each] for each in sources), name[at]) for sources, at, _ in links.compounds},
        {frozenset(name[root] for root in roots) for roots in links.families},
        {(row.lemma, str(row.lexeme().feats), parse_morphs(row.morphs)) for row in forest.rows},
    )


def rewritten(forest, folder):
    write(forest, folder / "out.tsv")
    return (folder / "out.tsv").read_bytes().decode()


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace("\n\n", "\n\n# between\n") + "\n# the end\n",
        TEXT.replace("lesní", "lesni\u0301").replace("1.0", "70.3").replace("1.1", "70.0"),
        TEXT.replace('{"techlemma": "lesní"}', '{ "z":1,"a":"\\u00e9\u2028" }'),
        TEXT.replace("End=3&Morph=les&Start=0&Type=Root", "Morph=le&Type=Root|Morph=s"),
        TEXT.replace("End=3&Morph=les&Start=0&Type=Root", '[{"morph": "les", "start": 0}]'),
        TEXT.replace("\tNOUN\t", "\tN\t").replace("\tADJ\t", "\t\t"),
    ],
)
def test_a_conforming_file_comes_back_byte_for_byte(text, tmp_path):
    assert rewritten(content(saved(tmp_path, text)), tmp_path) == text


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", "\r\n"),
        "\ufeff" + TEXT.rstrip(),
        re.sub(r"(?<=\t)(?=\t)", "_", TEXT),
        TEXT.replace("\n\n", "\n"),
        re.sub(r'\{".*', lambda found: '"' + found[0].replace('"', '""') + '"', TEXT),
        "\n".join(reversed(TEXT.splitlines())),
        re.sub(r"(\d)\.(\d)", r"w\1\2", TEXT),
        TEXT.replace("\tType=Derivation", "\t").replace("Type=Compounding", "Type=Com"),
        TEXT.replace("Anim&Gender", "Anim|Gender").replace("{}", ""),
        TEXT.replace('\t{"other_parents": "0.0&Rule=ník&"}', "MainSource=0.0&Rule=ník\t{}"),
        "id\tlemid\tlemma\tpos\tfeats\tmorphs\tparent\trelation\tother\tmisc\n" + TEXT,
    ],
)
def test_any_other_file_is_written_officially_and_means_the_same(text, tmp_path):
    forest = content(saved(tmp_path, text))
    assert_official(rewritten(forest, tmp_path))
    assert meaning(content(tmp_path / "out.tsv")) == meaning(content(SAMPLES["uder"]))


def test_what_a_column_may_not_hold_moves_and_is_not_lost(tmp_path):
    morphs = "Morph=lesa&Type=Root|End=3&Morph=s&Start=2"
    text = TEXT.replace("End=3&Morph=les&Start=0&Type=Root", morphs).replace("0.0,1.0", "9.9,1.0")
    written = rewritten(content(saved(tmp_path, text.replace("{}\n\n", "a note\n\n"))), tmp_path)
    assert_official(written)
    assert "OriginalSources=9.9,1.0&OriginalType=Compounding&Type=Derivation" in written
    assert '{"text": "a note"}' in written
    again = content(tmp_path / "out.tsv")
    assert (again.rows[0].morphs, rewritten(again, tmp_path)) == (morphs, written)


@st.composite
def forests(draw):
    size = draw(st.integers(1, 8))
    ids = draw(st.permutations([f"{n % 3}.{n}" for n in range(size)]))
    some = st.sampled_from(ids)
    rows = []
    for at, name in enumerate(ids):
        parent = draw(st.sampled_from(["", *ids[:at]]))
        relations = ["", "Type=Variant", "Type=odd", f"Sources={draw(some)},{parent}"]
        misc = ["{}", "note", json.dumps({"other_parents": f"{draw(some)}&Rule=a%7Cb"})]
        misc.append(json.dumps({"was_in_family_with": draw(some)}))
        other = ["", f"MainSource={draw(some)}", f"Sources={draw(some)},{draw(some)}"]
        drawn = [draw(st.sampled_from(each)) for each in (relations, other, misc)]
        rows.append(Row(name, "", f"w{at}", "N", "", "", parent, parent and drawn[0], *drawn[1:]))
    return Forest.from_rows(draw(st.permutations(rows)))


@given(forests())
def test_every_forest_is_written_officially_and_stably(tmp_path, forest):
    text = rewritten(forest, tmp_path)
    assert_official(text)
    again = content(tmp_path / "out.tsv")
    assert (meaning(again), rewritten(again, tmp_path)) == (meaning(forest), text)


def test_gzip_is_written_the_same_each_time(tmp_path):
    for name in ("a.tsv.gz", "b.tsv.gz"):
        write(content(SAMPLES["uder"]), tmp_path / name)
    packed = (tmp_path / "a.tsv.gz").read_bytes()
    assert (gzip.decompress(packed).decode(), packed) == (
        TEXT,
        (tmp_path / "b.tsv.gz").read_bytes(),
    )


def test_each_kind_of_oddity_is_warned_of_once(tmp_path):
    text = TEXT.replace("{}", "free").replace("Sources=0.0,1.0&Type=Compounding", "Type=Com")
    summary = warned(saved(tmp_path, text.replace("\n", "\r\n")))
    assert list(summary) == ["W301", "W302", "W304"]
    assert re.search(r": 2 \(.*input:2: 'free'", summary["W302"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t1.0\tSources", "\t1.7\tSources", ":7: the parent '1.7' of 'lesopark' is missing"),
        ("Type=Root\t", "Type=Root\t0.2", ":2: the parents form a cycle: les ← lesník"),
        ("2.0\tparkovat", "1.1\tparkovat", ":9: the id '1.1' is used twice"),
        ("\tADJ\t", "\t", ":3: expected 10 columns separated by tabs, but found 9"),
        ("\tpark\t", "\t\t", r":6: the id \(column 1\) or the lemma \(column 3\) is empty"),
    ],
)
def test_a_broken_file_is_refused_at_its_line(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        content(saved(tmp_path, TEXT.replace(old, new)))


def test_the_pieces_of_one_file_are_joined_again(tmp_path):
    first, rest = TEXT.split("\n\n", 1)
    joined = content(saved(tmp_path, first, "a"), saved(tmp_path, rest, "b"))
    assert joined.rows == content(SAMPLES["uder"]).rows


def test_separate_files_keep_their_trees_and_links(tmp_path):
    other = saved(tmp_path, TEXT.replace("les", "luh").replace("park", "sad"))
    apart = [meaning(content(path)) for path in (SAMPLES["uder"], other)]
    assert meaning(content(SAMPLES["uder"], other)) == tuple(map(set.union, *apart))


def test_files_that_share_words_become_candidates(tmp_path):
    more = "0.0\tx\tlesník\tN\t\t\t\t\t\t{}\n0.1\ty\tlesnický\tA\t\t\t0.0\tType=Derivation\t\t{}\n"
    table = saved(tmp_path, "base,base_pos,derived,derived_pos\nlesník,N,lesnický,A\n", "table")
    expected = (
        "les/NOUN>lesní/ADJ; lesní/ADJ>lesník/NOUN; park/NOUN>lesopark/NOUN; les/NOUN>lesník/NOUN; "
        "lesník/NOUN>lesnický/ADJ; les/NOUN+park/NOUN=lesopark/NOUN; park/NOUN~parkovat/VERB"
    )
    assert outline(content(SAMPLES["uder"], saved(tmp_path, more))) == expected
    assert outline(content(table, SAMPLES["uder"])) == expected
