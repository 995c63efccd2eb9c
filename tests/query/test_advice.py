"""A mistake in a pattern gets a repair that works, and a zero that is no finding gets a note."""

import pickle
from unittest.mock import Mock

import pytest

import derigraph
from derigraph import DerigraphError, QueryError
from derigraph.query import advice
from support.stores import add

GERMAN = """
lehren VERB | misc={"attached": {"aoa": 4}}
  Lehrer NOUN | relation=Type=Derivation&Suffix=-er | misc={"attached": {"aoa": 5.5}}
    lehrerhaft ADJ
  Lehre NOUN | feats=Gender=Fem
Haus NOUN
  Häuschen NOUN
fish NOUN
  fish VERB
parent NOUN
"""


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    with derigraph.open(tmp_path_factory.mktemp("advice") / "store") as database:
        add(database, "de", GERMAN)
        add(database, "untagged", "učit VERB\n  učitel X\n  učení NOUN\n  učený X")
        add(database, "typed", "run VERB\n  run NOUN | relation=Type=Conversion&Process=A,B")
        yield database


@pytest.mark.parametrize(
    ("typed", "marked", "cause", "repaired"),
    [
        ('[pos="VERB]([pos="NOUN"])', '"VERB]', "never closed", '[pos="VERB"]([pos="NOUN"])'),
        ('[pos="VERB"] [pos="NOUN] "a"', '"NOUN', "never closed", '[pos="VERB"] [pos="NOUN"] "a"'),
        ('[pos="VERB]([pos="NOUN])', '"VERB]', "never closed", '[pos="VERB"]([pos="NOUN"])'),
        ('[lemma="[ab]" pos="VERB]', '"VERB]', "never closed", '[lemma="[ab]" pos="VERB"]'),
        ("[pos=“VERB]", "“VERB", "never closed", '[pos="VERB"]'),
        ("[pos=“VERB]([pos=“NOUN”])", "“VERB", "never closed", '[pos="VERB"]([pos="NOUN"])'),
        ('[pos=VERB"]', "VERB", "no opening", '[pos="VERB"]'),
        ('[pos="VERB”] [pos="ADJ"]', "”", "are mixed", '[pos="VERB"] [pos="ADJ"]'),
        ('[pos="VERB"([],[])', "[pos", "never closed", '[pos="VERB"]([],[])'),
        ("[]([],[]", "([]", "never closed", "[]([],[])"),
        ("[] [])", ")", "never opened", "[] []"),
        ("[]([],)", ",", "nothing follows", "[]([])"),
        ("[] a, b", ",", "siblings need", "[](a, b)"),
        ('pos="VERB"', "pos", "square brackets", '[pos="VERB"]'),
        ("pos=VERB", "pos", "square brackets", '[pos="VERB"]'),
        ("[pos=VERB]", "VERB", "double quotes", '[pos="VERB"]'),
        ("[pos='VERB']", "'VERB", "double quotes", '[pos="VERB"]'),
        ("[VERB]", "VERB", "needs an attribute", '[pos="VERB"]'),
        ("lehr*", "lehr*", "wildcard", '"lehr.*"'),
        ('[lemma="*er"]', "*er", "regular expression", '[lemma=".*er"]'),
        ("[] –er", "–er", "affix", '[] [suffix="er"]'),
        ("o'clock", "o'", "needs quotes", '[lemma=="o\'clock"]'),
        ("[] -> []", "->", "no arrow", "[] []"),
        ("[]->[]->[]", "->", "no arrow", "[] [] []"),
        ("[] >> []", ">>", "is written ->>", "[] ->> []"),
        ('[] -[Type="x"] []', " []", "ends with ->", '[] -[Type="x"]-> []'),
        ("[depth=>2]", "=>", "is written >=", "[depth>=2]"),
        ('[depth>"2"]', '"2"', "takes a number", "[depth>2]"),
        ('[pos="ADJ" or depth=0]', "or", "are joined by", '[pos="ADJ" | depth=0]'),
        ('[lema="a"]', "lema", "unknown attribute 'lema'. Did you mean 'lemma'?", '[lemma="a"]'),
        ("[aoa < parent/aao]", "parent/", "Did you mean 'parent/aoa'?", "[aoa < parent/aoa]"),
        ('[] -[type="x"]-> []', "type", "no relation has the key", '[] -[Type="x"]-> []'),
    ],
)
def test_an_error_marks_the_mistake_and_carries_its_repair(db, typed, marked, cause, repaired):
    with pytest.raises(QueryError) as caught:
        db.count(typed)
    error = pickle.loads(pickle.dumps(caught.value))
    assert cause in error.cause
    assert typed[error.position :].startswith(marked)
    assert error.repair.pattern == repaired
    last_line = str(error).splitlines()[-1]
    assert last_line.startswith(error.repair.description)
    assert last_line.endswith(repaired)
    assert f"{repaired}: {repaired}" not in last_line
    assert db.count(repaired) >= 0


