"""A table whose meaning is open is refused, and each flag in the message gives its reading."""

import re
import shlex

import pytest

from derigraph.formats import ReadOptions, read_table
from derigraph.model.errors import InputError
from support.command import derigraph
from support.resources import content, outline, saved, workbook

FLAG = re.compile(r"--([a-z-]+) ('.*?'|\S+)")
SING = "sing/VERB>singer/NOUN"
BOTH_WAYS = ["sing>singer", "singer>sing"]

# Each model-written table, with what each flag in its message gives. Rows end at " / ".
OPEN = {
    # No header names the columns.
    "sing,singer": BOTH_WAYS,
    "singer;sing;N;V": [SING, "singer/NOUN>sing/VERB"],
    "7\tsinger\tsinger\tN\t8\tsing": ["sing>singer/NOUN", "singer/NOUN>sing"],
    "sing → singer / hum → hummer": ["sing>singer; hum>hummer", "singer>sing; hummer>hum"],
    "p 1,p 2,w 1,w 2 / V,N,sing,singer": [SING, "singer/NOUN>sing/VERB"],
    "imperfective,perfective,prefix / psát,napsat,na": ["psát>napsat", "napsat>psát"],
    "CUR_WORD,TARGET_WORD / sing,singer": BOTH_WAYS,
    "Vorher;Nachher / sing;singer": BOTH_WAYS,
    "verb,agent,action / sing,singer,singing": [
        "sing/VERB>singer; sing/VERB>singing",
        "sing/VERB>singer",
    ],
    "bake,baker,bakery / sing,, / hum,hummer,": [
        "bake>baker; baker>bakery; hum>hummer; sing",
        "bake>baker; bake>bakery; hum>hummer; sing",
    ],
    "sing,singer / hum,hummer,humming,hummable": [
        "sing>singer; hum>hummer; hum>humming; hum>hummable"
    ],
    "c1,c2,stim / rain,bow,rainbow": ["rain>rainbow; bow>rainbow; rain+bow=rainbow"],
    "Nr,Eintrag,Teile,Herkunft / 1,Maler,Mal-er,malen / 2,Leser,Les-er,lesen": [
        "Maler>malen; Leser>lesen",
        "malen>Maler; lesen>Leser",
    ],
    "singer_N\tsing_V": [SING, "singer/NOUN>sing/VERB"],
    "les_N\tlesk_X / lesk_N\tleska_X / leska_N\tleskat_V": [
        "les/NOUN>lesk/NOUN; lesk/NOUN>leska/NOUN; leska/NOUN>leskat/VERB",
        "les/NOUN>lesk/X; lesk/NOUN>leska/X; leska/NOUN>leskat/VERB",
    ],
    # A word list has a column that may hold relatives.
    "Wort;Quelle / Lehrer;lehren / Lehrerin;Lehrer": [
        "lehren>Lehrer; Lehrer>Lehrerin",
        "Lehrer>lehren; Lehrerin>Lehrer",
        "Lehrer; Lehrerin",
    ],
    "word,derivation / singer,sing": [*BOTH_WAYS, "singer"],
    "root,word / k-t-b,maktab": ["k-t-b>maktab", "maktab>k-t-b", "maktab"],
    "ID,Lemma,Head / 1,sing,0 / 2,singer,1": ["sing>singer", "sing; singer"],
    # The names leave a choice, or the cells speak against them.
    "base,parent,derived / unfair,fairness,unfairness": [
        "unfair>unfairness",
        "fairness>unfairness",
        "unfair>unfairness; fairness>unfairness",
    ],
    "base,base_pos,base_tag,derived / sing,V,N,singer": ["sing/VERB>singer", "sing/NOUN>singer"],
    "parent,word,child / bake,baker,bakery": [
        "bake>bakery",
        "bake>baker",
        "bake>baker; baker>bakery",
    ],
    "source,target / singer,sing": BOTH_WAYS,
    "word,base,pos / singer,sing,N": ["sing>singer/NOUN", "sing/NOUN>singer"],
    "root,1st derivative,2nd derivative / bake,baker,bakery": [
        "bake>baker; baker>bakery",
        "bake>baker; bake>bakery",
    ],
    "base,derived, / sing,singer,singing": ["sing>singer; sing>singing", "sing>singer"],
    "nr,word,base / 1,sing, / 2,singer,1": ["sing>singer", "1>singer; sing"],
    "word,form used / 1,sing / 2,hum": ["sing; hum", "1; 2"],
    # A cell may be no word, or several.
    "base,derived / sing,singer / ,singing": ["sing>singer; sing>singing", "sing>singer; singing"],
    "base,derived / sing,song / ,sung / swim,swam / ,swum": [
        "sing>song; sing>sung; swim>swam; swim>swum",
        "sing>song; swim>swam; sung; swum",
    ],
    "level 1,level 2,level 3 / bake,baker,bakery / ,,bakerish": [
        "bake>baker; baker>bakery; baker>bakerish",
        "bake>baker; baker>bakery; bakerish",
    ],
    'base,derived / go,"goer, went"': ["go>goer; go>went", "go>goer, went"],
    "base,derived / sing,singer/singing": ["sing>singer; sing>singing", "sing>singer/singing"],
    "lemma,parents / rainbow,rain bow": [
        "rain>rainbow; bow>rainbow; rain+bow=rainbow",
        "rain bow>rainbow",
    ],
    "word,base / singing,(k.A.) / humming,(k.A.) / whistling,?": [
        "singing; humming; whistling",
        "(k.A.)>singing; (k.A.)>humming; whistling",
    ],
    "word,base / psát,žádné / učit,žádné / les,žádné": [
        "psát; učit; les",
        "žádné>psát; žádné>učit; žádné>les",
    ],
    "word,base / nullify,null / singing,null / hum,NA": [
        "nullify; singing; hum",
        "null>nullify; null>singing; hum",
    ],
    "word,base / root, / sing,root": ["root; sing", "root>sing"],
    "base,derived / NA,NATO": ["NATO", "NA>NATO"],
    "base,derived,derived_pos / run,run,N": ["run/NOUN", "run>run/NOUN"],
    "word,pos,base / fish,V, / fish,N, / fisher,N,fish": [
        "fish/VERB>fisher/NOUN; fish/NOUN",
        "fish>fisher/NOUN; fish/VERB; fish/NOUN",
    ],
    "word,base,frequency / singer,sing,high": ["sing>singer"],
}

