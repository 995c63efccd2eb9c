"""Model-written tables in the habits of morphologists, each with its right reading.

Rows are separated by " / " here. None of these tables may give a warning.
"""

import csv
import re
import zipfile
from html import escape

import pytest

from derigraph.formats import read, write_edges
from derigraph.model.errors import InputError
from derigraph.model.network import Compound, Network, Relation, SourceLexeme
from support.data import real
from support.resources import content, names, outline, relation_into, saved, warned, word, workbook

SING = "sing/VERB>singer/NOUN"
CHAIN = "bake/VERB>baker/NOUN; baker/NOUN>bakery/NOUN"

SHAPES = {
    # Tags
    "word,pos,base / bake,V, / baker,N,bake / bakery,N,baker": CHAIN,
    "word,base,pos / bake,,V / baker,bake,N / bakery,baker,N": CHAIN,
    "pos,word,base / V,bake, / N,baker,bake / N,bakery,baker": CHAIN,
    "word,pos,base / bake,V,bake / baker,N,bake / bakery,N,baker": CHAIN,
    "base,base_pos,derived,derived_pos / bake,V,baker,N / baker,X,bakery,N": CHAIN,
    "word,POS,derived from,POS / singer,n.,sing,v. / sing,v.,,": SING,
    "POS,base,POS,derived / V,sing,N,singer": SING,
    "base,derived,tag,tag / sing,singer,V,N": SING,
    "derived,base,POS 1,POS 2 / singer,sing,N,V": SING,
    "base,derived,category / sing,singer,V>N": SING,
    "base,derived / sing (v),singer (n)": SING,
    "base verb,derived noun / sing,singer": SING,
    "Base,,Derived, / lemma,POS,lemma,POS / sing,V,singer,N": SING,
    "base,derived,category / sing,singer,agent": "sing>singer",
    "word,pos,base / fish,N, / fish,V,fish / fisher,N,fish (V)":
        "fish/NOUN>fish/VERB; fish/VERB>fisher/NOUN",
    "Basis,Wortart,Derivat,Wortart,Genus / malen,Verb,Maler,Nomen,m / Maler,Subst.,Malerin,N,f":
        "malen/VERB>Maler/NOUN; Maler/NOUN>Malerin/NOUN",
    "slovo,slovní druh,základové slovo / les,podstatné jméno, / lesní,přídavné jméno,les":
        "les/NOUN>lesní/ADJ",
    "производящее,производное / лес,лесни\u0301к / лесник,лесничиха":
        "лес>лесник; лесник>лесничиха",
    # Several words in a row
    'base,derivatives / sing,"singer, song; singable" / hum,':
        "sing>singer; sing>song; sing>singable; hum",
    "base,derivatives / sing,singer,singing / hum,hummer": "sing>singer; sing>singing; hum>hummer",
    "base,derivative1,pos1,derivative2,pos2 / sing,singer,N,singable,A / hum,hummer,N,NA,NA":
        "sing>singer/NOUN; sing>singable/ADJ; hum>hummer/NOUN",
    "POS 2,derivative 1,POS 1,derivative 2,base / A,singer,N,singable,sing":
        "sing>singer/NOUN; sing>singable/ADJ",
    "base,derived,derived_pos / essen,Essen,N": "essen>Essen/NOUN",
    "base,-er,-able / sing,singer,singable / hum,,hummable":
        "sing>singer; sing>singable; hum>hummable",
    "level 0,level 1,level 2 / bake,baker,bakery": "bake>baker; baker>bakery",
    "word,parent,children / bake,,baker / baker,bake,bakery": "bake>baker; baker>bakery",
    "base,derived / ice cream,ice creamery / New York,New Yorker":
        "ice cream>ice creamery; New York>New Yorker",
    "lemma,parents / ice cream, / ice creamery,ice cream": "ice cream>ice creamery",
    # Compounds
    "head,modifier,compound / bow,rain,rainbow": "bow>rainbow; rain+bow=rainbow",
    "compound,constituents / Arbeitszeit,Arbeit+s+Zeit":
        "Zeit>Arbeitszeit; Arbeit+Zeit=Arbeitszeit",
    "word,base,base 2 / rainbow,rain,bow / rainy,rain,":
        "rain>rainbow; bow>rainbow; rain>rainy; rain+bow=rainbow",
    "word,base 1,base 2 / unfairness,unfair,fairness": "unfair>unfairness; fairness>unfairness",
    'id,word,base id / 1,rain,0 / 2,bow,0 / 3,rainbow,"1,2"':
        "rain>rainbow; bow>rainbow; rain+bow=rainbow",
    # A column for each part of speech
    "noun,adjective / fairness,fair / width,wide": "fair/ADJ>fairness/NOUN; wide/ADJ>width/NOUN",
    "SUFFIX,NOUN,VERB / age,lavage,laver / iser,scandale,scandaliser":
        "laver/VERB>lavage/NOUN; scandale/NOUN>scandaliser/VERB",
    "verb,noun,direction / run,run,V>N / oil,oil,denominal": "run/VERB>run/NOUN; oil/NOUN>oil/VERB",
    "Verb,Noun,Adjective / act,action,active / -,beauty,beautiful":
        "act/VERB~action/NOUN~active/ADJ; beauty/NOUN~beautiful/ADJ",
    "family,word / 1,sing / 1,singer / 2,hum": "sing~singer; hum",
    # Weak names
    "word,base,derivation / singer,sing,suffixation": "sing>singer",
    "source,target / sing,singer": "sing>singer",
    "verb,nominalization / sing,singing": "sing/VERB>singing",
    "word,derived,base / sing,no, / singer,yes,sing": "sing>singer",
    "Root,Suffix,New word / help,ful,helpful": "help>helpful",
    # Missing values
    "word,base / a,? / b,n/a / c,#N/A / d,NA / sing,0 / singer,sing": "sing>singer; a; b; c; d",
    "base,derived / null,nullify / Nil,nilotisch / root,uproot / dito,ditoso":
        "null>nullify; Nil>nilotisch; root>uproot; dito>ditoso",
    "base,derivative 1,derivative 2 / EMPTY,emptiness, / FALSE,falsely,falsify / NONE,,":
        "EMPTY>emptiness; FALSE>falsely; FALSE>falsify; NONE",
    "word,base / null, / none, / ROOT, / total, / singer,sing":
        "sing>singer; null; none; ROOT; total",
    "word,base / X-ray,X / unroot,root": "X>X-ray; root>unroot",
    "base,base_pos,derived / root,N,radical": "root/NOUN>radical",
    "base,derived / sing,singer / ditto,singing": "sing>singer; sing>singing",
    "base,base_pos,derived,derived_pos,rule / NA,NA,sing,V,NA / sing,V,singer,N,NA": SING,
    "base,derived / sing,singer / 〃,song": "sing>singer; sing>song",
    "base,derived / sing,singer / ,hum / hum,hummer": "sing>singer; hum>hummer",
}  # fmt: skip

