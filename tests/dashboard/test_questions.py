"""A question stands in the place of the answer, and what is said to it lasts."""

import re

import pytest


def is_asked(page, words):
    assert words in page.within("question")
    assert not page.verdict
    assert "permqp_player" not in page.mounted
    assert not [node for node in page.app.main if node.type in ("plotly_chart", "tab", "download_button")]


def cells_shown(page):
    (table,) = [node.value for node in page.app.html if "pq-cells" in node.value and "<table>" in node.value]
    return table


def marked(page):
    return re.findall("<mark>(.*?)</mark>", cells_shown(page))


def uploaded(arrive, text):
    page = arrive()
    page.source("Upload")
    page.upload(text)
    return page


def test_a_misspelt_part(arrive):
    page = uploaded(arrive, "N = [8 10 3; 10 -2 1; 3 1 8]\nBB = [-7 -4 8]\ngamma = [2 3 5]\n")
    is_asked(page, "“BB” (line 2) would go unused")
    assert marked(page) == ["BB = [-7 -4 8]"]
    page.reload()
    is_asked(page, "“BB”")
    page.press("Read “BB” as B")
    assert "F = 310" in page.verdict
    page.reload()
    assert "F = 310" in page.verdict
    page.press("Forget my answers")
    page.press("Leave it out")
    assert "F = 320" in page.verdict


def test_a_request_goes_with_the_answer_that_it_came_from(arrive):
    page = uploaded(arrive, "N = [2 1; 1 3]\ngamma = [5 7]\nmaximze = yes\n")
    page.press("as maximize")
    assert "largest F = 267" in page.verdict
    page.press("Forget my answers")
    page.press("Leave it out")
    assert "F = 243" in page.verdict


@pytest.mark.parametrize(
    ("label", "wrong", "right", "F"),
    [("γ, the numbers to put in order", "1 2", "2 3 5", 320), ("Or choose so many of the positions", "9", "2", 8)],
)
def test_a_matrix_alone_is_asked_for_its_gamma(arrive, label, wrong, right, F):
    page = uploaded(arrive, "8,10,3\n10,-2,1\n3,1,8\n")
    is_asked(page, "is missing")
    page.fill(label, wrong)
    is_asked(page, "3")
    page.fill(label, right)
    assert f"F = {F}" in page.verdict


def test_typed_numbers_are_asked_about_too(arrive):
    page = arrive()
    page.fill("B entry 1", "1,250")
    is_asked(page, "“1,250” is ambiguous")
    page.press("The comma marks thousands")
    assert page.value("B entry 1") == "1250"
    assert "Proved optimal" in page.verdict


def test_two_questions_about_a_table_and_its_chooser_of_columns(arrive):
    page = arrive("seriation")
    page.upload("site;<b>east</b>;p;q\na;70;2.000;0\nb;90;0;4\nc;80;3;3\n")
    is_asked(page, "“2.000” is ambiguous")
    assert marked(page) == ["2.000"]
    assert "<td>&lt;b&gt;east&lt;/b&gt;</td>" in cells_shown(page)
    page.press("The point marks thousands")
    page.reload()
    page.press("Counts or shares")
    page.choose("Columns to leave out", "<b>east</b>")
    # c has half in common with each of a and b, which have nothing in common.
    assert "2-SUM 1 " in page.verdict
    page.reload()
    assert "2-SUM 1 " in page.verdict
    assert "Numbers: “p”, “q”" in page.text


def test_a_further_column_of_a_rotor(arrive):
    page = arrive("rotor")
    page.upload("id,mass,length\na,1,7\nb,2,9\n")
    is_asked(page, "“length” (column 3) would go unused")
    page.press("“length” holds the arms")
    assert "Unbalance 11 at" in page.verdict
    assert page.value("Arm") == "length"
