"""Problems at the edges of what is accepted, each in a new process: do the limits hold, and what memory is taken?"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from benchmarks.report import peak_megabytes, table
from permqp import InputError, Problem, solve
from permqp.models import assignment, least_squares
from permqp.models.families import family
from permqp.solver.searching import load_all_kernels

SECONDS = 3.0
_MEMORY_CAP = 4 * 2**30


@dataclass(frozen=True)
class Corner:
    """``make`` is called with the ``arguments``, and its problem is solved with the ``options``."""

    make: Callable[..., Problem]
    arguments: Callable[[], tuple[Any, ...]]
    options: dict[str, Any] = field(default_factory=dict)


def _normal(*shape: int) -> Any:
    return np.random.default_rng(shape).normal(size=shape)


def _dense(n: int) -> tuple[Any, ...]:
    return _normal(n, n), _normal(n), np.arange(n)


def _fit(rows: int, n: int) -> tuple[Any, ...]:
    return _normal(rows, n), _normal(rows), _normal(n)


def _exact_fit(rows: int, n: int) -> tuple[Any, ...]:
    A = np.repeat(_normal(rows, n // 4), 4, axis=1)
    return A, A @ _normal(n)[::-1], _normal(n)


def _forbidding(barred: Callable[[int, int], Any]) -> Callable[..., Problem]:
    def make(N: Any, B: Any, gamma: Any) -> Problem:
        return Problem(N, B, gamma, forbidden={i: barred(i, len(N)) for i in range(len(N))})

    return make


def _all_but_a_band(i: int, n: int) -> Any:
    return np.flatnonzero(np.abs(np.arange(n) - (n - 1 - i)) > 2)


def _half_fixed(N: Any, B: Any, gamma: Any) -> Problem:
    return Problem(N, B, gamma, fixed={i: i + 1 for i in range(0, len(N), 2)})


def _vectors(q: int, m: int) -> tuple[Any, ...]:
    return _normal(q * m, q * m), _normal(q * m), _normal(q, m)


_BEST = {"best": 1000}
CORNERS = {
    "n = 2000": Corner(Problem, lambda: _dense(2000)),
    "n = 2000, best 1000": Corner(Problem, lambda: (*_dense(2000)[:2], _normal(2000)), _BEST),
    "n = 2000, ranking": Corner(Problem, lambda: _dense(2000), {"method": "ranking"}),
    "n = 2000, enumerate, best 1000": Corner(Problem, lambda: _dense(2000), _BEST | {"method": "enumerate"}),
    "n = 2000, a triangle forbidden": Corner(_forbidding(lambda i, n: range(n - i - 1)), lambda: _dense(2000)),
    "n = 2000, all but a band forbidden": Corner(_forbidding(_all_but_a_band), lambda: _dense(2000)),
    "n = 2000, half fixed": Corner(_half_fixed, lambda: _dense(2000)),
    "diagonal 2000": Corner(family, lambda: ("diagonal", 2000, 0)),
    "teams 2000, best 1000": Corner(family, lambda: ("teams", 2000, 0), _BEST),
    "portfolio 500": Corner(family, lambda: ("portfolio", 500, 0)),
    "200 vectors of 10": Corner(Problem, lambda: _vectors(200, 10)),
    "200 vectors of 2, ranking": Corner(Problem, lambda: _vectors(200, 2), {"method": "ranking"}),
    "assignment 44, best 1000": Corner(assignment, lambda: (_normal(44, 44), _normal(45, 44)[1:]), _BEST),
    "fit 100,000 × 20, best 1000": Corner(least_squares, lambda: _fit(100_000, 20), _BEST),
    "exact fit 100,000 × 20, best 1000": Corner(least_squares, lambda: _exact_fit(100_000, 20), _BEST),
    "fit 100,000 × 200": Corner(least_squares, lambda: _fit(100_000, 200)),
    "fit 100,000 × 400": Corner(least_squares, lambda: _fit(100_000, 400)),
    "sparse fit 100,000²": Corner(least_squares, lambda: (sparse.eye(100_000), np.ones(100_000), np.arange(20))),
}


def measure(name: str) -> list[str]:
    """Runs in the new process, with SciPy and the kernels loaded first."""
    load_all_kernels()
    solve(family("face", 12, 0))
    corner = CORNERS[name]
    megabytes_before = peak_megabytes()
    address_space = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (max(_MEMORY_CAP, address_space),) * 2)
    arguments = corner.arguments()
    began = time.perf_counter()
    try:
        problem = corner.make(*arguments)
    except InputError:
        return [f"refused in {time.perf_counter() - began:.2f} s", "", "", "", ""]
    moments = [time.perf_counter()]
    solve(problem, time_limit=SECONDS, callback=lambda _: moments.append(time.perf_counter()), **corner.options)
    late = max(time.perf_counter() - moments[0] - SECONDS, 0)
    data = problem.fit.A if problem.fit else problem.N
    return [
        f"{moments[0] - began:.1f} s",
        f"{late:.2f} s",
        f"{np.diff(moments).max():.2f} s",
        f"{data.nbytes / 2**20:.0f} MB",
        f"{peak_megabytes() - megabytes_before:.0f} MB",
    ]


def rows() -> Iterator[list[str]]:
    for name in CORNERS:
        command = [sys.executable, "-m", "benchmarks.corners", name]
        yield [name, *json.loads(subprocess.check_output(command))]


def main() -> None:
    table("Corners", "problem | building | past the limit | longest silence | data | memory, with the data", rows())


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1])))
