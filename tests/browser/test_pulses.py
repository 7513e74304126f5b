import re

from playwright.sync_api import expect

from permqp import Problem, load, solve
from permqp.dashboard.pulses import read_system
from permqp.formats.writing import problem_csv
from permqp.models.examples import SYSTEMS
from tests.browser.driving import (
    choose,
    downloaded,
    entry,
    fill,
    ready,
    settle,
    source,
    tab,
    type_problem,
    upload,
    verdict,
)
from tests.support import brute_force


def test_each_system_is_solved_can_be_edited_and_opens_on_the_main_page(visit):
    page = visit("pulses")
    expect(verdict(page)).to_contain_text("Proved optimal", timeout=120_000)
    for system, order in (("Time-varying", r"Order \([^()]*−"), ("Two inputs", r"Order \(\(")):
        choose(page, "System", system)
        expect(verdict(page)).to_contain_text(re.compile(order))  # pulses below zero; pulses that are vectors
        expect(page.get_by_text("Worst order: J =")).to_be_visible()
    fill(page, "A", "900 0\n0 1")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("unstable")
    fill(page, "A", "0 1\n-2 -1")
    edited = read_system(SYSTEMS["Two inputs"] | {"A": "0 1; -2 -1"})
    leading_digits = f"{solve(edited.problem).fun:.3f}"[:-2]
    expect(verdict(page)).to_contain_text(f"J = {leading_digits}")
    page.get_by_role("button", name="Open this problem on the main page").click()
    expect(verdict(ready(page))).to_contain_text(f"F = {leading_digits}")
    page.get_by_role("link", name="Pulses").click()
    expect(entry(page, "A")).to_have_value("0 1\n-2 -1")
    settle(page)
    page.reload()
    expect(entry(page, "A")).to_have_value("0 1\n-2 -1")
    expect(verdict(page)).to_contain_text(f"J = {leading_digits}")


def test_vector_problems_are_typed_uploaded_and_saved(visit):
    page = ready(visit())
    problem = Problem([[2, 1, 0, 0], [1, 3, 0, 1], [0, 0, 1, 0], [0, 1, 0, 4]], [1, -2, 3, 0], [[1, 5], [4, 2]])
    type_problem(page, str(problem.N), "1 -2 3 0", "1 5\n4 2")
    expect(verdict(page)).to_contain_text(f"F = {brute_force(problem):.0f}")
    source(page, "Upload")
    upload(page, problem_csv(-problem))
    tab(page, "Save and share")
    assert load(downloaded(page, "Problem (JSON)")) == -problem


def test_the_charts_grow_with_the_screen_and_fit_their_boxes(visit):
    page = visit("pulses")
    chart = page.locator(".st-key-room_best .main-svg").first
    expect(chart).to_have_attribute("height", re.compile(r"^3[45]\d"))
    page.set_viewport_size({"width": 1920, "height": 1080})
    expect(chart).to_have_attribute("height", re.compile(r"^5\d\d"))
    assert page.locator(".st-key-room_best").evaluate("(box) => box.scrollHeight <= box.clientHeight + 1")


def test_each_system_keeps_what_was_typed_into_it(visit):
    first, second, *_ = SYSTEMS
    page = visit("pulses")
    expect(verdict(page)).to_be_visible()
    fill(page, "Start x(0)", "2 5")
    choose(page, "System", second)
    expect(entry(page, "Start x(0)")).to_have_value(SYSTEMS[second]["x0"])
    page.reload()
    expect(verdict(page)).to_be_visible()
    choose(page, "System", first)
    expect(entry(page, "Start x(0)")).to_have_value("2 5")
    page.get_by_role("button", name="Undo my changes").click()
    expect(entry(page, "Start x(0)")).to_have_value(SYSTEMS[first]["x0"])
