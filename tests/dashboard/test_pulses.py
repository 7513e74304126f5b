import re

from permqp import solve
from permqp.dashboard.pulses import read_system
from permqp.models.examples import SYSTEMS


def test_each_system_is_solved_can_be_edited_and_opens_on_the_main_page(arrive):
    page = arrive("pulses")
    assert "Proved optimal" in page.verdict
    for system, order in (("Time-varying", r"Order \([^()]*−"), ("Two inputs", r"Order \(\(")):
        page.choose("System", system)
        assert re.search(order, page.verdict)  # pulses below zero; pulses that are vectors
        assert "Worst order: J =" in page.charts
    page.fill("A", "900 0\n0 1")
    assert "unstable" in page.sidebar
    page.fill("A", "0 1\n-2 -1")
    edited = read_system(SYSTEMS["Two inputs"] | {"A": "0 1; -2 -1"})
    leading_digits = f"{solve(edited.problem).fun:.3f}"[:-2]
    assert f"J = {leading_digits}" in page.verdict
    page.press("Open this problem on the main page")
    assert f"F = {leading_digits}" in page.verdict
    page.go_to("Pulses")
    assert page.value("A") == "0 1\n-2 -1"
    page.reload()
    assert page.value("A") == "0 1\n-2 -1"
    assert f"J = {leading_digits}" in page.verdict


def test_each_system_keeps_what_was_typed_into_it(arrive):
    first, second, *_ = SYSTEMS
    page = arrive("pulses")
    page.fill("Start x(0)", "2 5")
    page.choose("System", second)
    assert page.value("Start x(0)") == SYSTEMS[second]["x0"]
    page.reload()
    page.choose("System", first)
    assert page.value("Start x(0)") == "2 5"
    page.press("Undo my changes")
    assert page.value("Start x(0)") == SYSTEMS[first]["x0"]
