"""Entries that no address can hold must come back all the same."""

import re

import numpy as np
from playwright.sync_api import expect

from permqp import Problem
from permqp.dashboard.explore.link import Settings, encode_link
from tests.browser.driving import (
    choose,
    downloaded,
    entry,
    fill,
    ready,
    serving,
    settle,
    source,
    title_after,
    type_problem,
    upload,
    verdict,
)


def test_a_reload_keeps_a_cell_that_cannot_be_read(visit):
    page = ready(visit())
    fill(page, "B entry 3", "not yet")
    fill(page, "B entry 1", "-900")
    choose(page, "Method", "Enumeration")
    for _ in range(2):
        page.reload()
        expect(page.get_by_label("B entry 3")).to_have_value("not yet")
        settle(page)
    expect(verdict(page)).to_have_count(0)
    fill(page, "B entry 3", "0")
    expect(verdict(page)).to_contain_text("X = (4, ")
    expect(verdict(page)).to_contain_text("All 24 orderings")


def test_a_reload_on_another_page_keeps_the_text_as_typed_but_a_link_starts_afresh(visit, server):
    page = ready(visit())
    type_problem(page, "[1 0; 0 2]", "0 0", "1:2")
    page.get_by_role("link", name="Lesson").click()
    page.get_by_role("button", name="Next").click()
    heading = page.get_by_role("heading", name=title_after("too-many"))
    expect(heading).to_be_visible()
    settle(page)
    page.reload()
    expect(heading).to_be_visible()
    page.get_by_role("link", name="Explore").click()
    expect(verdict(page)).to_contain_text("X = (2, 1), F = 6")
    source(page, "Type")
    expect(entry(page, "N, row by row")).to_have_value("[1 0; 0 2]")
    page.goto(server.url)
    expect(verdict(ready(page))).to_contain_text("24 orderings")


def test_going_back_to_a_link_shows_that_link(visit, server):
    first, second = (encode_link(Problem([[1]], [0], [value]), Settings()) for value in (3, 5))
    page = visit(f"?p={first}")
    expect(verdict(page)).to_contain_text("F = 9")
    page.goto(f"{server.url}/?p={second}")
    expect(verdict(ready(page))).to_contain_text("F = 25")
    page.go_back()
    ready(page).wait_for_timeout(1500)
    expect(verdict(page)).to_contain_text("F = 9")


def test_a_reload_keeps_an_uploaded_file_and_its_settings(visit):
    page = visit("rotor")
    expect(verdict(page)).to_be_visible()
    upload(page, "S/N,Weight,Spare\n007,10,1\n012,14,2\n020,10,4\n031,14,8\n")
    page.get_by_role("button", name="Leave it out").click()
    expect(verdict(page)).to_contain_text("Unbalance 0 at")
    choose(page, "Mass", "Spare")
    fill(page, "Locked blades, as slot = serial", "1 = 007\n3 = 020")
    expect(verdict(page)).to_contain_text("Unbalance 6.708 at")  # the hypotenuse of 3 and 6
    settle(page)
    page.reload()
    expect(verdict(page)).to_contain_text("Unbalance 6.708 at")
    expect(page.get_by_role("combobox", name="Mass")).to_have_value("Spare")


def test_a_problem_too_large_to_keep_is_not_quietly_replaced(visit):
    page = ready(visit())
    fill(page, "Seconds at most", "1")
    source(page, "Generate")
    fill(page, "Size n", "101")
    expect(page.get_by_text("Read as")).to_be_visible()
    expect(verdict(page)).to_be_visible()
    settle(page)
    for _ in range(2):
        page.reload()
        expect(page.get_by_text("too large for the browser to keep")).to_be_visible()
        settle(page)
        expect(verdict(page)).to_have_count(0)


def test_a_large_problem_that_fits_in_the_address_survives_a_reload(visit):
    n = 120
    page = visit("?p=" + encode_link(Problem(np.zeros((n, n)), np.ones(n), range(1, n + 1)), Settings()))
    expect(verdict(page)).to_contain_text("F = 7260")  # 1 + 2 + … + 120
    page.get_by_role("link", name="Lesson").click()  # so that the tab holds more than the address does
    expect(page.get_by_role("heading", name="Too many orders")).to_be_visible()
    page.get_by_role("link", name="Explore").click()
    expect(page).to_have_url(re.compile(r"\?p="))
    ready(page).reload()
    ready(page).wait_for_timeout(1500)
    expect(verdict(page)).to_contain_text("F = 7260")


