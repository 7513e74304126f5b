import pytest
from playwright.sync_api import expect

from tests.browser.auditing import faults, needs_axe
from tests.browser.driving import fill, ready, source, tab, unfold, verdict

pytestmark = pytest.mark.long


def write_certificate(page):
    tab(page, "Share", "Certificate")
    page.get_by_role("button", name="Write a certificate").click()


def test_a_long_certificate_shows_progress_and_can_be_stopped(visit):
    page = ready(visit())
    unfold(page, "Method and limits")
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
