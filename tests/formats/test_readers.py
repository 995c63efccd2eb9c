"""Each format gives its words, relations and details, whatever its file is called."""

import gzip
import unicodedata

import pytest

from derigraph.formats import ReadOptions, read
from derigraph.formats.detection.registry import FORMATS
from derigraph.model.errors import DerigraphError, InputError
from derigraph.model.network import Morph
from support.resources import SAMPLES, content, outline, relation_into, saved, warned, word

OUTLINES = {
    "annotations": "grün/ADJ>Grün/NOUN; Grün/NOUN>grün/ADJ",
    "catvar": "bake/VERB~baker/NOUN~baked/ADJ; calm/ADJ~calmly/ADV; zebra/NOUN",
    "celex": "Berg/NOUN>bergig/ADJ; steigen/VERB>Steiger/NOUN; Steiger/NOUN>Bergsteiger/NOUN; "
    "steigen/VERB>Steig/NOUN; Berg/NOUN+Steiger/NOUN=Bergsteiger/NOUN; ach",
    "demonette": "laver/VERB>lavage/NOUN; laver/VERB>laveuse/NOUN; lavable/ADJ",
    "demonette2": "laver/VERB>lavage/NOUN; laver/VERB>relaver/VERB; scie/NOUN>scier/VERB; "
    "laveuse/NOUN",
    "derinet1": "ryba/NOUN>rybář/NOUN; ryba/NOUN>rybolov/NOUN; rybář/NOUN>rybářský/ADJ; ryba/NOUN",
    "derivatario": "NOTTURNO>NOTTURNITÀ; NOTTURNO>ANTINOTTURNO; "
    "NOTTURNO~NOTTURNITÀ~ANTINOTTURNO~NOTTATA; FRAZIONE; FRAZIONALE",
    "derivbase": "fahren/VERB>Fahrer/NOUN; Fahrer/NOUN>Fahrerin/NOUN; fahren/VERB>fahrbar/ADJ",
    "derivbase-ru": "стол/NOUN>столик/NOUN; писать/VERB>записать/VERB",
    "edges": "učit/VERB>učitel/NOUN; učitel/NOUN>učitelský/ADJ; řeč/NOUN>řečník/NOUN; "
    "null/ADJ>nullify/VERB; true/ADJ>truly/ADV; nan/NOUN; NA/PROPN",
    "elex": "zon/NOUN>zonnig/ADJ",
    "etymwordnet": "baka>bagare; vän>vänlig",
    "families": "hoffen/VERB~Hoffnung/NOUN~hoffentlich/ADV; grün/ADJ~grünen/VERB; Zebra/NOUN",
    "finnwordnet": "laulaa/VERB>laulaja/NOUN; kylmä/ADJ>kylmästi/ADV",
    "famorpho": "sel/NOUN~salé/ADJ; hier/ADV",
    "hunspell": "laver; lavage; a priori; km/h",
    "indented": "bake~baker~baking; calm~calmly; zebra",
    "labelled-morphs": "рыба>рыбак; рыбак>рыбачка; рыбак~рыбачка",
    "lemmas": "bake; ice cream; e-mail; zebra",
    "morpholex": "kind/ADJ>unkind/ADJ; kind/ADJ>kindness/NOUN; unkind/ADJ>unkindness/NOUN; "
    "kindness/NOUN>unkindness/NOUN; kind/ADJ>mankind/NOUN; man/NOUN>manly/ADV; "
    "man/NOUN+kind/ADJ=mankind/NOUN; unkind/ADJ~kindness/NOUN~unkindness/NOUN",
    "morphonette": "jardin/NOUN>jardiner/VERB",
    "morphosemantic": "bake/VERB>baker/NOUN; take off/VERB>takeoff/NOUN",
    "morphynet": "ház/NOUN>házas/ADJ; gyors/ADJ>gyorsan/ADV; ír/VERB>leír/X",
    "nomage": "régler/VERB>réglage/NOUN",
    "nomlex": "remove/VERB>removal/NOUN; warm/ADJ>warmth/NOUN; warm/ADJ>warmly/ADV; "
    "week/NOUN>weekly/ADV",
    "nomlex-pt": "pré-lavar/VERB>pré-lavagem/NOUN",
    "plwordnet": "pisać/VERB>pisarz/NOUN",
    "segmented": "kind>unkind; kind>kindness; unkind~kindness; naïvely",
    "sloleks": "učiti/VERB>učenje/NOUN; učiti/VERB>učen/ADJ",
    "unimorph": "göz/NOUN>gözlük/NOUN; çare/NOUN>biçare/ADJ",
    "useg": "žena/NOUN>ženský/ADJ; pes/NOUN",
    "verbaction": "sécher/VERB>séchage/NOUN",
    "wfl": "cano/VERB>cantor/NOUN; cano/VERB>tibicen/NOUN; tibia/NOUN+cano/VERB=tibicen/NOUN; "
    "cano/VERB",
    "wiktextract": "lesen/VERB>Leser/NOUN; Leser/NOUN>Leserin/NOUN; Brief>Leserbrief/NOUN; "
    "lesen/VERB>lesbar/ADJ; Leser/NOUN+Brief=Leserbrief/NOUN",
    "wiktiwf": "ręka/NOUN>ręczny/ADJ; ręczny/ADJ>ręcznik/X; przed/ADP>przed laty/ADV",
    "wn-lmf": "õrnalt/ADV>õrn/ADJ",
    "words": "Bäcker/NOUN; backen/VERB; süß/ADJ",
}


