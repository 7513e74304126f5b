import pytest
from playwright.sync_api import expect

from tests.browser.driving import entry, fill, ready, settle, source, verdict

pytestmark = pytest.mark.long


def test_changing_n_while_it_plays(visit):
    page = ready(visit(moving=True))
    for n, words in [(3, "6 orderings"), (5, "120 orderings"), (2, "X = (2, 1)"), (1, "only one ordering")]:
        fill(page, "n", str(n))
        expect(verdict(page)).to_contain_text(words)


def test_quick_edits_all_arrive(visit):
    page = ready(visit())
    page.get_by_label("B entry 1").select_text()
    for text in ("-900", "0", "0", "900"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    settle(page)
    expect(verdict(page)).to_contain_text("X = (4, ")
    page.wait_for_timeout(1500)
    page.reload()
    for row, text in enumerate(("-900", "0", "0", "900"), 1):
        expect(page.get_by_label(f"B entry {row}")).to_have_value(text)


def test_typing_in_one_box_survives_the_rerun_that_another_began(visit):
    page = ready(visit())
    source(page, "Type")
    entry(page, "B").fill("1 2 3 4")
    gamma = entry(page, "γ, the numbers to put in order")
    gamma.fill("5 6")
    settle(page)
    page.wait_for_timeout(1000)
    gamma.press_sequentially(" 7 8")
    expect(gamma).to_have_value("5 6 7 8")
