"""The working in fractions at its limits, with all four views, against solving the same problem in floats."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.report import table
from permqp import Problem, explain, solve
from permqp.models import assignment

SEEDS = range(5)


def dense(seed: int, gamma: list[float], *, convex: bool) -> Problem:
    """Every number has all 17 digits, and the centre is near the middle, where the proof is longest."""
    random = np.random.default_rng(seed)
    A = random.normal(size=(len(gamma), len(gamma)))
    N = A.T @ A + np.eye(len(A)) if convex else A + A.T
    centre = np.mean(gamma) * (1 + 0.1 * random.normal(size=len(A)))
    return Problem(N, -2 * N @ centre, gamma)


KINDS: dict[str, Callable[[int], Problem]] = {
    "n = 6, convex": lambda seed: dense(seed, [1, 2, 3, 4, 5, 6], convex=True),
    "n = 6, indefinite": lambda seed: dense(seed, [1, 2, 3, 4, 5, 6], convex=False),
    "an assignment of 6": lambda seed: assignment(*np.random.default_rng(seed).integers(0, 20, (2, 6, 6))),
    "6 free of 100": lambda seed: replace(
        dense(seed, list(range(100)), convex=True), fixed={k: k for k in range(100) if not 47 <= k < 53}
    ),
    "2 chosen from 38, convex": lambda seed: dense(seed, [1, 1] + [0] * 36, convex=True),
    "2 chosen from 38, indefinite": lambda seed: dense(seed, [1, 1] + [0] * 36, convex=False),
}


def rows() -> Iterator[list[object]]:
    for name, make in KINDS.items():
        exact = []
        floats = []
        for problem in map(make, SEEDS):
            started = time.perf_counter()
            working = explain(problem)
            for view in (working.__str__, working.html, working.latex, working.json):
                view()
            exact.append(time.perf_counter() - started)
            floats.append(solve(problem, method="ranking").elapsed)
        yield [name, f"{max(exact):.2f} s", f"{sum(exact) / sum(floats):.1f}×"]


def main() -> None:
    table("The working", f"problem | slowest of {len(SEEDS)} | against ranking in floats", rows())
