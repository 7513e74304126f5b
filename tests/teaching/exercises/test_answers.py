from fractions import Fraction

import pytest

from permqp import InputError
from permqp.teaching.exercises.answers import read_answer, reply_to, typed_question

HALF_AND_MORE = (Fraction(1, 2), Fraction(-3), Fraction(1, 4))
READ = [
    "1/2, -3, 1/4",
    "G = (0.5, −3, .25)",
    "[2/4 –3 +0.250]ᵀ",
    "0,5; -3; 0,25",
    " 1 / 2,-3,1⁄4 ",
    "G = 2NX + B = .5 -3 .25",
]
REFUSED = [
    ("", 1, "needs 1 number, and you gave 0"),
    ("1 1/2", 1, "needs 1 number, and you gave 2"),
    ("0,5 1,5 4", 3, "Entry 2 cannot be read"),
    ("1,5 2", 3, "Entry 2 cannot be read"),
    ("(,5; 1; 2)", 3, "Entry 1 cannot be read"),
    (",5", 1, "cannot be read"),
    ("1,000", 1, "thousands or decimals"),
    ("Θ != 5", 1, "cannot be read"),
    ("5 = 3", 1, "cannot be read"),
    ("2134", 3, "needs 3 numbers, and you gave 1"),
    ("1, two, 3", 3, "Entry 2 cannot be read"),
    ("1/0", 1, "cannot be read"),
    ("1½", 1, "cannot be read"),
    ("²³¹", 3, "cannot be read"),
    ("1e999999999", 1, "cannot be read"),
    ("1 - 3/4", 1, "cannot be read"),
    ("<b>$1</b>", 1, "cannot be read"),
    ("1" * 201, 1, "at most 200 characters"),
]


@pytest.mark.parametrize("text", READ)
def test_fractions_and_decimals_are_read_exactly(text):
    assert read_answer(text, 3) == HALF_AND_MORE


def test_a_vertex_may_be_named_as_in_the_picture_and_one_number_may_have_a_decimal_comma():
    assert read_answer("213", 3) == (2, 1, 3)
    assert read_answer("213", 1) == (213,)
    assert read_answer("0,25", 1) == (Fraction(1, 4),)


@pytest.mark.parametrize(("text", "size", "message"), REFUSED)
def test_what_is_not_the_numbers_asked_for_is_refused(text, size, message):
    with pytest.raises(InputError, match=message):
        read_answer(text, size)


def test_a_rounded_answer_is_not_right_but_is_told_from_a_wrong_one():
    question = typed_question("?", [(Fraction(2, 3), Fraction(5, 4))], "solution", "hint")
    assert reply_to(question, "2/3 1.25").verdict == "right"
    for rounded in ("0.67 1.25", "0.6666 1.25", "0.7 1.2"):
        reply = reply_to(question, rounded)
        assert (reply.verdict, reply.advance) == ("wrong", 0)
        assert "That is rounded" in reply.words
    assert reply_to(question, "0,5; 7").words == "You gave $(0.5, 7)$. hint"
