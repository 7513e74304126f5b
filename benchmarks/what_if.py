"""`sensitivity` against a loop that solves each placement afresh; and the time of a path."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.report import table
from permqp import Problem, parametric, sensitivity, solve
from permqp.models.families import FAMILIES, family

SIZES = (12, 16, 20, 30)
SAMPLED_CELLS = 40  # of the loop, whose time is scaled up to the whole table
SEED = 7


def loop_seconds(problem: Problem) -> float:
    cells = [(position, value) for position in range(problem.n) for value in np.unique(problem.gamma)]
    sample = np.random.default_rng(0).permutation(len(cells))[:SAMPLED_CELLS]
    began = time.perf_counter()
    for position, value in (cells[k] for k in sample):
        solve(replace(problem, fixed={position: value}))
    return (time.perf_counter() - began) * len(cells) / len(sample)


def rows() -> Iterator[list[object]]:
    for n in SIZES:
        for name in FAMILIES:
            problem = family(name, n, SEED)
            began = time.perf_counter()
            found = sensitivity(problem, time_limit=None)
            ours = time.perf_counter() - began
            assert found.proved.all()
            loop = loop_seconds(problem)
            reach = np.abs(problem.N).max() * np.ptp(problem.gamma)
            began = time.perf_counter()
            path = parametric(problem, B=np.eye(n)[0], t=(-reach, reach), time_limit=None)
            pieces = f"{len(path.x)} in {time.perf_counter() - began:.2f} s"
            yield [name, n, f"{ours:.2f} s", f"{loop:.1f} s", f"{loop / ours:.1f}", pieces]


def main() -> None:
    table("What if", "family | n | table | loop of solves | ratio | pieces of a path in B₁", rows())
