"""A table whose meaning is open fails ``validate --strict``, and its hints settle it."""

import re
import shlex

import pytest

from support.command import derigraph
from support.resources import content, outline, saved

FLAG = re.compile(r"--(?:columns|na|split-cells|empty-base|prefer-pos|stress|format) (?:'.*?'|\S+)")

# Each model-written table, with what the first flag in its message gives, and then the second.
OPEN = {
    "sing,singer / hum,hummer": ["sing>singer; hum>hummer"],
    "singer;sing;N;V / hummer;hum;N;V": ["sing/VERB>singer/NOUN; hum/VERB>hummer/NOUN"],
    "7\tsinger\tsinger\tN\t8\tsing": ["sing>singer/NOUN"],
    "sing → singer / hum → hummer": ["sing>singer; hum>hummer"],
    "p 1,p 2,w 1,w 2 / V,N,sing,singer": ["sing/VERB>singer/NOUN"],
    "imperfective,perfective,prefix / psát,napsat,na": ["psát>napsat"],
    "CUR_WORD,TARGET_WORD / sing,singer": ["sing>singer"],
    "verb,agent,action / sing,singer,singing": ["sing/VERB>singer; sing/VERB>singing"],
    "c1,c2,stim / rain,bow,rainbow": ["rain>rainbow; bow>rainbow; rain+bow=rainbow"],
    "Wort;Quelle / Maler;malen": ["malen>Maler"],
    "root,word / k-t-b,maktab": ["k-t-b>maktab"],
    "ID,Lemma,Head / 1,sing,0 / 2,singer,1": ["sing>singer"],
    "base,parent,derived / sing,x,singer": ["sing>singer"],
    "source,target / sing,singer": ["sing>singer", "singer>sing"],
    "singer_N\tsing_V": ["sing/VERB>singer/NOUN", "singer/NOUN>sing/VERB"],
    "base,base_pos,derived,derived_pos / singer,N,sing,V / hummer,N,hum,V": [
        "sing/VERB>singer/NOUN; hum/VERB>hummer/NOUN",
        "singer/NOUN>sing/VERB; hummer/NOUN>hum/VERB",
    ],
    "word,base,pos / singer,sing,N": ["sing>singer/NOUN", "sing/NOUN>singer"],
    "base,derived / sing,singer / ,singing": ["sing>singer; sing>singing", "sing>singer; singing"],
    "base,derived / sing,song / ,sung / swim,swam / ,swum": [
        "sing>song; swim>swam; sung; swum",
        "sing>song; sing>sung; swim>swam; swim>swum",
    ],
    'base,derived / go,"goer, went"': ["go>goer; go>went", "go>goer, went"],
    "lemma,parents / rainbow,rain bow": [
        "rain>rainbow; bow>rainbow; rain+bow=rainbow",
        "rain bow>rainbow",
    ],
    "word,base / singing,(k.A.) / humming,(k.A.) / whistling,?": [
        "singing; humming; whistling",
        "(k.A.)>singing; (k.A.)>humming; whistling",
    ],
    "word,base / nullify,null / singing,null": ["nullify; singing", "null>nullify; null>singing"],
    "word,pos,base / fish,V, / fish,N, / fisher,N,fish": ["fish/VERB>fisher/NOUN; fish/NOUN"],
    "base,derived,derived_pos / run,run,N / hum,hum,N": ["run/VERB>run/NOUN; hum/VERB>hum/NOUN"],
    "root,1st derivative,2nd derivative / bake,baker,bakery": [
        "bake>baker; bake>bakery",
        "bake>baker; baker>bakery",
    ],
    "base,derived,outcome / sing,suffixed,singer / fair,prefixed,unfair / hum,suffixed,hummer": [
        "sing>singer; fair>unfair; hum>hummer"
    ],
    "word,item / " + " / ".join(f"{'abc'[n % 3] * 3},w{n}" for n in range(6)): [
        "w0; w1; w2; w3; w4; w5"
    ],
    "ле\u0301с\tлесок\tN:N\t-ок / лес\tлесник\tN:N\t-ник": [
        "лес/NOUN>лесок/NOUN; лес/NOUN>лесник/NOUN",
        "ле\u0301с/NOUN>лесок/NOUN; лес/NOUN>лесник/NOUN",
    ],
}


@pytest.mark.parametrize(("table", "readings"), OPEN.items())
def test_a_hint_works_when_it_is_followed(table, readings, tmp_path):
    path = saved(tmp_path, table.replace(" / ", "\n") + "\n")
    refused = derigraph("validate", "--strict", path)
    assert refused.status == 1
    hints = [shlex.split(hint) for hint in FLAG.findall(refused.out)]
    for (flag, value), reading in zip(hints, readings, strict=True):
        value = value.rstrip(")") if "(" not in value else value
        assert outline(content(path, **{flag[2:].replace("-", "_"): value})) == reading
        followed = derigraph("validate", "--strict", path, flag, value)
        assert (followed.status, followed.out) == (0, "")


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
