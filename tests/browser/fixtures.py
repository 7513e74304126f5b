"""A real dashboard on loopback, and a real Chromium to drive it."""

import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import QUIET, find_chromium, serving

# The same engine without the browser's own windows, which cost a third of each visit.
SHELL = "chromium-headless-shell"
FLAGS = [
    "--disable-gpu",
    "--process-per-site",  # so that a new tab finds the dashboard's scripts compiled
    # A test's page is gone before the optimising compilers or the collector have paid their way.
    "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64 --initial-old-space-size=512",
]
LAPTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="session")
def playwright():
    if not find_chromium(SHELL):
        reason = "no Chromium or Chrome on PATH, and PERMQP_CHROMIUM does not name one"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="session")
def browser(playwright):
    chromium = playwright.chromium.launch(executable_path=find_chromium(SHELL), args=QUIET + FLAGS)
    yield chromium
    chromium.close()


@pytest.fixture(scope="session")
def server(playwright, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="session")
def first_tab(browser, server):
    """It stays open, and keeps alive the process and the cache that all visits share."""
    with browser.new_context() as context:
        context.set_default_timeout(90_000)
        page = context.new_page()
        page.goto(f"{server.url}/_stcore/health")
        yield page


@pytest.fixture
def visit(first_tab, server):
    """Open a page in a new tab. The test fails on a script error, a traceback or a request that leaves the server."""
    pages, faults = [], []

    def open_page(path="", *, moving=False, script="", viewport=LAPTOP, color_scheme="light"):
        first_tab.evaluate("localStorage.clear()")  # where Streamlit keeps the theme and the sidebar's state
        page = first_tab.context.new_page()
        pages.append(page)
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=color_scheme, reduced_motion="no-preference" if moving else "reduce")
        page.add_init_script(script)
        page.on("pageerror", lambda error: faults.append(str(error)))
        own = (server.url, "blob:", "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(f"{server.url}/{path}")
        return page

    logged = len(server.log.read_text())
    yield open_page
    for page in pages:
        page.close()
    assert not faults
    assert "Traceback" not in server.log.read_text()[logged:]
