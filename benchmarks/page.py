"""The dashboard in Chromium, beside a bare Streamlit page: the first chart, an edit, and frames a second."""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import table
from tests.browser.driving import choose, launch, ready, seek, serving

SCREEN = {"width": 1366, "height": 768}
LOADS = 7
BARE = [sys.executable, "-m", "streamlit", "run", "bare.py", "--server.address=127.0.0.1", "--server.headless=true"]
BARE += ["--browser.gatherUsageStats=false", "--server.fileWatcherType=none", "--server.port"]

# Notes the time of the first painted frame that holds an element.
NOTE_ARRIVAL = """const look = () => {
  if (!document.querySelector("%s")) return requestAnimationFrame(look);
  requestAnimationFrame(() => (window.arrived = performance.now()));
};
look();"""
# Resolves with the milliseconds from leaving an edited cell until all panels of the new problem are painted.
EDIT = """(cell, text) => new Promise((done) => {
  const shown = document.querySelector(".pq-player").dataset;
  const before = shown.film, began = performance.now();
  cell.value = text;
  cell.dispatchEvent(new Event("change", { bubbles: true }));
  const look = () => requestAnimationFrame(shown.film === before ? look : () => done(performance.now() - began));
  look();
})"""
# Plays to the end, and resolves with the frames a second during the time that something moved.
PLAY = """(player) => new Promise((done) => {
  const play = player.querySelector(".pq-play");
  let frames = 0, time = 0, before, moved;
  const count = (now) => {
    const moving = player.hasAttribute("data-moving");
    if (before && (moved || moving)) [frames, time] = [frames + 1, time + now - before];
    [before, moved] = [now, moving];
    if (time && !moving && play.title === "Play") done((1000 * frames) / time);
    else requestAnimationFrame(count);
  };
  play.click();
  requestAnimationFrame(count);
})"""
# Turns the solid a little at each of 180 frames, and resolves with the frames a second.
TURN = """(plot) => new Promise((done) => {
  const { x, y } = plot.getBoundingClientRect(), began = performance.now();
  const send = (kind, k) =>
    plot.dispatchEvent(new PointerEvent(kind, { bubbles: true, clientX: x + 9 + 3 * k, clientY: y + 90 + k }));
  const turn = (k) => {
    send(k < 180 ? "pointermove" : "pointerup", k);
    if (k < 180) requestAnimationFrame(() => turn(k + 1));
    else done(180000 / (performance.now() - began));
  };
  send("pointerdown", 0);
  turn(0);
})"""

# Sweeps the slider over its whole range in 180 frames, and resolves with the frames a second.
SLIDE = """(slider) => new Promise((done) => {
  const began = performance.now();
  const slide = (k) => {
    slider.value = Number(slider.min) + (k / 180) * (slider.max - slider.min);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    if (k < 180) requestAnimationFrame(() => slide(k + 1));
    else done(180000 / (performance.now() - began));
  };
  slide(0);
})"""


def two_loads(browser: Browser, url: str, selector: str) -> list[float]:
    """Seconds until the element shows: with an empty cache, and on coming back."""
    with browser.new_context(viewport=SCREEN) as context:
        context.add_init_script(NOTE_ARRIVAL % selector)
        seconds = []
        for _ in range(2):
            with context.new_page() as page:
                page.goto(url)
                seconds.append(page.wait_for_function("window.arrived", polling=200).json_value() / 1000)
            time.sleep(0.5)
    return seconds


def load_rows(browser: Browser, url: str, folder: Path) -> Iterator[list[object]]:
    folder.mkdir()
    (folder / "bare.py").write_text('import streamlit as st\n\nst.write("Hello")\n')
    with serving(folder, BARE) as bare:
        pages = [(url, ".pq-picture .point"), (bare.url, "[data-testid=stMarkdown] p")]
        times = [[two_loads(browser, *page) for page in pages] for _ in range(LOADS)]
    for k, visit in enumerate(("first", "later")):
        ours, theirs = (statistics.median(pair[side][k] for pair in times) for side in (0, 1))
        yield [visit, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}"]


def motion_row(page: Page, n: int) -> list[object]:
    player = ready(page).locator(".pq-player")
    seek(page, 0)
    playing = player.evaluate(PLAY)
    seek(page, 3)
    turning = f"{page.locator('.pq-picture').evaluate(TURN):.0f}" if n == 4 else ""
    edits = {}
    cell = page.get_by_label("B entry 1").element_handle()
    for frame in (3, -1):
        seek(page, frame)
        times = []
        for value in range(9):
            times.append(cell.evaluate(EDIT, str(-40 - value)))
            page.wait_for_timeout(600)
        edits[frame] = f"{statistics.median(times):.0f} ms"
    return [n, ", ".join(edits.values()), f"{playing:.0f}", turning]


def motion_rows(browser: Browser, url: str) -> Iterator[list[object]]:
    page = browser.new_page(viewport=SCREEN)
    page.goto(url)
    yield motion_row(page, 4)
    choose(page, "Example", "Zigzag")
    yield motion_row(page, 3)


def slider_rows(browser: Browser, url: str) -> Iterator[list[object]]:
    page = browser.new_page(viewport=SCREEN)
    page.goto(f"{url}/?tab=slider")
    for name in ("A short proof", "Zigzag", "Job sequencing"):
        choose(ready(page), "Example", name)
        page.wait_for_timeout(3000)  # for the path
        yield [name, f"{page.locator('.pq-slider input').evaluate(SLIDE):.0f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        table(
            "Opening", "visit | first chart | bare page | ratio", load_rows(browser, server.url, Path(folder, "bare"))
        )
        heading = "n | edit to redraw: stage 1, stage 2 | frames a second, playing | turning"
        table("Editing and playing", heading, motion_rows(browser, server.url))
        table("Sliding an entry", "example | frames a second", slider_rows(browser, server.url))