def followed(db, pattern):
    """The pattern after each offer in turn, until there is none."""
    try:
        repair = next((note.repair for note in notes(db, pattern) if note.repair), None)
    except QueryError as error:
        repair = error.repair
    return [repair.pattern, *followed(db, repair.pattern)] if repair else []


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("[pos=VERB] -> [pos=NOUN]", '[pos="VERB"] [pos="NOUN"]'),
        ("pos=NOUN suffix=er", '[pos="NOUN" suffix="er"]'),
        ("[pos=NOUN and suffix=er]", '[pos="NOUN" & suffix="er"]'),
        ("[pos=NOUN, suffix=er]", '[pos="NOUN" & suffix="er"]'),
        ('[pos="NOUN"|"ADJ"]', '[pos="NOUN|ADJ"]'),
        ("[VERB]([NOUN],[NOUN])", '[pos="VERB"]([pos="NOUN"],[pos="NOUN"])'),
        ('[root="lehren"]', '[root/lemma="lehren"]'),
        ('[root="VERB"]', '[root/pos="VERB"]'),
        ('[parent="lehren"]', '[parent/lemma="lehren"]'),
        ('[parent!="lehren"]', '[parent/lemma!="lehren"]'),
        ('[parent="VERB"]', '[parent/pos="VERB"]'),
        ('[lemma="-er"]', '[suffix="er"]'),
        ('[lemma="-aus"]', '[lemma=".*aus"]'),
        ('[Gender="Fem"]', '[feats/Gender="Fem"]'),
        ('[word="Haus"];', '[word="Haus"] ⇒ [lemma="Haus"]'),
        ('[pos="VERB" -> [pos="NOUN"]', '[pos="VERB"] [pos="NOUN"]'),
        ("pos=VERB(pos=NOUN, depth=1)", '[pos="VERB"]([pos="NOUN"], [depth=1])'),
        ('[pos=="NOUN" or "ADJ"]', '[pos="NOUN|ADJ"]'),
        ("[pos not in ('NOUN', 'ADJ')]", '[pos != "NOUN|ADJ"]'),
        ("[suffix=er, NOUN]", '[suffix="er" & pos="NOUN"]'),
        ("[suffix=or or suffix=er]", '[suffix="or" | suffix="er"]'),
        ("lemma LIKE '%er'", '[lemma = ".*er"]'),
        ("[lemma=/ehr/]", '[lemma~"ehr"]'),
        ('[lemma=r".*er"]', '[lemma=".*er"]'),
        ("[aoa>3, pos!=parent/pos]", "[aoa>3 & pos!=parent/pos]"),
        ("[pos=not VERB]", '[pos!= "VERB"]'),
        ("depth > 1", "[depth > 1]"),
        ("lehren > Lehrer", "lehren Lehrer"),
        ("V > N", 'V N ⇒ [pos="VERB"] [pos="NOUN"]'),
        ('[] <-[Type="Derivation"] []', '[] <-[Type="Derivation"]- []'),
    ],
)
def test_the_offers_lead_to_what_was_meant(db, typed, meant):
    assert " ⇒ ".join(followed(db, typed)) == meant
    assert db.count(followed(db, typed)[-1], "de")


@pytest.mark.parametrize(
    "typed",
    [
        "SELECT * FROM words WHERE pos = 'NOUN'",
        "[VERB] and [NOUN]",
        "[suffix is not null]",
        '[lemma ends with "er"]',
        '[child="Lehrer"]',
        "[depth=two]",
        "[lemma>3]",
        "[root]",
        '[pos="VERB"] [pos="NOUN"]+',
        '[lemma="noun"]',
    ],
)
def test_nothing_is_offered_that_would_mean_something_else(db, typed):
    assert followed(db, typed) == []


def test_the_first_slip_is_mended_although_another_remains(db):
    assert followed(db, "[] -> [len(lemma)>3]") == ["[] [len(lemma)>3]"]


@pytest.mark.parametrize("slips", [60, 1500])
def test_the_search_for_a_repair_is_bounded(monkeypatch, slips):
    read = Mock(wraps=advice.read_pattern)
    monkeypatch.setattr(advice, "read_pattern", read)
    with pytest.raises(QueryError):
        advice.parse("[" + "a is b, c:d, " * slips)
    assert read.call_count <= (250 if slips < 100 else 1)


def test_an_unknown_name_lists_the_attached_ones_and_has_no_repair(db):
    with pytest.raises(QueryError, match=r"The attributes are lemma, .*, aoa\.") as caught:
        db.count("[zzz>3]")
    assert caught.value.repair is None
    with pytest.raises(DerigraphError, match="Did you mean 'aoa'"):
        db.group("[]", "aao")


