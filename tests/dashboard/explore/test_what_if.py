import json
import re

import pytest

from permqp.dashboard.explore.view import SECTIONS


def table(page):
    return page.mounted["permqp_costs"].data["table"]


def test_a_click_on_the_table_fixes_and_lifts(arrive):
    page = arrive("?tab=what-if")
    page.type_problem("2 1; 1 3", "1 -1", "5 7")  # F(7, 5) = 245 and F(5, 7) = 265
    assert "x₁ = 5: it costs 20. The best ordering with it has F = 265" in table(page)
    page.click_cell("fixed", 1, 5)
    assert "F = 265" in page.verdict
    assert "x₁ = 7: no allowed ordering has it" in table(page)
    page.click_cell("fixed", 1, 5, lifts=True)
    assert "F = 245" in page.verdict


def test_vector_values_get_a_table_without_ranges(arrive):
    page = arrive("?tab=what-if")
    assert "holds for B" in table(page)
    page.type_problem("1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1", "1 0 0 0", "1 5\n4 2")
    assert "x₁ = (4, 2): it costs 3." in table(page)
    assert "holds for B" not in table(page)


def test_the_slider_for_an_entry_of_a_symmetric_N_moves_its_mirror_too(arrive):
    page = arrive("?tab=slider")
    page.choose("Entry of", "N")
    page.fill("Column", "2")
    assert json.loads(page.film["film"])["slider"]["name"] == "N₁₂ = N₂₁"
    page.let_go(-3)
    assert [page.value("N row 1 column 2"), page.value("N row 2 column 1")] == ["-3", "-3"]


@pytest.mark.parametrize(
    ("N", "B", "gamma"),
    [
        pytest.param("6", "1", "2", id="one value"),
        pytest.param("0 0 0; 0 0 0; 0 0 0", "0 0 0", "1 1 2", id="all tied"),
        pytest.param("1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1", "1 0 0 0", "1 5\n4 2", id="vectors"),
    ],
)
@pytest.mark.long
def test_every_section_opens_on_an_awkward_problem(arrive, N, B, gamma):
    for name in SECTIONS:
        page = arrive(f"?tab={name}")
        page.type_problem(N, B, gamma)
        assert "Proved optimal" in page.verdict
        assert not page.app.error


def test_generate_gives_a_new_problem_at_each_press(arrive):
    page = arrive()
    page.source("Generate")
    values = set()
    for _ in range(3):
        page.press("Generate")
        values.add(re.search(r"F = (\S+)", page.verdict)[1])
    assert len(values) == 3