def test_every_format_has_a_sample():
    """Those that hold trees are tested by writing the sample of ten columns."""
    networks = {each.name for each in FORMATS if not each.read_trees}
    assert {*SAMPLES} - {"uder"} == networks == {*OUTLINES}


@pytest.mark.parametrize("name", OUTLINES)
def test_a_format_is_recognised_and_read(name, tmp_path):
    resource = read([saved(tmp_path, SAMPLES[name].read_bytes())])
    assert (resource.format, outline(resource.content)) == (name, OUTLINES[name])


@pytest.mark.parametrize("name", OUTLINES)
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("\n" + text.replace("\n", "\r")).rstrip("\r").encode("utf-8-sig"),
        lambda text: unicodedata.normalize("NFD", text).encode(),
    ],
    ids=["gzip", "windows", "bom and CR", "nfd"],
)
def test_the_way_that_a_file_was_saved_changes_nothing(name, resave, tmp_path):
    text = SAMPLES[name].read_text(encoding="utf-8")
    assert content(saved(tmp_path, resave(text))) == content(SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "lemma", "field", "expected"),
    [
        ("annotations", "Grün", "feats", {"Gender": "Neut"}),
        ("catvar", "baked", "misc", {"original_pos": "AJ", "sources": "1"}),
        ("celex", "bergig", "morphs", (Morph("berg", "Root", 0, 4), Morph("ig", "Suffix", 4, 6))),
        ("demonette", "laveuse", "feats", {"Gender": "Fem", "Number": "Sing"}),
        (
            "demonette",
            "lavage",
            "morphs",
            (Morph("lav", "Root", 0, 3), Morph("age", "Suffix", 3, 6)),
        ),
        ("demonette2", "laveuse", "misc", {"original_pos": "Nf", "paradigm_with": ["lavage#NOUN"]}),
        (
            "derivatario",
            "NOTTATA",
            "morphs",
            (Morph("NOTTE", "Root"), Morph("ATA", "Suffix", 4, 7)),
        ),
        ("derivbase", "Fahrerin", "feats", {"Gender": "Fem"}),
        ("nomage", "réglage", "misc", {"aspectual_class": ["ACC"]}),
        ("nomlex-pt", "pré-lavagem", "misc", {"plural": "pré-lavagens"}),
        ("sloleks", "učiti", "feats", {"Aspect": "Imp"}),
        ("verbaction", "séchage", "feats", {"Gender": "Masc", "Number": "Sing"}),
        ("wfl", "cantor", "misc", {"original_id": "2", "class": "N3B"}),
        ("wfl", "cantor", "morphs", (Morph("tor", "Suffix", 3, 6),)),
        ("words", "Bäcker", "misc", {"class": "s1", "frequency": 1200}),
    ],
)
def test_what_is_known_of_a_word(name, lemma, field, expected):
    assert getattr(word(content(SAMPLES[name]), lemma), field) == expected


