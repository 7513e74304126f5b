import re
import subprocess
import sys

from playwright.sync_api import expect

from tests.browser.auditing import faults, needs_axe
from tests.browser.driving import downloaded, fill, ready, source, tab, type_problem, verdict


def write_certificate(page):
    tab(page, "Certificate")
    page.get_by_role("button", name="Write a certificate").click()


def test_the_page_gives_a_certificate_and_the_checker_that_accepts_it(visit):
    page = ready(visit())
    type_problem(page, "2 1; 1 3", "1 -1", "5 7.5")
    write_certificate(page)
    shown = page.locator(".st-key-certified code")
    expect(shown).to_have_text(re.compile(r"F = 265\s*$"))  # 2·7.5² + 2·7.5·5 + 3·5² + 7.5 − 5
    files = [downloaded(page, "Checker"), downloaded(page, "Certificate (proof.json)")]
    assert (
        subprocess.check_output([sys.executable, "-I", "-S", *files], text=True).strip() == shown.inner_text().strip()
    )

    fill(page, "B", "1 -2")
    expect(page.get_by_role("button", name="Write a certificate")).to_be_visible()
    expect(shown).to_have_count(0)


def test_a_long_certificate_shows_progress_and_can_be_stopped(visit):
    page = ready(visit())
    fill(page, "Seconds at most", "300")
    source(page, "Generate")
    fill(page, "Size n", "150")
    page.locator(".st-key-stop button").click()
    expect(verdict(page)).to_contain_text("stopped")
    write_certificate(page)
    expect(page.locator(".st-key-doing")).to_contain_text("of the tree", timeout=90_000)
    page.locator(".st-key-stop button").click()
    expect(page.get_by_role("alert")).to_contain_text("No certificate was written: the writing was stopped")
    expect(page.get_by_role("button", name="Try again")).to_be_visible()


@needs_axe
def test_a_finished_certificate_is_accessible(visit):
    page = ready(visit())
    write_certificate(page)
    expect(page.locator(".st-key-certified")).to_contain_text("Certified")
    assert faults(page) == []