# The same for ``attach``: the values of each word.
OPEN_LISTS = {
    "lemma;aoa / a;4,523 / b;7": [{"aoa": [4.523, 7]}, {"aoa": [4523, 7]}],
    "lemma\taoa / a\t4.523": [{"aoa": [4.523]}, {"aoa": [4523]}],
    "lemma,freq / a,1.234 / b,35": [{"frequency": [1.234, 35]}, {"frequency": [1234, 35]}],
    'lemma,aoa / a,"4,523"': [{"aoa": [4.523]}, {"aoa": [4523]}],
    "word,aoa / a,4 / unknown,6 / c,unknown": [{"aoa": [4, 6, None]}, {"aoa": None}],
    "Stimulus,Group,RT / sing,old,5 / hum,new,6": [
        {"Group": None, "RT": [5, 6]},
        {"Stimulus": None, "RT": [5, 6]},
    ],
}


def lines(table):
    return table.replace(" / ", "\n") + "\n"


def followed(read, path, **given):
    """What each flag in the refusal of a file gives."""
    with pytest.raises(InputError) as refusal:
        read(path, **given)
    flags = FLAG.findall(str(refusal.value))
    options = ({flag.replace("-", "_"): shlex.split(value)[0]} for flag, value in flags)
    return [read(path, **given | each) for each in options]


def loaded(path, **options):
    return outline(content(path, **options))


