"""A ten-column file reads the same wherever its batches end."""

import pytest

from derigraph import DerigraphWarning, InputError, Metadata, formats
from derigraph.formats.files import archives
from derigraph.formats.parsing import ten_column_files
from derigraph.formats.reading import read_packed
from derigraph.loader.tables.tabulation import tabulate

LINES = [
    "# A comment",
    '0.0\t\tučit\tVERB\t\t\t\t\t\t{"count": 3}',
    "0.1\t\tučitel\tNOUN\t\tMorph=uč|Morph=tel\t0.0\tType=Derivation\t\t{}\t",
    "",
    "",
    '1.0\t\tles\tNOUN\t\t\t\t\t\t{"was_in_family_with": "0.0"}',
    "# Another",
    '1.1\t\tlesník\tNOUN\t\t\t1.0\tType=Derivation\t\t{"other_parents": "0.1"}',
    "",
]


@pytest.fixture(params=[1, 150, 1 << 20])
def saved(request, tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "BLOCK", 16)
    monkeypatch.setattr(ten_column_files, "_BATCH_BYTES", request.param)

    def save(lines):
        (tmp_path / "words.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return tmp_path / "words.tsv"

    return save


def test_rows_and_what_stands_between_them(saved):
    forest = formats.read(saved(LINES), formats.ReadOptions(format="uder")).content
    assert type(forest.rows) is list
    assert [row.lemma for row in forest.rows] == ["učit", "učitel", "les", "lesník"]
    assert forest.parents == [-1, 0, -1, 2]
    assert forest.spacing == {0: "# A comment\n", 2: "\n\n", 3: "# Another\n", 4: "\n"}


@pytest.mark.parametrize("line", ["2.0\tshort", "2.0\t\ta\t\t\t\t9.9\t\t\t{}", LINES[1]])
def test_an_error_names_its_line(saved, line):
    with pytest.raises(InputError, match=r"words\.tsv:10: "):
        formats.read(saved([*LINES, line]), formats.ReadOptions(format="uder"))


def test_loading_never_unpacks_the_rows(saved):
    forest = read_packed(saved(LINES), formats.ReadOptions(format="uder")).content
    tables = tabulate(forest, Metadata("x"))
    assert tables.info.edges == {"tree": 2, "secondary": 1, "compound": 0, "family": 1}
    assert tables.lexemes["morphs"].to_pylist() == [None, ["=uč", "=tel"], None, None]
    assert "unpacked" not in vars(forest.rows)


def test_morphs_that_a_spreadsheet_quoted_are_morphs(saved):
    line = '0.0\t\tles\tNOUN\t\t"[{""Morph"": ""les"", ""Type"": ""R""}]"\t\t\t\t{}'
    (row,) = formats.read(saved([line])).content.rows
    assert [morph[:2] for morph in row.lexeme().morphs] == [("les", "Root")]


@pytest.mark.parametrize(
    "cell", ["a note", "[1]", '{"a": 01}', '{"a": ' + "1" * 5000 + "}"], ids=len
)
def test_free_text_is_reported_at_its_line(saved, cell):
    others = [
        f'{n}.0\t\ta\t\t\t\t\t\t\t{{"a": {value}}}' for n, value in ((3, "NaN"), (4, "1e999"))
    ]
    path = saved([*LINES, "2.0\t\ta\t\t\t\t\t\t\t" + cell, *others])
    with pytest.warns(DerigraphWarning, match=r"column 10: 1 .*words\.tsv:10: "):
        formats.read(path, formats.ReadOptions(format="uder"))