@pytest.mark.parametrize(
    ("name", "lemma", "key", "expected"),
    [
        ("celex", "Steig", "Type", ("Conversion",)),
        ("celex", "Steiger", "Suffix", ("er",)),
        ("demonette", "lavage", "SemanticLabel", ("ACT",)),
        ("demonette2", "relaver", "Prefix", ("re",)),
        ("demonette2", "scier", "Direction", ("unknown",)),
        ("derivatario", "ANTINOTTURNO", "Prefix", ("ANTI",)),
        ("derivbase", "Fahrer", "Rule", ("dVN03",)),
        (
            "derivbase-ru",
            "столик",
            "Rule",
            ("rule1(noun + ик|ок -> noun)", "rule2(noun + ик -> noun)"),
        ),
        ("morpholex", "mankind", "Type", ("Compounding",)),
        ("morphonette", "jardiner", "Series", ("patiner",)),
        ("morphosemantic", "baker", "SemanticLabel", ("agent", "instrument")),
        ("morphynet", "leír", "Prefix", ("le",)),
        ("nomage", "réglage", "Suffix", ("age",)),
        ("nomlex", "removal", "SemanticLabel", ("VERB-NOM",)),
        ("unimorph", "gözlük", "Suffix", ("lük",)),
        ("wn-lmf", "õrn", "Direction", ("unknown",)),
    ],
)
def test_what_is_known_of_a_relation(name, lemma, key, expected):
    assert relation_into(content(SAMPLES[name]), lemma)[key] == expected


def test_derinet1_keeps_ids_technical_lemmas_and_compound_marks():
    misc = word(content(SAMPLES["derinet1"]), "rybolov").misc
    assert (misc["original_id"], misc["techlemma"], misc["is_compound"]) == ("9", "rybolov", True)


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("5\tdomek\tdomek\t_\t2\n2\tdom\tdom\t_\t_\n", "derinet1", "dom>domek"),
        ("0\tmar\tmar\t\t\n1\tmarino\tmarino\t\t0\n", "derinet1", "mar>marino"),
        ("riba_N ribar_N", "families", "riba/NOUN~ribar/NOUN"),
        ("a_N\tb c_N\td_V\ne_N\tf_A\n", "families", "a/NOUN~b c/NOUN~d/VERB; e/NOUN~f/ADJ"),
        ("Ei_Nn: Ei_Nn eiern_Vern\n", "families", "Ei/NOUN~eiern/VERB"),
        ('"a"\t"b"\t"N:N"\t"-b"', "unimorph", "a/NOUN>b/NOUN"),
        (
            '<LexicalEntry><feat att="writtenForm" val="tri"/><SenseRelation target="trier1"/>'
            "</LexicalEntry>",
            "nomage",
            "trier/VERB>tri",
        ),
        ("a_N\tb_A", "wiktiwf", "a/NOUN>b/ADJ"),
        ("sun_N#sunny_AJ", "catvar", "sun/NOUN~sunny/ADJ"),
        ("sunny\trel:is_derived_from\tsun", "etymwordnet", "sun>sunny"),
        ("word\twordy\tN\tJ\ty\tsuffix", "morphynet", "word/NOUN>wordy/ADJ"),
        ("base\tderivative\tN\tJ\tive\tsuffix", "morphynet", "base/NOUN>derivative/ADJ"),
        ("сад\tnoun\tсадик\tnoun\trule1(x)\tSFX", "derivbase-ru", "сад/NOUN>садик/NOUN"),
        (
            "  1; ORO; ORO: root;;\n  2; DORATO; ORO: root; ATO:ato:mt1;",
            "derivatario",
            "ORO>DORATO",
        ),
        ("tall\t{(tall)}\ntallness\t{(tall)}>ness>\n", "morpholex", "tall>tallness"),
        (
            "1\\Eis\\...\\Eis\\N\\...\\(Eis)[N]\\...\n"
            "2\\eisig\\...\\Eis+ig\\Nx\\...\\((Eis)[N],(ig)[A|N.])[A]\\...\n",
            "celex",
            "Eis/NOUN>eisig/ADJ",
        ),
        (
            "1\\act\\9\\M\\\\1\\N\\N\\N\\N\\Y\\act\\V\\S\\N\\N\\N\\\\N\\N\\S\\(act)[V]\\N\\N\\N\n"
            "2\\actor\\5\\C\\\\1\\N\\N\\N\\N\\Y\\act+or\\1x\\SA\\N\\N\\N\\#\\N\\N\\SA\\"
            "((act)[V],(or)[N|V.])[N]\\N\\N\\N\n",
            "celex",
            "act/VERB>actor/NOUN",
        ),
        (
            '<lexical-unit id="1" name="bić" pos="czasownik"/>'
            '<lexical-unit id="2" name="odbić" pos="czasownik"/>'
            '<lexicalrelations parent="1" child="2" relation="111"/>',
            "plwordnet",
            "bić/VERB>odbić/VERB",
        ),
    ],
)
def test_a_line_or_two_in_another_shape(text, name, expected, tmp_path):
    resource = read([saved(tmp_path, text)])
    assert (resource.format, outline(resource.content)) == (name, expected)


