import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from permqp.models.examples import EXAMPLES
from permqp.problem.notation import number
from tests.browser.driving import choose, downloaded, fill, ready, source, tab, trace, unfold, verdict
from tests.support import all_values

pytestmark = pytest.mark.long


def start_hopeless_run(page):
    unfold(page, "Method and limits")
    choose(page, "Method", "Enumeration")
    fill(page, "Seconds at most", "600")
    source(page, "Generate")
    choose(page, "Lowest point Y", "inside")
    fill(page, "Size n", "16")
    expect(page.locator(".pq-caption")).to_contain_text("The gap is")
    expect(page.get_by_role("button", name="Stop").last).to_be_visible()


def start_long_search(page):
    """A test that presses Stop races the proof, so this one takes minutes even on a fast machine."""
    unfold(page, "Method and limits")
    fill(page, "Seconds at most", "300")
    source(page, "Generate")
    choose(page, "Lowest point Y", "inside")
    fill(page, "Size n", "70")


def falls_idle(server):
    process = psutil.Process(server.pid)
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        if process.cpu_percent(0.5) < 10:
            return True
    return False


def test_a_long_run_draws_live_in_one_chart_and_stop_keeps_the_answer(visit):
    page = ready(visit())
    start_hopeless_run(page)
    chart = page.locator(".pq-bounds .main-svg").first.element_handle()
    points = len(trace(page, "best found", "bounds")["x"])
    page.wait_for_function(
        "(n) => document.querySelector('.pq-bounds').data.find((t) => t.name === 'best found').x.length > n + 10",
        arg=points,
    )
    assert chart.evaluate("(svg) => svg.isConnected"), "the chart was rebuilt, which flickers"
    page.locator(".st-key-stop button").dblclick()
    expect(verdict(page)).to_contain_text("Best found, not proved")
    expect(verdict(page)).to_contain_text("The run was stopped")


def test_changing_the_input_or_closing_the_tab_stops_the_run(visit, server):
    page = ready(visit())
    start_hopeless_run(page)
    fill(page, "Size n", "5")
    expect(verdict(page)).to_contain_text("Proved optimal")
    assert falls_idle(server)
    fill(page, "Size n", "17")
    expect(page.locator(".st-key-stop")).to_be_visible()
    page.close()
    assert falls_idle(server)


def test_branch_and_bound_shows_nodes_and_a_rising_bound_and_can_maximise(visit):
    page = ready(visit())
    page.get_by_text("Maximise F instead").click()
    problem = EXAMPLES["A short proof"].problem
    expect(verdict(page)).to_contain_text(f"largest F = {number(all_values(problem).max())}")
    start_long_search(page)
    expect(page.locator(".pq-caption")).to_contain_text("nodes", timeout=120_000)
    page.wait_for_function(
        "new Set(document.querySelector('.pq-bounds').data.find((t) => t.name === 'proved bound').y).size > 3"
    )
    page.locator(".st-key-stop button").click()
    expect(verdict(page)).to_contain_text("The run was stopped")
    expect(page.locator(".pq-tree")).to_contain_text("all orderings")


def test_a_search_shows_its_phase_and_its_tree_and_can_be_given_more_time(visit):
    def best(text):
        return float(re.search(r"F.=.(−?[\d.]+\d)", text)[1].replace("−", "-"))

    def seconds_charted():
        tab(page, "Share")
        *_, last_row = downloaded(page, "Bounds (CSV)").read_text("utf-8").split()
        tab(page, "Answer")
        return float(last_row.partition(",")[0])

    page = ready(visit(moving=True))
    start_long_search(page)
    expect(page.locator(".st-key-doing")).to_contain_text(re.compile(r"branch and bound.*at most \d+ s left", re.S))
    page.wait_for_function(
        "document.querySelector('.pq-tree')?.data?.find((t) => t.name === 'nothing better').x.length > 6"
    )
    page.locator(".st-key-stop button").click()
    expect(verdict(page)).to_contain_text("The run was stopped")
    for go_on in (
        page.get_by_role("button", name="Go on for 300 s more").click,
        lambda: fill(page, "Seconds at most", "400"),
    ):
        before = best(verdict(page).inner_text())
        seconds = seconds_charted()
        go_on()
        expect(verdict(page)).to_have_count(0)
        page.locator(".st-key-stop button").click()
        expect(verdict(page)).to_contain_text("The run was stopped")
        assert best(verdict(page).inner_text()) <= before
        expect(page.locator(".pq-player.pq-ended .pq-play")).to_have_attribute("aria-label", "Play")
        assert seconds_charted() > seconds
