import shutil

import pytest
from playwright.sync_api import expect

from permqp import Problem, solve
from permqp.figures import animation_html
from permqp.models import generate
from tests.browser.driving import downloaded, plays_past, ready, seek, tab, trace, verdict

pytestmark = pytest.mark.long


def test_comparing_methods_and_playing_the_export_offline(visit, browser, tmp_path):
    page = ready(visit())
    tab(page, "Compare")
    expect(page.get_by_text("The proved bound against the work done")).to_be_visible(timeout=120_000)
    expect(page.locator(".legendtext").get_by_text("tabu")).to_be_visible()
    tab(page, "Share")
    shutil.copy(downloaded(page, "Animation (HTML)"), path := tmp_path / "run.html")
    with browser.new_context(offline=True) as context:
        offline = context.new_page()
        offline.goto(path.as_uri())
        plays_past(offline, 0)
        expect(offline.locator(".pq-statement")).to_contain_text("N = [6 4 2 2; 4 9 5 −7;")
        offline.keyboard.press("Home")  # with no click first
        offline.keyboard.press("PageDown")
        expect(offline.locator(".pq-caption")).to_contain_text("Step 1:")
        seek(offline, -1)
        assert len(trace(offline, "checked")["x"]) == 8


def test_labels_stay_text_in_the_export(browser, tmp_path):
    made, labels = generate(2), ["</script><b>", "<!--<i>"]
    problem = Problem(made.N, made.B, made.gamma, labels=labels)
    (path := tmp_path / "run.html").write_text(animation_html(problem, solve(problem)), "utf-8")
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        seek(page, 1)
        expect(page.locator(".pq-sorting .xtick")).to_have_text(labels)


def test_a_table_offers_no_download_of_its_own(visit):
    """It would let formulas through."""
    page = visit("rotor")
    expect(verdict(page)).to_contain_text("Balanced well enough")
    expect(page.get_by_role("button", name="Search")).to_be_attached()
    expect(page.get_by_role("button", name="Download as CSV")).to_have_count(0)
