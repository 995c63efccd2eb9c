import re
from itertools import combinations
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from derigraph.drawing import to_dot, to_svg, to_tikz
from derigraph.output.drawing.layout import BOX_HEIGHT, lay_out
from support.families import HOSTILE_LEMMAS, family

SVG = "{http://www.w3.org/2000/svg}"
TEACH = family(
    ("učit", "VERB", None),
    ("učitel", "NOUN", "učit"),
    ("učitelka", "NOUN", "učitel"),
    ("učení", "NOUN", "učit"),
    links=[
        ("secondary", "učení", "učitel"),
        ("compound", "sám", "učení"),
        ("family", "učit", "uk"),
    ],
    outside=["sám", "uk"],
    match="učitel",
    witness=frozenset({"učitel", "učitelka"}),
)
HOSTILE = family(("root", None, None), *((lemma, "X", "root") for lemma in HOSTILE_LEMMAS))


def boxes(svg):
    """Each box's role and texts."""
    groups = ElementTree.fromstring(svg).findall(f"{SVG}g[@class]")
    return [(g.get("class"), *(text.text for text in g.iter(f"{SVG}text"))) for g in groups]


def test_svg_shows_words_affixes_rules_and_the_match():
    assert boxes(to_svg(TEACH)) == [
        ("word", "učit", "VERB"),
        ("match", "učitel", "NOUN", "-el", "rule učitel"),
        ("witness", "učitelka", "NOUN", "-ka", "rule učitelka"),
        ("word", "učení", "NOUN", "-učení", "rule učení"),
        ("outside", "sám", "NOUN"),
    ]


def test_secondary_and_compound_edges_are_dashed_in_every_format():
    assert len(ElementTree.fromstring(to_svg(TEACH)).findall(f".//{SVG}path[@marker-end]")) == 2
    assert re.findall(r"\\draw\[gray, (\w+)", to_tikz(TEACH)) == ["dashed", "dashdotted"]
    assert re.findall(r'(n\d -> n\d) \[label="(\w+)", style=dashed', to_dot(TEACH)) == [
        ("n3 -> n1", "secondary"),
        ("n4 -> n3", "compound"),
    ]


def test_a_notebook_shows_the_svg():
    assert TEACH._repr_svg_() == to_svg(TEACH)


def test_lemmas_stay_text_in_svg():
    assert [box[1] for box in boxes(to_svg(HOSTILE))[1:]] == HOSTILE_LEMMAS


def test_lemmas_stay_text_in_tikz():
    lemmas = re.findall(r"\\node\[lemma\] at \S+ \{(.*)\};", to_tikz(HOSTILE))
    assert lemmas[1:8] == [
        r"\textless{}b\textgreater{}x\textless{}/b\textgreater{}",
        "=1+1",
        r"a\_b\%",
        r"\texttt{\char34}\})",
        r"a\textbackslash{}",
        r"\&amp;",
        r"\$(x)\{1\}",
    ]


def test_lemmas_stay_text_in_dot():
    labels = re.findall(r'^  n\d+ \[label="(.*)\\nX"\]', to_dot(HOSTILE), re.MULTILINE)
    assert labels[3:6] == ['\\"})', "a\\\\", "&amp;amp;"]


@given(st.text(min_size=1))
def test_any_lemma_gives_well_formed_svg(lemma):
    assert len(boxes(to_svg(family((lemma, None, None))))) == 1


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(1, 30)), max_size=30))
def test_no_box_or_label_overlaps_another(shape):
    words = [("root", "VERB", None)]
    for at, (parent, length) in enumerate(shape):
        words.append((f"{at}{'w' * length}", "NOUN", words[parent % len(words)][0]))
    layout = lay_out(family(*words)._figure_())
    for a, b in combinations(layout.boxes, 2):
        # A label fills the room between the fork and its box.
        apart = a.right <= 2 * b.label_x - b.left or b.right <= 2 * a.label_x - a.left
        assert apart or abs(a.y - b.y) > BOX_HEIGHT
    assert all(box.right < layout.width and 0 < box.y < layout.height for box in layout.boxes)


def test_what_is_left_out_is_counted():
    assert [box[:2] for box in boxes(to_svg(TEACH.restricted([])))] == [
        ("word", "učit"),
        ("match", "učitel"),
        ("witness", "učitelka"),
        ("more", "+1 more"),
    ]


def test_tikz_of_a_huge_family_keeps_the_match_and_fits_in_tex():
    children = ((f"w{at}", "NOUN", "root") for at in range(2000))
    tikz = to_tikz(family(("root", "VERB", None), *children, match="w1999"))
    assert "{w1999}" in tikz
    assert "{+1368 more}" in tikz
    assert max(map(float, re.findall(r",([\d.]+)\)", tikz))) < 16383