def numbers(path, **options):
    table = read_table(path, ReadOptions(**options))
    return {name: table.numbers(at) for name, at in table.values.items()}


@pytest.mark.parametrize(("table", "readings"), OPEN.items())
def test_each_hint_gives_its_reading(table, readings, tmp_path):
    assert followed(loaded, saved(tmp_path, lines(table))) == readings


@pytest.mark.parametrize(("table", "readings"), OPEN_LISTS.items())
def test_each_hint_gives_its_values(table, readings, tmp_path):
    assert followed(numbers, saved(tmp_path, lines(table))) == readings


@pytest.mark.parametrize(
    ("table", "columns", "readings"),
    [
        ("Alt,Neu / sing,singer", "base,derived", ["sing>singer", "Alt>Neu; sing>singer"]),
        ("go,goer / sing,singer", "base=1,derived=2", ["go>goer; sing>singer", "sing>singer"]),
    ],
)
def test_places_do_not_say_whether_there_is_a_header(table, columns, readings, tmp_path):
    assert followed(loaded, saved(tmp_path, lines(table)), columns=columns) == readings


def test_the_hint_for_a_wide_workbook_takes_every_unnamed_column(tmp_path):
    stems = [f"{a}{b}{c}" for a in "bdfgk" for b in "aeiou" for c in "lmnpt"]
    rows = [["Anfang", "Folge"], *([stem, f"{stem}er", f"{stem}ung"] for stem in stems)]
    rows.append(["mal", "maler", "malung", "malbar"])
    [network] = followed(content, workbook(tmp_path / "wide.xlsx", {"words": rows}))
    assert len(network.relations) == 2 * len(stems) + 3


@pytest.mark.parametrize("header", ["", "Nr,Note,Eintrag,Teile / "])
def test_the_hint_for_a_segmented_dictionary_reads_morphs(header, tmp_path):
    table = header + "1,old,fair,fair / 2,new,unfair,un-fair / 3,new,unfairly,un-fair-ly"
    readings = followed(loaded, saved(tmp_path, lines(table)))
    assert readings == ["fair>unfair; unfair>unfairly; unfair~unfairly"]


def test_a_refusal_loads_nothing(tmp_path):
    path = saved(tmp_path, lines("word,base / sing,none"))
    refused = derigraph("load", path, "--db", tmp_path / "store")
    assert refused.status == 1
    assert f"{path}:2: cannot tell whether 'none' in 'base' is a word" in refused.err
    assert derigraph("load", path, "--db", tmp_path / "store", "--na", "none").status == 0


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--columns=base=Quelle,derived=b", "there is no column 'Quelle' in 'a | b'"),
        ("--columns=base,pos,derived", "lists 3 columns, but the table has 2"),
        ("--columns=base=a", "does not give both a base and a derived word"),
        ("--columns=base:VREB,derived", "the tag 'VREB', which is no part of speech"),
        ("--columns=base=a,derived", "cannot use 'derived'"),
        ("--empty-base=up", "--empty-base is above or root, not 'up'"),
    ],
)
def test_a_flag_that_does_not_fit_says_why(flag, message, tmp_path):
    outcome = derigraph("validate", saved(tmp_path, "a,b\nsing,singer\n"), flag)
    assert outcome.status != 0
    assert message in outcome.out + outcome.err


def test_validate_shows_the_reading_and_load_says_it_in_a_line(tmp_path):
    path = saved(tmp_path, "word,pos,base,note\nsing,V,?,\nsinger,N,sing,agent\n")
    checked = derigraph("validate", "--strict", path)
    assert (checked.status, checked.out) == (0, "")
    for line in (
        "'word' = derived word",
        "'note' = attribute Note of the relation",
        "sing VERB → singer NOUN",
    ):
        assert f"\n  {line}\n" in checked.err
    loaded = derigraph("load", path, "--db", tmp_path / "store")
    line = "'word' = derived word, 'pos' = pos of the derived word, 'base' = base; '?' = no word"
    assert f"{path}: {line}\n" in loaded.err
