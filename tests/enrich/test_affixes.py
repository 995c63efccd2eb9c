import random

import pytest

from derigraph.formats import read
from derigraph.harmonise import harmonise
from derigraph.induce import analyse_affixes
from derigraph.model.forest import Forest, Row
from support.data import real


def forest(*edges, lone=()):
    """Each edge is "base > word", with optional _TAGs, or that and the columns of the word."""
    rows = {}

    def add(token, **columns):
        lemma, _, pos = token.strip().partition("_")
        row = rows.setdefault(token.strip(), Row(f"{len(rows)}.0", "", lemma, pos, *[""] * 5, "{}"))
        rows[token.strip()] = row._replace(**columns)
        return row.id

    for edge in edges:
        pair, columns = (edge, {}) if isinstance(edge, str) else edge
        base, word = pair.split(">")
        columns = dict(columns)
        parent = (
            add(base, morphs=columns.pop("base_morphs")) if "base_morphs" in columns else add(base)
        )
        add(word, parent=parent, **columns)
    for token in lone:
        add(token)
    return Forest.from_rows(list(rows.values()))


def analyses(*edges, inventory="", lone=()):
    trees = forest(*edges, lone=lone)
    found = analyse_affixes(trees, inventory)
    return {row.lemma: each for row, each in zip(trees.rows, found, strict=True) if each}


def only(edge, **columns):
    (found,) = analyses((edge, columns)).values()
    return tuple(found)


def suffixes(*edges, **options):
    return [each.suffix for each in analyses(*edges, **options).values()]


@pytest.mark.parametrize(
    ("edge", "expected"),
    [
        ("teach > teacher", ("suffixation", "", "er", "")),
        ("Haus > Häuschen", ("suffixation", "", "chen", "a>ä")),
        ("Freund > unfreundlich", ("both", "un", "lich", "")),
        ("kind > unkind", ("prefixation", "un", "", "")),
        ("smoker > non-smoker", ("prefixation", "non", "", "")),
        ("aufmachen > aufgemacht", ("other", "", "", "")),
        ("binden > Verbund", ("prefixation", "ver", "", "i>u")),
        ("Regel > regelmäßig", ("suffixation", "", "mäßig", "")),
        ("учи́ть > научи́ть", ("prefixation", "на", "", "")),
        ("walk_V > walk_N", ("conversion", "", "", "")),
        ("essen_V > Essen_X", ("conversion", "", "", "")),
        ("zahradník_N > Zahradník_N", ("other", "", "", "")),
        ("Edward > Ed", ("shortening", "", "", "")),
        ("telephone > phone", ("shortening", "", "", "")),
        ("sing > song", ("other", "", "", "i>o")),
        ("realize_V > realise_V", ("other", "", "", "z>s")),
        ("sulat > sumulat", ("other", "", "", "")),
        ("gigi > gerigi", ("other", "", "", "")),
        ("gradwet > grumadwet", ("other", "", "", "")),
        ("buku > buku-buku", ("other", "", "", "")),
        ("makan > memakan", ("prefixation", "me", "", "")),
        ("go > went", ("other", "", "", "")),
        ("watcher > bird watcher", ("compounding", "", "", "")),
        ("give > give up", ("other", "", "", "")),
    ],
)
def test_one_pair_alone(edge, expected):
    assert only(edge) == (*expected, "inferred")


def test_a_few_rows_share_their_evidence():
    assert suffixes("teach > teacher", "bake > baker", "run > runner") == ["er"] * 3
    assert suffixes("kind > kindness", "happy > happiness") == ["ness"] * 2
    assert suffixes("walk > walking", "stop > stopping", "bake > baking") == ["ing"] * 3
    assert suffixes("walk > walked", "bake > baked", "love > loved") == ["ed"] * 3
    assert suffixes("heilen > Heiler", "lehren > Lehrer", "Sport > Sportler")[:2] == ["er"] * 2


