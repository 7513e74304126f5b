"""Fixing, forbidding, ties, runners-up and the other forms, on the page."""

from dataclasses import replace

from playwright.sync_api import expect

from permqp.models.examples import EXAMPLES
from permqp.wording.notation import number
from tests.browser.driving import choose, fill, ready, seek, settle, source, tab, trace, verdict
from tests.support import allowed_orderings

FIRST = EXAMPLES["A short proof"].problem


def press(page, key):
    page.locator(f"[class*=st-key-{key}] button").click()
    settle(page)


def least(**constraints):
    return min(map(FIRST.value, allowed_orderings(replace(FIRST, **constraints))))


def test_constraints_are_set_on_the_answer_and_outlast_a_link_a_reload_and_an_edit(visit):
    page, free = ready(visit()), least()
    tab(page, "Answer")
    press(page, "forbid-0-")  # the answer begins with 2
    expect(page.locator(".st-key-constraints")).to_contain_text("x₁ ≠ 2")
    press(page, "fix-3-")
    held = least(forbidden={0: 2}, fixed={3: 4})
    expect(page.locator(".st-key-constraints")).to_contain_text("x₄ = 4")
    expect(verdict(page)).to_contain_text(f"F = {number(held)}")
    expect(page.locator(".st-key-constraints")).to_contain_text(f"cost {number(held - free)}")
    seek(page, 0)
    assert len(trace(page, "ruled out")["x"]) == 20

    choose(page, "any value", "4")
    press(page, "fix_pair")
    expect(page.get_by_role("alert")).to_contain_text("positions 1 and 4 must each take 4")
    tab(page, "Check my answer")
    fill(page, "Your ordering: the values, position by position", "2 1 3 4")
    expect(page.get_by_role("alert")).to_contain_text("2 is forbidden at position 1")

    assert "?p=2." in page.url
    expect(verdict(ready(visit(page.url.rpartition("/")[2])))).to_contain_text(f"F = {number(held)}")
    source(page, "Type")
    fill(page, "γ, the numbers to put in order", "1 2 3 5")
    page.reload()
    expect(page.get_by_role("alert").first).to_contain_text("4 is not a value of γ")
    page.get_by_role("button", name="x₄ = 4").click()
    expect(verdict(page)).to_contain_text("Proved optimal")


def test_ties_and_runners_up(visit):
    page = ready(visit())
    source(page, "Generate")
    fill(page, "Size n", "5")
    expect(verdict(page)).to_contain_text("an optimum, one of 2")
    tab(page, "Runners-up")
    fill(page, "How many orderings", "3")
    expect(page.locator(".pq-table tr")).to_have_count(4)
    expect(page.get_by_text("★ tied optimum")).to_have_count(2)


def test_least_squares_and_two_matrices_can_be_typed(visit):
    page = ready(visit())
    source(page, "Type")
    choose(page, "Form", "Least squares")
    fill(page, "b", "7 8 5 5")
    expect(verdict(page)).to_contain_text("X = (3, 1, 2), F = 0, residual 0")
    choose(page, "Form", "Two matrices")
    fill(page, "C, the linear term (optional)", "0 99 99; 99 0 99; 99 99 0")
    expect(verdict(page)).to_contain_text("p = (1, 2, 3), F = 46")  # twice 4·3 + 1·1 + 2·5
