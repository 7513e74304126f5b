"""The dashboard in Chromium: launch to first chart, edit to redraw, and frames a second."""

import statistics
import tempfile
import time
from collections.abc import Iterator

from playwright.sync_api import Page, sync_playwright

from benchmarks.report import table
from tests.browser.driving import choose, launch, ready, seek, serving

# Resolves with the milliseconds from leaving an edited cell until the picture shows the new problem.
EDIT = """(cell, text) => new Promise((done) => {
  const plot = document.querySelector(".pq-picture");
  const shown = () => plot.data.find((trace) => trace.customdata).hovertext[0];
  const before = shown(), began = performance.now();
  cell.value = text;
  cell.dispatchEvent(new Event("change", { bubbles: true }));
  const look = () => requestAnimationFrame(shown() === before ? look : () => done(performance.now() - began));
  look();
})"""
# Resolves with the frames a second while the picture moves through one step.
MOVE = """(button) => new Promise((done) => {
  let frames = 0, began;
  const count = (now) => {
    began ??= now;
    if (now - began >= 400) return done((1000 * frames) / (now - began));
    frames += 1;
    requestAnimationFrame(count);
  };
  button.click();
  requestAnimationFrame(count);
})"""


def edit_and_frames(page: Page) -> list[str]:
    seek(page, 0)
    rates = []
    for _ in range(9):
        rates.append(page.get_by_role("button", name="Step forward").evaluate(MOVE))
        page.wait_for_timeout(300)
    edits = []
    for value in range(9):
        edits.append(page.get_by_label("B entry 1").evaluate(EDIT, str(value)))
        page.wait_for_timeout(300)
    return [f"{statistics.median(edits):.0f} ms", f"{statistics.median(rates):.0f}"]


def rows() -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        started = time.perf_counter()
        with serving(folder) as server:
            page.goto(server.url)
            page.wait_for_selector(".pq-player[data-frame]")
            first_chart = f"{time.perf_counter() - started:.1f} s"
            yield [4, first_chart, *edit_and_frames(ready(page))]
            choose(page, "Example", "Zigzag")
            yield [3, "", *edit_and_frames(ready(page))]


def main() -> None:
    table("The page", "n | launch to first chart | edit to redraw | frames a second", rows())
