import pytest
from hypothesis import given
from hypothesis import strategies as st

from sectord.formats.cells import escape_cell, unescape_cell


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", " =1", "\N{FULLWIDTH EQUALS SIGN}1"]
)
def test_a_formula_gets_an_apostrophe(text):
    assert escape_cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["SWR12", "A-1", "'quoted'", ""])
def test_other_text_is_left_alone(text):
    assert escape_cell(text) == unescape_cell(text) == text


@given(st.text("'=-a \t"))
def test_the_escape_is_undone_exactly(text):
    assert unescape_cell(escape_cell(text)) == text
