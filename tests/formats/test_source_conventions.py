"""What each published format means beyond its layout: directions, affixes, and what is no word."""

import pytest

from derigraph.harmonise import harmonise
from support.data import real
from support.resources import SAMPLES, content, outline, relation_into, saved, warned, word


def wordnet(*links):
    """A wordnet of links such as ``calmly/r pertainym calm/a``."""
    relations = {}
    for one, kind, other in map(str.split, links):
        relations[one] = (
            relations.get(one, "") + f'<SenseRelation relType="{kind}" target="{other}"/>'
        )
        relations.setdefault(other, "")
    return "".join(
        f'<LexicalEntry><Lemma writtenForm="{name[:-2]}" partOfSpeech="{name[-1]}"/>'
        f'<Sense id="{name}">{inner}</Sense></LexicalEntry>'
        for name, inner in relations.items()
    )


def test_a_pertainym_is_a_derivation_only_between_related_forms(tmp_path):
    links = "truly/r true/a", "dental/a tooth/n", "nasal/a nose/n", "bicoastal/a coast/n"
    path = saved(tmp_path, wordnet(*(link.replace(" ", " pertainym ") for link in links)))
    assert outline(content(path)) == "true/ADJ>truly/ADV; coast/NOUN>bicoastal/ADJ"
    assert "not word formation: 2" in warned(path)["W212"]


def test_a_pertainym_gives_the_direction_unless_it_is_the_shorter_word(tmp_path):
    links = "tidal/a derivation tide/n", "tidal/a pertainym tide/n", "local/a pertainym locality/n"
    network = content(saved(tmp_path, wordnet(*links)))
    assert "Direction" not in relation_into(network, "tidal")
    assert relation_into(network, "local")["Direction"] == ("unknown",)


def test_real_adverbs_hang_under_their_adjectives():
    network = content(real("wn-lmf-2021"))
    assert "digital/ADJ>digitally/ADV" in outline(network).split("; ")


def test_the_current_latin_tables_give_what_the_earlier_one_did(tmp_path):
    earlier = SAMPLES["wfl"].read_text("utf-8")
    current = earlier[: earlier.index("INSERT INTO `lemmas_wfr`")] + (
        "INSERT INTO `wfr_rel` VALUES (1,1,2,'10',0,NULL),(1,2,4,'20',0,NULL),(3,1,4,'20',0,0);\n"
        "INSERT INTO `wfr` VALUES ('V-To-N','Derivation_Suffix','10',NULL,'x','y','tor'),"
        "('N+V=N','Compounding','20',NULL,NULL,NULL,NULL);\n"
    )
    assert content(saved(tmp_path, current)) == content(SAMPLES["wfl"])


def test_etymological_wordnet_has_affixes_and_phrases_that_are_no_lexemes(tmp_path):
    pairs = ["-ness shyness", "shy shyness", "-ness dryness", "un- unshy", "shy unshy", "shy shy2"]
    text = "".join(
        f"eng: {base}\trel:has_derived_form\teng: {derived}\n"
        for base, derived in map(str.split, pairs)
    )
    network = content(saved(tmp_path, text))
    assert outline(network) == "shy>shyness; shy>unshy; dryness"
    assert [each.attributes for each in network.relations] == [
        {"Suffix": ("ness",)},
        {"Prefix": ("un",)},
    ]


def test_derinet_fa_has_spaces_and_no_tags(tmp_path):
    assert outline(content(saved(tmp_path, "0 گل گل \n1 گلدان گلدان 0\n"))) == "گل>گلدان"


def test_demonette2_has_proper_nouns_and_accidental_likenesses(tmp_path):
    text = SAMPLES["demonette2"].read_text("utf-8").splitlines()[0] + (
        "\nr1\tParis\tparisien\tNpm\tAdj\tNA\tX\tsuf\tXien\tsimple\tas2des"
        "\nr2\tpari\tparisien\tNm\tAdj\tNA\tX\tsuf\tXien\taccidentel\tas2des\n"
    )
    network = content(path := saved(tmp_path, text))
    assert outline(network) == "Paris/PROPN>parisien/ADJ; pari/NOUN"
    assert (word(network, "Paris").feats, list(warned(path))) == ({"Gender": "Masc"}, ["W212"])