TEXTS = {
    '"","base","derived" / "1",NA,"NATO" / "2","NA","nah"': "NA>nah; NATO",
    '"base" "derived" / "1" NA "sing" / "2" "sing" "singer"': "sing>singer",
    ",word,base / 0,sing, / 1,singer,sing": "sing>singer",
    "| base | derived | / |---|:-:| / | sing | singer |": "sing>singer",
    ";sing_V;singer_N / ;hum_V;hummer_N": f"{SING}; hum/VERB>hummer/NOUN",
    "sing_V;singer_N;song_N / hum_V": "sing/VERB~singer/NOUN~song/NOUN; hum/VERB",
}


def lines(table):
    return table.replace(" / ", "\n") + "\n"


def ods(path, rows):
    """``sing*3`` is a cell merged over three rows."""

    def cell(text):
        text, _, span = text.partition("*")
        spanned = f' table:number-rows-spanned="{span}"' if span else ""
        opening = f'<table:table-cell office:value-type="string"{spanned}>'
        full = f"{opening}<text:p>{escape(text)}</text:p></table:table-cell>"
        return full if text else "<table:covered-table-cell/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="words">{body}</table:table>'
        book.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return path


@pytest.mark.parametrize(("table", "expected"), SHAPES.items())
def test_a_table_is_read_rightly_from_every_type_of_file(table, expected, tmp_path):
    rows = list(csv.reader(lines(table).splitlines()))
    for path in (
        saved(tmp_path, lines(table), "a.csv"),
        saved(tmp_path, "".join("\t".join(row) + "\n" for row in rows), "a.tsv"),
        workbook(tmp_path / "a.xlsx", {"words": rows}),
        ods(tmp_path / "a.ods", rows),
    ):
        assert (outline(content(path)), warned(path)) == (expected, {}), path.name


