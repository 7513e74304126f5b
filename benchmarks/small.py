"""The server's work for one edit at n ≤ 4: the solve, the figures and their JSON."""

import itertools
import statistics
import time
from collections.abc import Iterator

from benchmarks.report import table
from permqp import solve
from permqp.dashboard.widgets.components.player import packed
from permqp.figures.film import film_of
from permqp.models.generate import PLACES, SPACINGS, generate


def rows() -> Iterator[list[object]]:
    for n in (2, 3, 4):
        times = []
        for seed, where, spacing in itertools.product(range(10), PLACES, SPACINGS):
            problem = generate(n, seed=seed, where=where, spacing=spacing, condition=[3, 30, 1000][seed % 3])
            started = time.perf_counter()
            packed(film_of(problem, solve(problem, steps=12)))
            times.append(time.perf_counter() - started)
        yield [n, f"{statistics.median(times) * 1e3:.0f} ms", f"{max(times) * 1e3:.0f} ms"]


def main() -> None:
    table("One edit", "n | median | slowest of 90", rows())
