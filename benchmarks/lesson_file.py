"""The lesson in one file: the time to write it, its size, and the time to open it with no network."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.page import LOADS, NOTE_ARRIVAL, SCREEN
from benchmarks.report import table
from permqp.teaching.lesson.one_file import lesson_html
from tests.browser.driving import launch


def seconds_to_open(browser: Browser, address: str) -> float:
    """From navigation to the first painted frame that has the chart."""
    with browser.new_context(viewport=SCREEN, offline=True) as context:
        context.add_init_script(NOTE_ARRIVAL % ".pq-plot .point")
        page = context.new_page()
        page.goto(address)
        return float(page.wait_for_function("window.arrived", polling=200).json_value()) / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "lesson.html")
        started = time.perf_counter()
        path.write_text(lesson_html(), encoding="utf-8")
        row = [f"{time.perf_counter() - started:.0f} s", f"{path.stat().st_size / 1e6:.1f} MB"]
        browser = launch(playwright)
        for step in ("too-many", "bowl", "your-turn"):
            times = [seconds_to_open(browser, f"{path.as_uri()}#{step}") for _ in range(LOADS)]
            row.append(f"{statistics.median(times):.2f} s")
        table("The lesson in one file", "writing | size | opening | at The bowl | at Your turn", [row])
