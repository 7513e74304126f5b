"""Entering a problem on the main page, and what its tabs say of it."""

import io
import json
import re
import subprocess
import sys

import pytest

from permqp import Problem, load
from permqp.dashboard.explore.view import TABS
from permqp.formats.writing import problem_csv
from permqp.models import generate
from permqp.problem.notation import number
from tests.support import all_values, brute_force


def test_typing_a_problem_changes_the_answer_and_a_bad_entry_loses_nothing(arrive):
    page = arrive()
    N, B, gamma = [[3, 1, 0], [1, 5, -2], [0, -2, 4]], [-7, 2, -30], [2, 3, 8]
    page.type_problem(str(N), "-7 2 -30", "2, 3, 8")
    assert f"F = {number(brute_force(Problem(N, B, gamma)))}" in page.verdict
    page.fill("B", "-7 two -30")
    assert "B, entry 2: “two” is not a number" in page.sidebar
    assert not page.verdict
    page.source("Generate")
    page.press("Generate")
    page.press("Bring back what I typed")
    page.source("Type")
    assert (page.value("B"), page.value("N, row by row")) == ("-7 two -30", str(N))


def test_the_generator_and_the_forms_leave_maximise_on(arrive):
    page = arrive()
    page.switch("Maximise F instead")
    page.source("Generate")
    page.fill("Seed", "3")
    assert f"largest F = {number(all_values(generate(4, seed=3)).max())}" in page.verdict
    page.source("Type")
    page.choose("Form", "Least squares")
    assert re.search("largest F.*residual", page.verdict)


def test_a_whole_problem_in_one_box_and_checking_an_answer(arrive):
    page = arrive()
    page.source("Type")
    page.fill("N, row by row", "N = [2 1; 1 3];\nB = [1 -1];\ngamma = [5 7]; c = 4")
    assert "X = (7, 5), F = 249" in page.verdict
    page.tab("Answer", "check")
    page.fill("Your ordering: the values, position by position", "5, 7")
    assert "That is 20 above the optimum" in page.text
    assert "your answer 269" in page.charts
    page.tab("Answer", "diagnosis")
    assert "N is convex on the plane" in page.text


def test_vector_problems_are_typed_uploaded_and_saved(arrive):
    page = arrive()
    problem = Problem([[2, 1, 0, 0], [1, 3, 0, 1], [0, 0, 1, 0], [0, 1, 0, 4]], [1, -2, 3, 0], [[1, 5], [4, 2]])
    page.type_problem(str(problem.N), "1 -2 3 0", "1 5\n4 2")
    assert f"F = {brute_force(problem):.0f}" in page.verdict
    page.source("Upload")
    page.upload(problem_csv(-problem))
    page.tab("Share")
    assert load(io.BytesIO(page.downloaded("Problem (JSON)"))) == -problem


@pytest.mark.parametrize(
    ("N", "B", "gamma", "answer"),
    [("6", "1", "2", "F = 26"), ("1 0 0\n0 2 0\n0 0 3", "1 1 1", "2 2 2", "X = (2, 2, 2), F = 30")],
    ids=["one value", "equal values"],
)
def test_every_tab_opens_where_there_is_only_one_ordering(arrive, N, B, gamma, answer):
    page = arrive()
    page.type_problem(N, B, gamma)
    for title in TABS.values():
        page.tab(title)
        assert answer in page.verdict
        assert [tab.label for tab in page.app.tabs if tab.children] == [title]


@pytest.mark.long
def test_the_largest_size_and_back(arrive):
    page = arrive()
    page.fill("Seconds at most", "3")
    page.source("Generate")
    page.fill("Size n", "2000")
    assert "Best found, not proved" in page.verdict
    page.tab("Share")
    assert "too large for a link" in page.text
    page.fill("Size n", "3")
    assert "6 orderings" in page.verdict


def test_the_caption_and_the_sidebar_agree_about_the_start(arrive):
    def first_caption():
        return json.loads(page.film["film"])["captions"][0]

    page = arrive()  # which starts from 4 3 2 1
    page.source("Type")
    page.fill("γ, the numbers to put in order", "1 2 10 50")
    assert page.value("Start X₁") == "50 10 2 1"
    assert "from X₁ = (50, 10, 2, 1)" in first_caption()
    page.fill("Start X₁", "1 2 10 50")
    page.tab("What if")
    page.click_cell("fixed", 1, 2)  # a value that the start lacks there
    page.tab("Answer")
    assert re.search(r"This run starts (from .*?\))", page.sidebar)[1] in first_caption()


def test_all_of_X_can_be_copied_and_repeated_values_list_their_positions(arrive):
    page = arrive()
    n = 30
    zeros = "\n".join([" ".join("0" * n)] * n)
    page.type_problem(zeros, " ".join(str(k % 10) for k in range(n)), " ".join("1" * 3 + "0" * (n - 3)))
    page.tab("Answer")
    assert ", ".join(("1" + "0" * 9) * 3) in [code.value for code in page.app.code]
    assert " 1 1, 11, 21 " in page.text


def test_a_problem_that_is_too_large_for_a_working_gets_a_message(arrive):
    page = arrive()
    page.type_problem("\n".join(["1 2 3 4 5 6 7"] * 7), "1:7", "1:7")
    page.tab("Working")
    assert "5,040 orderings, and a working is written for at most 720" in page.text


def test_the_page_gives_a_certificate_and_the_checker_that_accepts_it(arrive, tmp_path):
    page = arrive()
    page.type_problem("2 1; 1 3", "1 -1", "5 7.5")
    page.tab("Share", "certificate")
    page.press("Write a certificate")
    (shown,) = [code.value for code in page.app.container(key="certified").code]
    assert shown.strip().endswith("F = 265")  # 2·7.5² + 2·7.5·5 + 3·5² + 7.5 − 5
    (tmp_path / "check.py").write_bytes(page.downloaded("Checker (check.py)"))
    (tmp_path / "proof.json").write_bytes(page.downloaded("Certificate (proof.json)"))
    printed = subprocess.check_output([sys.executable, "-I", "-S", "check.py", "proof.json"], cwd=tmp_path, text=True)
    assert printed.strip() == shown.strip()

    page.fill("B", "1 -2")
    assert "Write a certificate" in page.text
    assert not page.within("certified")
