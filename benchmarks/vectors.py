"""Pulse problems, and QAPLIB if PERMQP_DATA names the folder of reference data."""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.report import table
from permqp import Problem, load, solve
from permqp.models import pulse_problem


def random_pulses(q: int, m: int, seed: int) -> Problem:
    """A damped oscillator of random frequency, with m inputs and normally distributed pulses."""
    random = np.random.default_rng(seed)
    A = [[0, 1], [-random.uniform(1, 9), -random.uniform(0.2, 0.6)]]
    pulses = random.normal(size=(q, m)) * 3
    return pulse_problem(A, np.eye(2)[:, -m:], pulses, x0=random.normal(size=2), step=0.7, width=0.3)


def pulse_rows() -> Iterator[list[object]]:
    for m, q in [(1, 25), (2, 14)]:
        results = [solve(random_pulses(q, m, seed), time_limit=10) for seed in range(10)]
        times = [result.elapsed for result in results]
        proved = sum(result.status == "optimal" for result in results)
        nodes = statistics.median(result.work for result in results)
        yield [m, q, f"{proved} of 10", f"{nodes:,.0f}", f"{statistics.median(times):.2f} s", f"{max(times):.2f} s"]


def qaplib_rows(folder: Path) -> Iterator[list[object]]:
    problems = {path: load(path) for path in [*folder.glob("*.txt"), *folder.glob("*.dat")]}
    for path, problem in sorted(problems.items(), key=lambda item: (item[1].n, item[0])):
        published = int((path if path.suffix == ".txt" else path.with_suffix(".sln")).read_text().split()[1])
        result = solve(problem, time_limit=60 if problem.n <= 10 else 5)
        found = next(p.elapsed for p in result.trace.progress if p.fun <= result.fun + result.tolerance)
        bound = f"proved in {result.elapsed:.2g} s" if result.status == "optimal" else f"{result.lower_bound:,.0f}"
        yield [
            path.stem,
            f"{published:,}",
            f"{100 * (result.fun - published) / (published or 1):.2g}%",
            f"{found:.2f} s",
            bound,
        ]


def main() -> None:
    table("Pulses", "m | q | proved in 10 s | median nodes | median time | slowest", pulse_rows())
    if folder := os.environ.get("PERMQP_DATA"):
        table(
            "QAPLIB",
            "file | published | ours above it | found after | proved bound",
            qaplib_rows(Path(folder, "data/qaplib")),
        )
