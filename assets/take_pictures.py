"""Take the README's picture from the real dashboard: `python -m assets.take_pictures`."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import launch, ready, serving


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.goto(server.url)
        ready(page).wait_for_timeout(1000)
        page.screenshot(path=Path(__file__).with_name("dashboard.png"))


if __name__ == "__main__":
    main()