def notes(db, pattern, resources="de"):
    return db.query(pattern, resources).notes


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ('[lemma="lehrer"]', '[lemma="Lehrer"]'),
        ("lehrer []", "Lehrer []"),
        ("hauschen", "Häuschen"),
        ('[pos="verb"]', '[pos="VERB"]'),
        ('[pos="V"] [pos!=="A"]', '[pos="VERB"] [pos!=="ADJ"]'),
        ("VERB NOUN", '[pos="VERB"] [pos="NOUN"]'),
        *((f'[suffix="{dash}er"]', '[suffix="er"]') for dash in "-‐‑–—−"),
        ('[pos="VERB"] ![suffix="-er"]', '[pos="VERB"] ![suffix="er"]'),
        ('[rel/Suffix="er"]', '[rel/Suffix="-er"]'),
        ('[feats/Gender="fem"]', '[feats/Gender="Fem"]'),
        ('[formation="convrsion"]', '[formation="conversion"]'),
        ('[rel/Type="Conversion"]', '[formation="conversion"]'),
        ('[lemma="lehr*"]', '[lemma="lehr.*"]'),
        ('[lemma=".*ER"]', '[lemma=".*ER"%c]'),
        ("[lemma=parent]", '[lemma="parent"]'),
        ('agent nouns: [pos="VERB"] [suffix="er"]', '[pos="VERB"] [suffix="er"]'),
    ],
)
def test_an_offer_finds_what_it_says(db, typed, offered):
    (offer,) = (note for note in notes(db, typed) if note.repair)
    assert (offer.repair.pattern, offer.repair.syntax) == (offered, "derigraph")
    assert offer.endswith(f"finds {db.count(offered, 'de')}.")
    assert db.count(offered, "de") not in (0, db.count(typed, "de"))


def test_derisearch1_is_offered_only_where_it_finds_something(db):
    (offer,) = notes(db, '[lemma="er$"]')
    assert (offer.repair.pattern, offer.repair.syntax) == ('[lemma="er$"]', "derisearch1")
    assert "--" not in offer
    assert notes(db, '[lemma="xyz$"]') == ()


def test_a_respelling_that_finds_nothing_either_is_not_offered(db):
    assert [note.repair for note in notes(db, 'lehrer [pos="VERB"]')] == [None]


@pytest.mark.parametrize(
    "pattern", ['[lemma="xyz"]', "Lehrer", 'Haus [pos="VERB"]', '[suffix="er"]', "[aoa>9]"]
)
def test_a_finding_gets_no_note(db, pattern):
    assert notes(db, pattern) == ()


@pytest.mark.parametrize(
    ("pattern", "resources", "note"),
    [
        ("xyz", "de", "xyz is read as a lemma, and no chosen resource has that lemma"),
        ("[] !xyz", "de", "xyz is read as a lemma"),
        ('[suffix="-xyz"]', "de", "affixes are kept without dashes"),
        ('[rel/Type="Conversion"]', ["de", "typed"], 'no relation in de has the Type "Conversion"'),
        ('[] -[Type="Conversion"]-> []', "de", '[formation="conversion"]'),
        ('[formation="xyz"]', "typed", "the data has conversion"),
        ('[pos="ADJ"]', ["de", "typed"], 'no word in typed has the part of speech "ADJ"'),
        ("[aoa > parent/aoa]", ["de", "typed"], "no word in typed has a value for parent/aoa"),
        ('[pos="VERB"] [pos="NOUN"]', "untagged", "50% of the words in untagged are tagged X"),
        ("[pos == parent/pos]", "untagged", "which means untagged"),
    ],
)
def test_a_count_that_could_mislead_says_why(db, pattern, resources, note):
    assert any(note in each for each in notes(db, pattern, resources))


def test_grouping_by_tags_warns_of_untagged_words_and_grouping_by_depth_does_not(db):
    assert "tagged X" in db.group("[] n:[]", "n.pos", "untagged").notes[0]
    assert db.group("[]", "depth", "untagged").notes == ()


def test_grouping_by_inferred_affixes_says_so_once(db):
    said = db.group("[]", ["prefix", "suffix"], ["de", "untagged"]).notes
    assert sum("are inferred" in note for note in said) == 1
    assert "7 of the 8 derived words in de, untagged" in said[0]
    assert db.group('[affix_origin="source"]', "suffix", "de").notes == ()


def test_a_list_of_a_relation_is_found_whole_and_by_its_items(db):
    assert [db.count(f'[rel/Process=="{each}"]', "typed") for each in ("A,B", "B", "B,C")] == [
        1,
        1,
        0,
    ]
