from difflib import SequenceMatcher

from hypothesis import given
from hypothesis import strategies as st

from derigraph.model.spelling import longest_common_substring


@given(st.text("abc", max_size=9), st.text("abc", max_size=9))
def test_agrees_with_difflib(first, second):
    expected = SequenceMatcher(None, first, second).find_longest_match()
    assert longest_common_substring(first, second) == tuple(expected)
