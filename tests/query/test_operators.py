"""An operator is one row of a table."""

import pytest

import derigraph
from derigraph.query import advice
from derigraph.query.language import operators, parser, regex
from derigraph.query.language.operators import Operator
from support.stores import add


def starts_with(text):
    return regex.equal_to(text, at_end=False)


@pytest.fixture
def with_operator(monkeypatch):
    def forget():
        parser._parser.cache_clear()
        advice.parse.cache_clear()

    def add_row(operator):
        monkeypatch.setattr(operators, "OPERATORS", (*operators.OPERATORS, operator))
        forget()

    yield add_row
    forget()


@pytest.mark.parametrize("symbol", ["=~", "^="])
def test_a_new_row_is_parsed_read_and_run(tmp_path, with_operator, symbol):
    with_operator(Operator(symbol, "starts with", on_text=starts_with))
    with derigraph.open(tmp_path / "store") as db:
        add(db, "words", "undo VERB\nUnfair ADJ\nbun NOUN\nu.n NOUN")
        assert [hit.lexeme.lemma for hit in db.query(f'[lemma{symbol}"un"]')] == ["undo"]
        assert db.count(f'[lemma{symbol}"un"%c]') == 2
        assert db.count(f'[lemma{symbol}"u."]') == 1
        assert 'lemma starts with "un"' in db.explain(f'[lemma{symbol}"un"]').reading


def test_a_row_without_its_behaviour_is_refused():
    with pytest.raises(ValueError, match="needs on_text"):
        Operator("=~", "starts with")