def test_compounds_in_a_small_table_do_not_make_compounds_of_its_rare_suffixes():
    found = analyses(
        *("sun > sunhat", "sun > sunlight", "bird > blackbird", "book > bookshop"),
        *("happy > happiness", "form > formation"),
        lone=["hat", "light", "black", "shop"],
    )
    assert [each.formation for each in found.values()] == ["compounding"] * 4 + ["suffixation"] * 2


def test_a_listed_word_makes_a_compound_unless_it_is_only_ever_added():
    found = analyses(
        *("Holz > Brennholz", "Tag > Tageslicht", "Kirsche > Kirschenholz"),
        *("Freund > Freundschaft", "Mann > Mannschaft", "Land > Landschaft", "Herr > Herrschaft"),
        *("Vater > Vaterschaft", "Kunde > Kundschaft", "Bruder > Bruderschaft"),
        "Ruf > Rufer",
        lone=["brennen", "Licht", "Schaft"],
    )
    assert found["Tageslicht"] == found["Kirschenholz"] == ("compounding", "", "", "", "inferred")
    assert found["Freundschaft"].suffix == "schaft"


@pytest.mark.parametrize(
    ("relation", "expected"),
    [
        ("Suffix=–lich&Type=Derivation", ("suffixation", "", "lich")),
        ("Prefix=un\u2212&Suffix=lich;ig", ("both", "un", "lich")),
        ("Affix=lich", ("suffixation", "", "lich")),
        ("Affix=un-", ("prefixation", "un", "")),
        ("Affix=un-…-lich", ("both", "un", "lich")),
        ("Suffix=\u200clich", ("suffixation", "", "lich")),
        ("Infix=um", ("other", "", "")),
        ("Type=Conversion", ("conversion", "", "")),
        ("Type=Compounding", ("compounding", "", "")),
        ("Sources=0.0,1.0", ("compounding", "", "")),
        ("Process=back-formation", ("shortening", "", "")),
        ("Type=Variant", ("other", "", "")),
    ],
)
def test_what_the_edge_states_comes_first(relation, expected):
    assert only("Freund > unfreundlich", relation=relation) == (*expected, "", "source")


@pytest.mark.parametrize("relation", ["Suffix=-Ø", "Prefix=0&Suffix=0", "Affix=zero"])
def test_a_zero_affix_is_a_conversion_only_between_words_that_are_spelt_alike(relation):
    assert only("walk_V > walk_N", relation=relation) == ("conversion", "", "", "", "source")
    assert only("satu > kesatuan", relation=relation) == ("both", "ke", "an", "", "inferred")


def test_an_affix_that_stands_inside_the_word_is_no_suffix():
    assert only("sulat > sumulat", relation="Affix=um")[:3] == ("other", "", "")


def test_no_affix_holds_an_invisible_joiner():
    found = analyses("خانه > خانه\u200cدار", "کار > بی\u200cکار", "گل > گل\u200cفروش\u200cها")
    assert [each[1:3] for each in found.values()] == [("", "دار"), ("بی", ""), ("", "فروشها")]


def test_a_key_that_only_ends_like_one_of_ours_states_nothing():
    assert only("do > undoing", relation="OriginalPrefix=x") == (
        "both",
        "un",
        "ing",
        "",
        "inferred",
    )


def test_a_stated_suffix_guides_the_words_that_state_none():
    found = analyses(("učit > učitel", {"relation": "Suffix=tel"}), "kázat > kázatel")
    assert found["kázatel"] == ("suffixation", "", "tel", "", "inferred")


