from playwright.sync_api import expect

from tests.browser.driving import choose, entry, fill, ready, settle, source, tab, type_problem, verdict

TABS = ["Levels", "Answer", "Check my answer", "Diagnosis", "Compare methods", "Save and share", "Steps"]


def open_every_tab(page):
    for name in TABS:
        tab(page, name)
        expect(page.locator(".st-key-stop")).to_have_count(0, timeout=120_000)
        expect(page.get_by_test_id("stException")).to_have_count(0)


def test_changing_n_while_it_plays_and_making_all_values_equal(visit):
    page = ready(visit(moving=True))
    for n, words in [(3, "6 orderings"), (5, "120 orderings"), (2, "X = (2, 1)"), (1, "only one ordering")]:
        fill(page, "n", str(n))
        expect(verdict(page)).to_contain_text(words)
    open_every_tab(page)
    type_problem(page, "1 0 0\n0 2 0\n0 0 3", "1 1 1", "2 2 2")
    expect(verdict(page)).to_contain_text("X = (2, 2, 2), F = 30")
    open_every_tab(page)


def test_the_largest_size_and_back(visit):
    page = ready(visit())
    fill(page, "Seconds at most", "3")
    source(page, "Generate")
    fill(page, "Size n", "2000")
    expect(verdict(page)).to_contain_text("Best found, not proved", timeout=120_000)
    tab(page, "Save and share")
    expect(page.get_by_text("too large for a link")).to_be_visible()
    fill(page, "Size n", "3")
    expect(verdict(page)).to_contain_text("6 orderings")


def test_entries_and_settings_survive_a_visit_to_another_page(visit):
    page = ready(visit())
    choose(page, "Method", "Enumeration")
    fill(page, "B entry 3", "not yet")
    page.get_by_role("link", name="Lesson").click()
    expect(page.get_by_role("heading", name="Too many orders")).to_be_visible()
    page.get_by_role("link", name="Explore").click()
    expect(page.get_by_label("B entry 3")).to_have_value("not yet")
    expect(verdict(page)).to_have_count(0)
    fill(page, "B entry 3", "-58")
    expect(verdict(page)).to_contain_text("All 24 orderings")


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
