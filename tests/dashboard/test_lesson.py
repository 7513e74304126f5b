"""The lesson's exercises, as the page keeps them."""

import re
from urllib.parse import urlencode

import pytest

from permqp.dashboard.lesson import page as lesson_page
from permqp.teaching.exercises.dealing import Deal, dealt
from permqp.teaching.lesson.one_file import lesson_html


def data_of(page):
    """N and B, as the slide shows them."""
    return re.search(r"N ([−\d ]+ B [−\d ]+) γ", page.within("slide"))[1]


def test_your_turn_keeps_its_problem_in_the_address(arrive):
    page = arrive("lesson")
    page.choose("Step", "Your turn")
    page.press("Show me")
    assert len(page.lines_so_far) == 2
    page.choose("Kind", "A shift")
    page.fill("Problem", "17")
    assert "v=2&n=3&kind=shift&seed=17" in page.address
    assert len(page.lines_so_far) == 1
    other = arrive(page.address)
    assert data_of(other) == data_of(page)
    other.press("Show the whole solution")
    assert "The answer" in other.lines_so_far[-1]
    assert "n is “5”; it must be from 3 to 4" in arrive("lesson?v=1&n=5&seed=1").text


def test_another_number_does_not_wipe_an_exercise(arrive):
    page = arrive("lesson?v=1&n=3&seed=17")
    page.press("Show me")
    page.fill("Problem", "18")
    assert len(page.lines_so_far) == 1
    page.fill("Problem", "17")
    assert len(page.lines_so_far) == 2


def test_an_exercise_with_a_long_seed_opens_and_outlasts_a_reload(arrive):
    deal = Deal(3, 10**42 + 1)
    page = arrive(f"lesson?{urlencode(deal.query)}")
    shown = data_of(page)
    assert shown.replace("−", "-").split()[-3:] == [f"{entry:.0f}" for entry in dealt(deal).problem.B]
    page.reload()
    assert data_of(page) == shown


@pytest.mark.parametrize("step", ["too-many", "your-turn"])
def test_the_first_and_last_steps_offer_the_file_that_the_command_writes(arrive, step, monkeypatch):
    assert lesson_page._made_once.__wrapped__ is lesson_html
    monkeypatch.setattr(lesson_page, "_made_once", lambda: "a lesson")  # which takes half a minute
    assert arrive(f"lesson?step={step}").downloaded("This lesson in one file") == b"a lesson"
