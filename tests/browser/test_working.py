import json

import pytest
from playwright.sync_api import expect

from tests.browser.driving import downloaded, fill, ready, tab, type_problem, unfold

pytestmark = pytest.mark.long


def test_a_line_moves_the_picture_and_the_picture_marks_its_lines(visit):
    page = ready(visit())
    type_problem(page, "3 -2 1\n-2 3 1\n1 1 3", "2 0 -16", "1 2 3")
    unfold(page, "Method and limits")
    fill(page, "Start X₁", "2 3 1")
    tab(page, "Working")
    worked = page.locator(".pq-worked")
    marked = worked.locator("[aria-current=true]")
    expect(worked).to_contain_text("X₂ = αX₁ + (1 − α)Z₁ = (2, 3/2, 5/2)")
    expect(worked.locator(".pq-dots")).to_have_count(0)
    worked.get_by_role("button", name="Level 2").click()
    expect(worked.locator(".pq-dots")).to_contain_text("2 never checked")
    expect(marked).to_have_text(["Level 2"])
    page.keyboard.press("ArrowLeft")
    expect(marked).to_have_text(["Level 1"])
    expect(worked.locator(".pq-dots")).to_contain_text("4 unchecked")
    assert json.loads(downloaded(page, "JSON").read_text("utf-8"))["F_Y"] == "22/5"
