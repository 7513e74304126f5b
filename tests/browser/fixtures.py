"""A real dashboard on loopback, and a real Chromium to drive it."""

import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driving import find_chromium, launch, serving


@pytest.fixture(scope="session")
def playwright():
    if not find_chromium():
        reason = "no Chromium or Chrome on PATH, and PERMQP_CHROMIUM does not name one"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="session")
def browser(playwright):
    chromium = launch(playwright)
    yield chromium
    chromium.close()


@pytest.fixture(scope="session")
def server(playwright, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Open a page. The test fails on a script error, a traceback or a request that leaves the server."""
    contexts, faults = [], []

    def open_page(path="", *, moving=False, script="", **options):
        motion = "no-preference" if moving else "reduce"
        context = browser.new_context(reduced_motion=motion, **{"viewport": {"width": 1366, "height": 768}} | options)
        contexts.append(context)
        context.set_default_timeout(90_000)
        context.add_init_script(script)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        own = (server.url, "blob:", "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(f"{server.url}/{path}")
        return page

    logged = len(server.log.read_text())
    yield open_page
    for context in contexts:
        context.close()
    assert not faults
    assert "Traceback" not in server.log.read_text()[logged:]
