"""An exported edge table is read as its trees, whatever a spreadsheet or a person has done."""

import csv
import io

import pytest
from xlsxwriter import Workbook

from derigraph.formats import write, write_edges
from derigraph.formats.writers.records import records
from derigraph.harmonise import harmonise
from derigraph.harmonise.output.rebuilding import rebuild
from derigraph.model.errors import InputError
from derigraph.model.forest import NO_PARENT
from derigraph.model.network import Network, SourceLexeme
from derigraph.model.provenance import count_origins
from support.resources import content, saved

TREES = """\
0.0|t|true|ADJ||End=4&Morph=true&Start=0&Type=Root||||{"was_in_family_with": "1.0"}
0.1|u|untrue|ADJ|||0.0|Origin=model&Score=0.912&Type=Derivation||{"other_parents": "1.0&Rule=a;b"}
0.10|l|truly|ADV|||0.0|Edge=own&Origin=manual&Suffix=-ly&Type=Derivation||{"attached": {"n": 1.5}}

1.0|b1|bank|NOUN|Gender=Fem|||||{"frequency": 4, "note": "a, b; \\"c\\""}
1.1|b2|bank|NOUN|Gender=Fem||1.0|Origin=rule&Type=Conversion||{}
1.2|c|truebank|NOUN|||1.0|Sources=0.0,1.0&Type=Compounding||{}

2.0|n|007|NUM||||||{}

3.0|m|NA|||||||{}
""".replace("|", "\t")


@pytest.fixture
def forest(tmp_path):
    return content(saved(tmp_path, TREES))


@pytest.fixture
def rows(forest, tmp_path):
    write(forest, tmp_path / "out.csv")
    return list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))


def saved_again(folder, rows, **dialect):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return saved(folder, text.getvalue().encode("utf-8-sig"), "again.csv")


def parents(forest):
    pairs = zip(forest.rows, forest.parents, strict=True)
    return {row.lemid: forest.rows[at].lemid for row, at in pairs if at != NO_PARENT}


@pytest.mark.parametrize(
    "name", ["a.csv", "a.edges.tsv.gz", "a.jsonl", "a.graphml", "a.parquet.gz"]
)
def test_every_export_comes_back(forest, name, tmp_path):
    write(forest, tmp_path / name)
    assert list(records(content(tmp_path / name))) == list(records(forest))


def test_harmonised_rows_come_back_as_they_were(tmp_path):
    words = [SourceLexeme(lemma) for lemma in ("sun", "moon", "star", "starry")]
    forest = harmonise(Network(words, families=[(0, 1, 2, 3)]), epsilon=1)
    write(forest, tmp_path / "out.csv")
    assert "1.0,2.0,3.0" in forest.rows[0].misc
    assert content(tmp_path / "out.csv").rows == forest.rows


def test_naming_its_format_changes_nothing(forest, rows, tmp_path):
    assert parents(content(tmp_path / "out.csv", format="edges")) == parents(forest)


def test_a_spreadsheet_may_sort_it_and_spell_its_cells_again(forest, rows, tmp_path):
    spelt = {"true": "TRUE", "007": "7", "0.912": "0,912", "'-ly": "-ly"}
    rows = [{name: spelt.get(cell, cell) for name, cell in row.items()} for row in reversed(rows)]
    rows.sort(key=lambda row: row["base"] != "TRUE")
    again = content(saved_again(tmp_path, rows, delimiter=";", quoting=csv.QUOTE_ALL))
    assert list(records(again)) == list(records(forest))


def test_it_may_be_saved_as_a_workbook(forest, rows, tmp_path):
    header = [name.replace("_", " ").title() for name in rows[0]]
    with Workbook(tmp_path / "out.xlsx") as book:
        sheet = book.add_worksheet()
        for at, cells in enumerate([["A title"], header, *(row.values() for row in rows)]):
            sheet.write_row(at, 0, list(cells))
    assert list(records(content(tmp_path / "out.xlsx"))) == list(records(forest))


def test_a_base_that_is_typed_over_or_added_counts(forest, rows, tmp_path):
    rows[1] |= {"base": "untrue"}
    rows[2] |= {"base": "bench"}
    rows.append({"base": "truly", "derived": "trulyish"})
    edited = content(saved_again(tmp_path, rows))
    assert parents(edited) == parents(forest) | {"l": "u", "b2": "bench#NOUN", "trulyish": "l"}
    assert len(edited) == len(forest) + 2


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"base": "007", "derived": "untrue"}, "'untrue' has another parent on line 2"),
        ({"base": "untrue", "derived": "true"}, "the parents form a cycle"),
        ({"base": "bank", "derived": "banker"}, "'bank' fits several words"),
        ({"base": "true", "derived": "truth", "edge": "other"}, "'other' is not tree, secondary"),
        ({"base": "true"}, "no derived word"),
        ({"derived": "cut", "derived_record": '{"id": '}, "is no JSON object"),
    ],
)
def test_an_edit_that_gives_no_trees_is_an_error_at_its_line(rows, row, message, tmp_path):
    with pytest.raises(InputError, match=f"again.csv:{len(rows) + 2}: .*{message}"):
        content(saved_again(tmp_path, [*rows, row]))


def test_rows_that_differ_in_a_words_features_are_an_error(rows, tmp_path):
    rows[1] |= {"base_feats": "Degree=Pos"}
    with pytest.raises(InputError, match=":3: 'true' has other features or values on line 2"):
        content(saved_again(tmp_path, rows))


def test_a_guess_stays_a_guess_when_another_input_is_added(tmp_path):
    more = saved(tmp_path, "base,base_pos,derived,derived_pos\nsun,NOUN,sunny,ADJ\n", "more.csv")
    write(content(saved(tmp_path, "\n".join(TREES.splitlines()[:2]))), tmp_path / "out.csv")
    assert count_origins(harmonise(content(tmp_path / "out.csv", more))) == {
        "model": 1,
        "source": 1,
    }


def test_a_rebuilt_table_is_a_candidate_graph(forest, tmp_path):
    write_edges(rebuild(forest), tmp_path / "rebuilt.csv")
    assert isinstance(content(tmp_path / "rebuilt.csv"), Network)


def test_a_column_called_edge_does_not_make_an_export(tmp_path):
    table = "base,base_pos,derived,derived_pos,edge\nteach,VERB,teacher,NOUN,e1\n"
    assert isinstance(content(saved(tmp_path, table)), Network)
