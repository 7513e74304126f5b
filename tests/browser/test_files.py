import pytest
from playwright.sync_api import expect

from permqp import Problem, load
from permqp.formats.writing import problem_json
from permqp.models import generate
from tests.browser.driving import choose, downloaded, fill, ready, seek, source, tab, unfold, upload, verdict

pytestmark = pytest.mark.long

LABELS = ["<img src=/x onerror=alert(1)>", "![a](/b)", "=1+1", "$x$ :red[y] %{x}", "<b>bold</b>"]
SHORTENED = ["<img s…ert(1)>", "![a](/b)", "=1+1", "$x$ :r…y] %{x}", "<b>bold</b>"]


def test_a_wrong_file_then_a_right_one_with_awkward_labels(visit):
    page = ready(visit())
    source(page, "Upload")
    upload(page, "N1,gamma\n![a](/b) :red[www.example.org],1\n")
    expect(page.get_by_test_id("stAlert")).to_contain_text("![a](/b)")
    expect(page.get_by_test_id("stAlert").locator("img, a")).to_have_count(0)
    made = generate(5)
    problem = Problem(made.N, made.B, made.gamma, labels=LABELS)
    upload(page, problem_json(problem))
    expect(page.get_by_label("N row 5 column 5")).to_have_value(f"{problem.N[4, 4]:.0f}")
    seek(page, 1)
    expect(page.locator(".pq-sorting .xtick")).to_have_text(SHORTENED)
    tab(page, "Share")
    assert load(downloaded(page, "Problem (CSV)")) == load(downloaded(page, "Problem (JSON)")) == problem


def test_a_link_and_a_reload_restore_the_problem_and_the_settings(visit):
    page = ready(visit())
    entries = page.evaluate("history.length")
    fill(page, "B entry 2", "0.1")
    unfold(page, "Method and limits")
    choose(page, "Frank–Wolfe", "Away steps")
    assert page.evaluate("history.length") == entries, "edits would trap the Back button"
    tab(page, "Share")
    link, answer = page.locator(".st-key-share_link code").inner_text(), verdict(page).inner_text()
    page.reload()
    for restored in (page, visit(link.rpartition("/")[2])):
        unfold(restored, "Method and limits")
        expect(restored.get_by_label("B entry 2")).to_have_value("0.1")
        expect(restored.get_by_role("combobox", name="Frank–Wolfe")).to_have_value("Away steps")
        assert verdict(restored).inner_text() == answer
    broken = visit(link.rpartition("/")[2][:-9])
    expect(broken.get_by_text("The link is damaged")).to_be_visible()
    expect(verdict(broken)).to_have_count(0)
