"""A question stands in the place of the answer, and what is said to it lasts."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, fill, ready, settle, source, upload, verdict


def question(page):
    return page.locator(".st-key-question")


def press(page, words):
    page.get_by_role("button", name=words).click()
    settle(page)


def is_asked(page, words):
    expect(question(page)).to_contain_text(words)
    settle(page)
    shown = ".st-key-verdict, .pq-player, .js-plotly-plot, [role=tab], [data-testid=stDownloadButton]"
    expect(page.get_by_test_id("stMain").locator(shown)).to_have_count(0)


def reload(page):
    settle(page)
    page.reload()


def test_a_misspelt_part(visit):
    page = ready(visit())
    source(page, "Upload")
    upload(page, "N = [8 10 3; 10 -2 1; 3 1 8]\nBB = [-7 -4 8]\ngamma = [2 3 5]\n")
    is_asked(page, "“BB” (line 2) would go unused")
    expect(question(page).locator("mark")).to_have_text("BB = [-7 -4 8]")
    reload(page)
    is_asked(page, "“BB”")
    press(page, "Read “BB” as B")
    expect(verdict(page)).to_contain_text("F = 310")
    reload(page)
    expect(verdict(page)).to_contain_text("F = 310")
    press(page, "Forget my answers")
    press(page, "Leave it out")
    expect(verdict(page)).to_contain_text("F = 320")


def test_a_request_goes_with_the_answer_that_it_came_from(visit):
    page = ready(visit())
    source(page, "Upload")
    upload(page, "N = [2 1; 1 3]\ngamma = [5 7]\nmaximze = yes\n")
    press(page, "as maximize")
    expect(verdict(page)).to_contain_text("largest F = 267")
    press(page, "Forget my answers")
    press(page, "Leave it out")
    expect(verdict(page)).to_contain_text("F = 243")


@pytest.mark.parametrize(
    ("label", "wrong", "right", "F"),
    [("γ, the numbers to put in order", "1 2", "2 3 5", 320), ("Or choose so many of the positions", "9", "2", 8)],
)
def test_a_matrix_alone_is_asked_for_its_gamma(visit, label, wrong, right, F):
    page = ready(visit())
    source(page, "Upload")
    upload(page, "8,10,3\n10,-2,1\n3,1,8\n")
    is_asked(page, "is missing")
    fill(page, label, wrong)
    is_asked(page, "3")
    fill(page, label, right)
    expect(verdict(page)).to_contain_text(f"F = {F}")


def test_typed_numbers_are_asked_about_too(visit):
    page = ready(visit())
    fill(page, "B entry 1", "1,250")
    is_asked(page, "“1,250” is ambiguous")
    press(page, "The comma marks thousands")
    expect(page.get_by_label("B entry 1", exact=True)).to_have_value("1250")
    expect(verdict(page)).to_contain_text("Proved optimal")


def test_two_questions_about_a_table_and_its_chooser_of_columns(visit):
    page = visit("seriation")
    expect(verdict(page)).to_be_visible()
    upload(page, "site;<b>east</b>;p;q\na;70;2.000;0\nb;90;0;4\nc;80;3;3\n")
    is_asked(page, "“2.000” is ambiguous")
    expect(question(page).locator("mark")).to_have_text("2.000")
    expect(question(page).get_by_role("cell", name="<b>east</b>")).to_be_visible()
    press(page, "The point marks thousands")
    reload(page)
    press(page, "Counts or shares")
    choose(page, "Columns to leave out", "<b>east</b>")
    # c has half in common with each of a and b, which have nothing in common.
    expect(verdict(page)).to_contain_text("2-SUM 1 ")
    reload(page)
    expect(verdict(page)).to_contain_text("2-SUM 1 ")
    expect(page.get_by_text("Numbers: “p”, “q”")).to_be_visible()


def test_a_further_column_of_a_rotor(visit):
    page = visit("rotor")
    expect(verdict(page)).to_be_visible()
    upload(page, "id,mass,length\na,1,7\nb,2,9\n")
    is_asked(page, "“length” (column 3) would go unused")
    press(page, "“length” holds the arms")
    expect(verdict(page)).to_contain_text("Unbalance 11 at")
    expect(page.get_by_role("combobox", name="Arm")).to_have_value("length")
