import pytest
from playwright.sync_api import expect

from tests.browser.driving import entry, fill, ready, settle, verdict


def paste(page, label, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    cell = entry(page, label)
    cell.click()
    cell.select_text()
    page.keyboard.press("ControlOrMeta+V")
    cell.blur()
    settle(page)


def test_a_matrix_typed_row_by_row_stays_as_typed(visit):
    page = ready(visit())
    fill(page, "n", "3")
    entry(page, "N row 1 column 1").select_text()
    entry(page, "N row 1 column 1").focus()
    for cell in ["2", "9", "0", "1", "1", "0", "3", "1", "-2", "2", "0", "0", "5", "3", "3"]:
        page.keyboard.type(cell)
        page.keyboard.press("Tab")
    expect(verdict(page)).to_contain_text("F = 77")
    expect(entry(page, "N row 1 column 2")).to_have_value("9")


@pytest.mark.long
def test_the_grid_mirrors_on_request_marks_a_bad_cell_and_keeps_cells_across_sizes(visit):
    page = ready(visit())
    page.get_by_text("Mirror my edits").click()
    settle(page)
    fill(page, "N row 1 column 4", "x")
    expect(page.get_by_label("N row 4 column 1")).to_have_value("x")
    expect(page.get_by_label("N row 1 column 4")).to_have_attribute("aria-invalid", "true")
    fill(page, "N row 1 column 4", "7/2")
    fill(page, "n", "2")
    expect(verdict(page)).to_contain_text("X = (2, 1), F = −89")
    fill(page, "n", "4")
    expect(page.get_by_label("N row 4 column 1")).to_have_value("7/2")


def test_pasting_never_misreads_clips_or_drops_half(visit):
    page = ready(visit())
    sidebar = page.get_by_test_id("stSidebar")
    paste(page, "gamma entry 1", "1,5")
    expect(verdict(page)).to_contain_text("1.5")
    paste(page, "N row 3 column 3", "1\t2\t3\n4\t5\t6\n7\t8\t9")
    expect(sidebar).to_contain_text("does not fit there, so nothing was changed")
    expect(page.get_by_label("N row 3 column 3")).to_have_value("5")
    paste(page, "N row 1 column 1", "\n".join("\t".join(f"{i},{j}5" for j in range(5)) for i in range(5)))
    expect(sidebar).to_contain_text("The grid grew to n = 5")
    expect(sidebar).to_contain_text("both halves are kept")
    expect(page.get_by_label("N row 5 column 2")).to_have_value("4,15")
    expect(page.get_by_label("N row 2 column 5")).to_have_value("1,45")
    expect(page.get_by_text("it was symmetrised").filter(visible=True)).to_be_visible()
