"""Mistakes are placed where they were made."""

import pytest

from spectro_ref.formats import parse_program
from spectro_ref.model import InputError


@pytest.mark.parametrize(
    ("text", "line", "column"),
    [
        ("P = a.(b + c\nQ = a.(b)", 1, 7),
        ('P = a.(b +\nQ = ")".d', 1, 7),
        ("P = (a.(b)\n  + c", 1, 5),
        ("P = a \\ {a\n@compare P, P", 1, 9),
        ("P = a.(b.0\n + c.0;\nQ = 0;", 1, 7),
    ],
)
def test_an_unclosed_bracket_is_blamed(text, line, column):
    with pytest.raises(InputError, match="never closed") as error:
        parse_program(text)
    assert (error.value.line, error.value.column) == (line, column)


def test_a_bracket_that_is_closed_later_is_not_blamed():
    with pytest.raises(InputError, match="unexpected '\\+'") as error:
        parse_program("P = a.(b\n + + c)")
    assert error.value.line == 2


def test_undefined_names_are_located():
    assert list(parse_program("P = a.Pp + b.P + c.0").undefined) == [("Pp", 6, 8)]