def test_entries_outlive_the_server(browser, tmp_path):
    with browser.new_context(reduced_motion="reduce") as context:
        page = context.new_page()
        with serving(tmp_path) as first:
            page.goto(first.url)
            fill(ready(page), "B entry 1", "-900")
            fill(page, "c", "later")
            expect(verdict(page)).to_have_count(0)
            settle(page)
        expect(page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        with serving(tmp_path, port=first.port):
            expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")
            source(page, "Type")
            expect(entry(page, "B")).to_have_value(re.compile("^-900"))
            expect(entry(page, "c")).to_have_value("later")
            fill(page, "c", "0")
            expect(verdict(page)).to_contain_text("X = (4, ")


# Notes each verdict that the page ever shows, however briefly.
VERDICTS = """
window.verdicts = new Set();
new MutationObserver(() => {
  const shown = document.querySelector(".st-key-verdict")?.textContent;
  if (shown) verdicts.add(shown);
}).observe(document, { childList: true, subtree: true });
"""


def test_no_example_is_answered_while_entries_come_back_and_a_large_file_is_asked_for_again(visit):
    blades = "S/N,Weight\n007,1\n012,2\n020,4\n031,8\n" + ("# " + "long " * 200 + "\n") * 1100
    page = ready(visit(script=VERDICTS))
    type_problem(page, "[1 0; 0 2]", "0 0", "1:2")
    page.get_by_role("link", name="Rotor").click()
    expect(verdict(page)).to_contain_text("Unbalance")
    upload(page, blades, "big.csv")
    fill(page, "Locked blades, as slot = serial", "1 = 007\n3 = 020")
    expect(verdict(page)).to_contain_text("Unbalance 6.708 at")
    for _ in range(2):
        settle(page)
        page.reload()
        expect(page.get_by_text("“big.csv” was too large for the browser to keep")).to_be_visible()
        assert page.evaluate("verdicts.size") == 0
    upload(page, blades, "big.csv")
    expect(verdict(page)).to_contain_text("Unbalance 6.708 at")

    page.get_by_role("link", name="Explore").click()
    expect(verdict(page)).to_contain_text("F = 6")
    page.evaluate("history.replaceState(null, '', '/')")  # as when the problem is too long for a link
    page.reload()
    expect(verdict(page)).to_contain_text("F = 6")
    assert all("F = 6" in shown for shown in page.evaluate("[...verdicts]"))


def test_a_reload_shows_the_same_plan_or_says_that_it_found_a_better_one(visit):
    def plan():
        expect(page.get_by_role("button", name="Go on")).to_be_visible()
        settle(page)
        rows = downloaded(page, "Slot table (CSV)").read_text("utf-8-sig").split()[2:]
        angles, moments = np.array([row.split(",")[1:4:2] for row in rows], dtype=float).T
        return rows, abs(moments @ np.exp(1j * np.radians(angles)))

    masses = np.random.default_rng(0).normal(400, 3, 16)  # too many to prove, and too few to reach zero
    page = visit("rotor")
    expect(verdict(page)).to_be_visible()
    fill(page, "Seconds at most", "1.5")
    upload(page, "serial,moment\n" + "".join(f"b{k},{mass}\n" for k, mass in enumerate(masses)))
    page.get_by_role("button", name="Go on").click()
    expect(verdict(page)).to_have_count(0)
    expect(verdict(page)).to_be_visible()
    fill(page, "Seconds at most", "0.1")
    rows, unbalance = plan()
    page.reload()
    rows_again, unbalance_again = plan()
    assert unbalance_again <= unbalance + 1e-9
    assert page.get_by_text("A new answer").count() == (rows_again != rows)


def test_back_from_another_site_keeps_the_upload(visit):
    page = visit("rotor")
    expect(verdict(page)).to_be_visible()
    upload(page, "S/N,Weight\n007,1\n012,3\n")
    expect(verdict(page)).to_contain_text("Unbalance 2 at")
    settle(page)
    page.goto("about:blank")
    page.go_back()
    expect(verdict(page)).to_contain_text("Unbalance 2 at")


def test_a_text_too_large_to_keep_is_not_replaced_by_the_problem_before_it(visit):
    page = ready(visit())
    fill(page, "B entry 1", "-900")
    source(page, "Type")
    fill(page, "N, row by row", ("0.123456789012345 " * 260 + "\n") * 260)
    expect(verdict(page)).to_have_count(0)
    for _ in range(2):
        settle(page)
        page.reload()
        expect(page.get_by_text("too large for the browser to keep").first).to_be_visible()


def test_a_reload_keeps_cropped_cells_and_work_that_was_set_aside(visit):
    page = ready(visit())
    fill(page, "B entry 4", "-900")
    fill(page, "n", "3")
    page.reload()
    fill(ready(page), "n", "4")
    expect(entry(page, "B entry 4")).to_have_value("-900")
    choose(page, "Example", "Zigzag")
    page.reload()
    ready(page).get_by_role("button", name="Bring back what I typed").click()
    expect(entry(page, "B entry 4")).to_have_value("-900")
