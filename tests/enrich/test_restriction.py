from derigraph.enrich.restriction import restricted
from derigraph.model.links import find_links
from support.stores import forest

WORDS = forest("""
kind ADJ
  kindly ADJ
    kindliness NOUN
  kindness NOUN
  unkind ADJ
    unkindness NOUN | misc={"other_parents": "0.3&Rule=un|0.0&Rule=both", "note": 1}
    unkindly ADV | relation=Origin=manual&Type=Derivation | misc={"other_parents": "0.1"}
heart NOUN
  kindheart NOUN | relation=Sources=0.0,1.0&Type=Compounding
""")


def without(*lemmas):
    return restricted(WORDS, [at for at, row in enumerate(WORDS.rows) if row.lemma not in lemmas])


def edges(words, relations):
    return {(words.rows[base].lemma, words.rows[derived].lemma) for base, derived, _ in relations}


def test_with_all_its_words_a_forest_keeps_all_its_edges():
    same = without()
    assert same.tree_edges() == WORDS.tree_edges()
    assert find_links(same) == find_links(WORDS)


def test_a_word_that_loses_its_parent_takes_its_closest_other_base():
    words = without("unkind")
    assert edges(words, words.tree_edges()) == {
        ("kind", "kindly"),
        ("kindly", "kindliness"),
        ("kind", "kindness"),
        ("kindness", "unkindness"),
        ("heart", "kindheart"),
    }
    secondary = edges(words, find_links(words).secondary)
    assert secondary == {("kind", "unkindness"), ("kindly", "unkindly")}
    (moved,) = (row for row in words.rows if row.lemma == "unkindness")
    assert moved.relation == "Origin=model&Rule=un&Type=Derivation"
    assert moved.lexeme().misc["note"] == 1
    left_out = {row.lemma: row.lexeme().misc.get("base_left_out") for row in words.rows}
    assert {word: base for word, base in left_out.items() if base} == {"unkindly": "unkind"}


def test_a_family_stays_one_and_nothing_names_a_word_that_is_gone():
    words = without("kind")
    links = find_links(words)
    (family,) = links.families
    assert [words.rows[root].lemma for root in family] == ["kindly", "kindness", "unkind"]
    assert links.dangling == []
    assert not any("missing" in cell for row in words.rows for cell in row)
