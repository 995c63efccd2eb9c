"""MorphoLex's sheets."""

from support.resources import content, outline, saved


def test_a_word_with_no_segmentation_is_kept(tmp_path):
    text = "A title\nWord,MorphoLexSegm\nkind,{(kind)}\nzebra,\nkindly,{(kind)}>ly>\n"
    assert outline(content(saved(tmp_path, text))) == "kind>kindly; zebra"
