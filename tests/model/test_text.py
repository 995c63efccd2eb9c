"""Users' text stays text, in ten columns, in tables and in spreadsheets."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph.model.columns import format_attributes, parse_attributes
from derigraph.model.schema import fact, split_fact
from derigraph.output.spreadsheet import defuse, restore
from derigraph.output.table import Table
from derigraph.output.table_formats import TableFormat, encode_table

AWKWARD = st.text("a|&=;%73C\t\n'+-@ ", max_size=6)


def rendered(rows, format):
    return b"".join(encode_table(Table(["word", "n"], rows), TableFormat(format))).decode()


@given(st.dictionaries(AWKWARD.filter(bool), st.lists(AWKWARD, min_size=1).map(tuple)))
def test_attributes_survive_a_column(attributes):
    text = format_attributes(attributes)
    assert not {"\t", "\n", "|"} & set(text)
    assert parse_attributes(text) == attributes


@given(AWKWARD, AWKWARD)
def test_a_fact_splits_back(key, value):
    assert split_fact(fact(key, value)) == (key, value)


@given(AWKWARD)
def test_no_cell_is_a_formula_and_each_can_be_restored(cell):
    assert not defuse(cell).lstrip().startswith(("=", "+", "@"))
    assert restore(defuse(cell)) == cell


def test_delimited_rows_read_back():
    text = rendered([['a\t"b"', -1], ["-ness", None]], "tsv")
    rows = list(csv.reader(io.StringIO(text), delimiter="\t"))
    assert rows[1:] == [['a\t"b"', "-1"], ["'-ness", "-"]]


def test_latex_is_escaped():
    assert r"a\_b\%\textbackslash{}x & -- \\" in rendered([["a_b%\\x", None]], "latex")


@pytest.mark.parametrize(
    ("share", "shown"), [(0.00012, "0.000120"), (0.0, "0.00"), (12.345, "12.35")]
)
def test_a_small_share_does_not_read_as_zero(share, shown):
    assert rendered([["a", share]], "table").split()[-1] == shown


def test_an_aligned_table_cannot_command_the_terminal():
    assert rendered([["\x1b[2J", 1], ["字", 10]], "table").splitlines() == [
        "word      n",
        "\\x1b[2J   1",
        "字       10",
    ]
