"""Entries that no address can hold must come back all the same."""

import re

import pytest
from playwright.sync_api import expect

from permqp import Problem
from permqp.dashboard.explore.link import Settings, encode_link
from tests.browser.driving import (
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

pytestmark = pytest.mark.long


def test_a_reload_on_another_page_keeps_the_text_as_typed_but_a_link_starts_afresh(visit, server):
    page = ready(visit())
    type_problem(page, "[1 0; 0 2]", "0 0", "1:2")
    page.get_by_role("link", name="Lesson", exact=True).click()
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


def test_back_from_another_site_keeps_the_upload(visit):
    page = visit("rotor")
    expect(verdict(page)).to_be_visible()
    upload(page, "S/N,Weight\n007,1\n012,3\n")
    expect(verdict(page)).to_contain_text("Unbalance 2 at")
    settle(page)
    page.goto("about:blank")
    page.go_back()
    expect(verdict(page)).to_contain_text("Unbalance 2 at")