@pytest.mark.parametrize(("text", "expected"), TEXTS.items())
def test_text_as_programs_write_it(text, expected, tmp_path):
    path = saved(tmp_path, lines(text))
    assert (outline(content(path)), warned(path)) == (expected, {})


def test_a_merged_cell_holds_its_base_in_every_row(tmp_path):
    rows = [["base", "derived"], ["go", "goer"], ["", "went"], ["", "hum"]]
    excel = workbook(tmp_path / "a.xlsx", {"words": rows}, merged=["A2:A3"])
    rows[1][0] = "go*2"
    for path in (excel, ods(tmp_path / "a.ods", rows)):
        assert (outline(content(path)), warned(path)) == ("go>goer; go>went; hum", {})


def test_attributes_stay_with_their_relation(tmp_path):
    table = "base,derivative 1,suffix 1,derivative 2,suffix 2, / sing,singer,–er,singable,‑able,ok"
    network = content(saved(tmp_path, lines(table)))
    assert relation_into(network, "singer") == {"Suffix": ("-er",), "Column6": ("ok",)}
    assert relation_into(network, "singable") == {"Suffix": ("-able",), "Column6": ("ok",)}


def test_what_a_dictionary_says_of_roots_is_kept(tmp_path):
    network = content(saved(tmp_path, lines("word,base,gloss / les,,forest / lesík,les,grove")))
    assert [each.misc for each in network.lexemes] == [{"gloss": "forest"}, {"gloss": "grove"}]


def test_a_column_shows_whether_its_point_is_decimal(tmp_path):
    zipf = content(saved(tmp_path, lines("lemma,freq / a,4.125 / b,3.5")))
    counts = content(saved(tmp_path, lines("lemma;freq / a;4.125 / b;1.200.000")))
    assert [word(each, "a").misc["frequency"] for each in (zipf, counts)] == [4.125, 4125]


@pytest.mark.parametrize("tag", ["_NOUN_Masc", "#NOUN#Masc", " (n.m.)", "_Nm", " (noun m)"])
def test_a_cell_may_give_a_tag_and_a_gender(tag, tmp_path):
    network = content(saved(tmp_path, f"base,derived\nnový_ADJ,nový{tag}\n"))
    assert outline(network) == "nový/ADJ>nový/NOUN"
    assert network.lexemes[1].feats == {"Gender": "Masc"}


def test_ids_tell_homonyms_apart_where_bases_are_words(tmp_path):
    table = "word,id,base / bat,b1, / bat,b2, / fair,f1, / unfair,u1,fair"
    assert outline(content(saved(tmp_path, lines(table)))) == "fair>unfair; bat; bat"


def test_columns_that_may_be_swapped_are_read_as_named_and_reported(tmp_path):
    path = saved(tmp_path, lines("base,derived / editor,edit / burglar,burgle"))
    assert outline(content(path)) == "editor>edit; burglar>burgle"
    swapped = re.search(r"--columns (\S+)", warned(path)["W217"])[1]
    assert outline(content(path, columns=swapped)) == "edit>editor; burgle>burglar"