def test_plwordnets_parent_is_the_derived_word(tmp_path):
    text = SAMPLES["plwordnet"].read_text("utf-8").replace('"1" child="2"', '"2" child="1"')
    network = content(saved(tmp_path, text))
    assert outline(network) == "pisać/VERB>pisarz/NOUN"
    assert "Direction" not in relation_into(network, "pisarz")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('(ADJVERB :ORTH "lasting" :VERB "last")', "last/VERB>lasting/ADJ"),
        ('(ADJVERB :ORTH "last" :ADV "lastingly")', "last/VERB>lastingly/ADV"),
    ],
)
def test_adjadv_has_verbs_too(text, expected, tmp_path):
    assert outline(content(saved(tmp_path, text))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("walk%2:38:00::\t1\tevent\twalk%1:04:00::\t2", {"Type": "Conversion"}),
        ("Berg\tGebirge\tN:N\tGe- -e", {"Prefix": "Ge", "Suffix": "e"}),
        ("ev\tevli\tN:ADJ\t–li", {"Suffix": "li"}),
        ("сад\tnoun\tсадовый\tadj\trule1(noun + н1(ый)/ов(ый) -> adj)\tSFX", {"Suffix": "овый"}),
        (
            "шум\tnoun\tбесшумный\tadj\trule2(без + noun + н1(ый) -> adj)\tPFX,SFX",
            {"Prefix": "без", "Suffix": "ный"},
        ),
        ("шум\tnoun\tзашуметь\tverb\trule3(за + noun + и1(ть) -> verb)\tPFX,SFX", {}),
        ("новый\tadj\tновый\tnoun\trule4(adj + CONVan -> noun)\tCONV", {"Type": "Conversion"}),
        ("1;AUTO;AUTO:root;\n2;AU;AUTO:root;SHORTENING:shortening;", {}),
        (
            "1\\Tag\\(Tag)[N]\n2\\Licht\\(Licht)[N]\n"
            "3\\Tageslicht\\((Tag)[N],(es)[N|N.N],(Licht)[N])[N]\n",
            {"Type": "Compounding", "Interfix": "es"},
        ),
    ],
)
def test_a_relation_states_the_affixes_and_type_that_its_source_does(text, expected, tmp_path):
    ((_, _, known),) = content(saved(tmp_path, text)).relations
    stated = {
        key: known[key][0] for key in ("Type", "Prefix", "Suffix", "Interfix") if key in known
    }
    assert stated == expected


def test_a_direction_that_only_the_layout_gives_is_not_the_sources(tmp_path):
    pairs = ("teach", "teacher"), ("hammer", "hammer"), ("hospitalize", "hospital")
    rows = (f"{verb}%2:00::\t1\tagent\t{noun}%1:00::\t2\n" for verb, noun in pairs)
    forest = harmonise(content(saved(tmp_path, "".join(rows))))
    assert {row.lemma: row.relation for row in forest.rows if row.pos == "NOUN"} == {
        "teacher": "Origin=source&SemanticLabel=agent&Type=Derivation",
        "hammer": "Direction=assumed&Origin=rule&SemanticLabel=agent&Type=Conversion",
        "hospital": "Direction=assumed&Origin=rule&SemanticLabel=agent&Type=Derivation",
    }


@pytest.mark.parametrize(
    "name", ["verbaction/Verbaction-1.0.xml", "nomlex-pt/nomlex-pt.rdf.gz", "wn-lmf-2021"]
)
def test_no_real_conversion_has_a_direction_that_its_source_does_not_give(name):
    relations = [known for _, _, known in content(real(name)).relations]
    directions = {r.get("Direction") for r in relations if r.get("Type") == ("Conversion",)}
    assert ("assumed",) in directions
    assert None not in directions