def test_morphs_come_before_inference():
    placed = "Morph=uč&Start=0&End=2|Morph=itel&Start=2&End=6&Type=Suffix"
    assert only("učit > učitel", morphs=placed) == ("suffixation", "", "itel", "", "source")
    placed = "Morph=na&Start=0&End=2&Type=Prefix|Morph=uč&Start=2&End=4&Type=Root"
    assert only("učit > naučit", morphs=placed) == ("prefixation", "na", "", "", "source")
    named = "Morph=decide&Type=Root|Morph=ion&Type=Suffix"
    assert only("decide > decision", morphs=named, base_morphs="Morph=decide&Type=Root")[2] == "ion"
    roots = "Morph=sun&Type=Root|Morph=hat&Type=Root"
    assert only("sun > sunhat", morphs=roots, base_morphs="Morph=sun&Type=Root")[0] == "compounding"


def test_a_root_has_no_analysis_unless_it_is_a_compound():
    rows = list(forest(lone=["sun", "hat", "sunhat"]).rows)
    rows[2] = rows[2]._replace(other_relations="Sources=0.0,1.0&Type=Compounding")
    assert analyse_affixes(Forest.from_rows(rows)) == [
        *(None, None),
        ("compounding", "", "", "", "source"),
    ]


def test_an_inventory_names_variants_and_leaves_the_rest_to_inference():
    found = analyses(
        *("read > readable", "access > accessible", "possible > impossible", "sun > sunny"),
        *("friend > friendly", "child > childlike", "create > creation"),
        ("digest > digestible", {"relation": "Suffix=ible"}),
        inventory="-able\t-ible\nin-\tim-\n-y\n-like\n-ation\n",
        lone=["like"],
    )
    assert {
        word: (each.prefix + each.suffix, each.affix_origin) for word, each in found.items()
    } == {
        "readable": ("able", "inventory"),
        "accessible": ("able", "inventory"),
        "impossible": ("in", "inventory"),
        "sunny": ("y", "inventory"),
        "friendly": ("ly", "inferred"),
        "childlike": ("like", "inventory"),
        "creation": ("ation", "inventory"),
        "digestible": ("able", "source"),
    }


def test_any_spellings_are_analysed_alike_in_any_order():
    chance = random.Random(0)

    def word():
        return "".join(chance.choices("aäebnßİ -'语\u0301", k=chance.randint(1, 7)))

    edges = [f"{word()}_N{at} > {word()}_V{at}" for at in range(1500)]

    def by_tag(edges):
        trees = forest(*edges)
        return dict(zip((row.pos for row in trees.rows), analyse_affixes(trees), strict=True))

    assert by_tag(edges) == by_tag(edges[::-1])


def test_the_conversions_of_the_morpho_semantic_database():
    trees = harmonise(read(real("morphosemantic/MSD_morphosemantic-links.tsv")).content)
    unstated = Forest.from_rows([row._replace(relation="") for row in trees.rows])
    found = [bool(one) and one.formation == "conversion" for one in analyse_affixes(unstated)]
    assert found == ["Type=Conversion" in row.relation for row in trees.rows]
    assert sum(found) > 3300


def test_a_frequent_change_of_stem_is_no_part_of_a_suffix():
    lines = real("wiktiwf/en-wiktiwf-D-1-0.tsv").read_text("utf-8").splitlines()
    pairs = (line.split("\t") for line in lines if ">" not in line)
    bases = {word: base for base, word in pairs if len(base) < len(word)}
    found = analyses(*(f"{base} > {word}" for word, base in bases.items()))
    after_y = [
        found[word.partition("_")[0]].suffix
        for word, base in bases.items()
        if word.startswith(base.partition("y_")[0] + "iness_")
    ]
    assert len(after_y) > 20
    assert set(after_y) == {"ness"}


def test_the_suffixes_of_morphynet_are_found_without_its_column():
    lines = real("morphynet/deu.derivational.v1.tsv").read_text("utf-8").splitlines()
    rows = {row[1]: row for row in (line.split("\t") for line in lines[::5])}
    found = analyses(*(f"{row[0]}_B > {word}_D" for word, row in rows.items()))
    scored = [row for word, row in rows.items() if row[5] == "suffix" and word.endswith(row[4])]
    assert sum(found[row[1]].suffix == row[4] for row in scored) > 0.85 * len(scored)
