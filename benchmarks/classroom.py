"""Twenty visitors on one server on loopback, five of them with hard problems. It ends by itself."""

import statistics
import tempfile
import time
from collections.abc import Iterator

import psutil
from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.report import table
from permqp import Problem, solve
from permqp.dashboard.explore.link import Settings, encode_link
from permqp.models import generate
from permqp.models.families import family
from permqp.problem.notation import number
from tests.browser.driving import Server, entry, launch, serving, verdict

SMALL = 15
HARD = 5


def arrive(browser: Browser, server: Server, problem: Problem) -> Page:
    page = browser.new_context(reduced_motion="reduce").new_page()
    page.goto(f"{server.url}/?p={encode_link(problem, Settings(time_limit=600))}")
    page.wait_for_selector(".pq-player[data-frame]", timeout=120_000)
    return page


def edit(page: Page, problem: Problem, c: int) -> float:
    """Seconds until the page shows the answer to this visitor's own problem; it fails if that never comes."""
    own = solve(Problem(problem.N, problem.B, problem.gamma, c))
    box = entry(page, "c")
    box.fill(str(c))
    started = time.perf_counter()
    box.press("Enter")
    shows = "(text) => document.querySelector('.st-key-verdict')?.textContent.includes(text)"
    page.wait_for_function(shows, arg=f"F = {number(own.fun)}")
    return time.perf_counter() - started


def rows() -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        process = psutil.Process(server.pid)

        def state(moment: str, times: list[float], waiting: object = "") -> list[object]:
            delays = f"{statistics.median(times):.2f} s, {max(times):.2f} s" if times else ""
            load = f"{process.cpu_percent(2):.0f}%"
            return [moment, delays, waiting, load, process.num_threads(), f"{process.memory_info().rss / 1e6:.0f} MB"]

        problems = [generate(4, seed=seed) for seed in range(SMALL)]
        pages = [arrive(browser, server, problems[0])]
        yield state("one visitor", [edit(pages[0], problems[0], c) for c in range(1, 8)])
        hard = [arrive(browser, server, family("two-sum", 70, seed)) for seed in range(HARD)]
        pages += [arrive(browser, server, problem) for problem in problems[1:]]
        times = [edit(page, problem, 1000 + k) for k, (page, problem) in enumerate(zip(pages, problems, strict=True))]
        for page in hard:
            expect(verdict(page)).to_have_count(0)
        waiting = sum(page.get_by_text("Waiting for a turn").count() for page in hard)
        yield state(f"{SMALL} small, {HARD} hard", times, f"{waiting} of {HARD}")
        browser.close()
        time.sleep(15)
        yield state("15 s after all have left", [])
        assert "Traceback" not in server.log.read_text()


def main() -> None:
    table("A class", "moment | edit to answer: median, slowest | queued | server's load | threads | memory", rows())