def test_a_pair_with_no_stated_direction_is_marked_so(tmp_path):
    network = content(saved(tmp_path, lines("verb,noun / run,run / sing,singer")))
    assert names(network) == ["run/VERB", "run/NOUN", "sing/VERB", "singer/NOUN"]
    assert relation_into(network, "run") == {"Direction": ("unknown",)}
    assert relation_into(network, "singer") == {}


@pytest.mark.parametrize("order", [1, -1])
def test_mentions_are_joined_across_sheets_and_inputs(order, tmp_path):
    edges = [["base", "derived"], ["sing", "singer"]]
    words = [["lemma", "pos"], ["sing", "V"], ["singer", "N"]]
    book = workbook(tmp_path / "a.xlsx", dict([("edges", edges), ("words", words)][::order]))
    assert outline(content(book)) == SING
    untagged = saved(tmp_path, "sing_V\tsinger_X\n", "a")
    tagged = saved(tmp_path, "sing\tsinger\tV\tN\ter\tsuffix\n", "b")
    assert outline(content(*[untagged, tagged][::order])) == SING


def test_two_words_of_one_published_file_are_never_joined(tmp_path):
    published = saved(tmp_path, "sing_V\tsinger_X\nsinger_N\tsingership_N\n", "a")
    other = saved(tmp_path, "lemma,pos\nsinger,NOUN\n", "b")
    assert len(content(published).lexemes) == len(content(other, published).lexemes) == 4


def test_homonyms_are_not_merged_through_a_word_of_another_file(tmp_path):
    homonyms = saved(tmp_path, lines("lemma,gender / See,m / See,f"), "a")
    tagged = saved(tmp_path, lines("base,base_pos,derived / See,NOUN,Seele"), "b")
    with pytest.raises(InputError, match="'See NOUN' fits 'See Masc' and 'See Fem'"):
        content(homonyms, tagged)
    assert len(content(homonyms, tagged, prefer_pos="none").lexemes) == 4


def test_a_base_that_was_capitalised_by_accident_is_reported(tmp_path):
    path = saved(tmp_path, lines("word,pos,base / sing,V, / singer,N,Sing"))
    assert ":3: 'Sing' and 'sing'" in warned(path)["W220"]


def test_an_exported_table_comes_back_whole(tmp_path):
    lemmas = [
        "NA",
        "sing",
        "singer",
        "a, b",
        "a b",
        "none",
        "ле\u0301с",
        "лес",
        "sing (v)",
        "singe",
    ]
    words = [SourceLexeme(lemma, misc={"frequency": at}) for at, lemma in enumerate(lemmas)]
    words += [SourceLexeme("singer", "NOUN"), SourceLexeme("singer", "X")]
    known = {"Origin": ("rule",), "Rule": ("NA",)}
    edges = [(0, 1), (3, 4), (5, 6), (7, 8), (10, 11), (1, 2)]
    network = Network(words, [Relation(*each, known) for each in edges], [Compound((3, 1), 2)])
    write_edges(network, tmp_path / "a.csv")
    again = read(str(tmp_path / "a.csv")).content
    assert outline(again) == outline(network)
    assert sorted(map(repr, again.lexemes)) == sorted(map(repr, words))
    assert all(relation.attributes == known for relation in again.relations)


def test_conversions_keep_the_direction_that_their_authors_state():
    path = real("suffixal-derivation/RESULTING_Dataset_v1.1.tsv")
    network = content(path)
    stated = {"ZeroV": [], "ZeroN": []}
    for base, derived, known in network.relations:
        for direction in known.get("DerivationDirection", ()):
            assert "Direction" not in known
            stated[direction].append((network.lexemes[base].pos, network.lexemes[derived].pos))
    assert stated == {"ZeroV": [("NOUN", "VERB")] * 1502, "ZeroN": [("VERB", "NOUN")] * 813}
    assert re.search(r"glory/NOUN>glorify/VERB", outline(network))