def test_a_bare_list_takes_its_part_of_speech_from_its_name(tmp_path):
    assert outline(content(saved(tmp_path, "бежать\nспать\n", "ru_verbs.txt"))) == (
        "бежать/VERB; спать/VERB"
    )


@pytest.mark.parametrize(
    ("name", "code", "start"),
    [
        ("derinet1", "W206", "homonyms that only an id tells apart: 1"),
        ("derivbase-ru", "W202", "repeated relations: 1"),
        ("annotations", "W203", "pairs related in both directions: 1"),
        ("wn-lmf", "W201", "relations from a word to itself: 1"),
        ("wn-lmf", "W204", "references to entries that are not there: 1"),
        ("morpholex", "W209", "entries with stray or unbalanced brackets: 1"),
        ("finnwordnet", "W212", "entries that are not word formation: 1"),
    ],
)
def test_what_was_untidy_is_counted(name, code, start):
    assert warned(SAMPLES[name])[code].startswith(f"{code} {start} (")


@pytest.mark.parametrize("name", ["catvar", "celex", "derivbase", "edges", "uder", "verbaction"])
def test_a_tidy_file_gives_no_warning(name):
    assert warned(SAMPLES[name]) == {}


@pytest.mark.parametrize(
    "name",
    ["catvar", "celex", "demonette2", "derinet1", "derivatario", "derivbase", "derivbase-ru",
     "edges", "etymwordnet", "families", "finnwordnet", "morphosemantic", "morphynet", "uder",
     "unimorph", "wiktiwf"],
)  # fmt: skip
def test_a_broken_line_is_an_error_at_that_line(name, tmp_path):
    lines = SAMPLES[name].read_text(encoding="utf-8").splitlines()
    with pytest.raises(InputError) as caught:
        content(saved(tmp_path, "\n".join([*lines[:2], "broken\tline", *lines[2:]])))
    assert (caught.value.line, bool(caught.value.hint)) == (3, True)


@pytest.mark.parametrize("label", ["tur", "tr", "Turkish"])
def test_one_language_is_picked_out_of_many(label, tmp_path):
    text = SAMPLES["etymwordnet"].read_text("utf-8") + "tur: evli\trel:is_derived_from\ttur: ev\n"
    path = saved(tmp_path, text)
    assert outline(content(path, lang=label)) == "ev>evli"
    with pytest.raises(InputError, match=r"2 languages\nChoose one with --lang.*swe \(3\), tur"):
        content(path)


def test_a_wordnet_names_its_language_and_licence():
    metadata = read([SAMPLES["wn-lmf"]]).metadata
    assert (metadata.name, metadata.lang, metadata.licence) == ("wn-lmf", "et", "CC0")
    assert read([SAMPLES["wn-lmf"]], ReadOptions(lang="mine")).metadata.lang == "mine"


def test_the_format_can_be_overridden():
    assert len(content(SAMPLES["wiktiwf"], format="families").families) == 2
    with pytest.raises(DerigraphError, match="unknown format 'wikti'\nChoose from annotations, "):
        content(SAMPLES["wiktiwf"], format="wikti")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"Dear all,\nthe word list is attached.\n", "cannot tell the format"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "this line is not text"),
        (b"<html><body>Not found</body></html>", "cannot tell the format"),
        (b"base\tderived\n", "found no words"),
        (b"<couple><verb></couple>", ":1: not well-formed XML: mismatched tag"),
        (b"<lexicon>\n<couple>", ":2: not well-formed XML: it ends too early"),
    ],
)
def test_a_file_that_is_no_resource(data, message, tmp_path):
    with pytest.raises(InputError, match=message):
        content(saved(tmp_path, data))
