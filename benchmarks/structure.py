"""Problems that people bring, whose structure can make them easy: twins, a diagonal N, a choice between two values."""

import math
import statistics
from collections.abc import Iterator

from benchmarks.against_scip import solve_with_scip
from benchmarks.report import table
from permqp import Result, Status, solve
from permqp.models.families import family

SIZES = {"teams": (16, 20), "cargo": (12,), "diagonal": (100, 1000), "portfolio": (100, 200), "bisect": (60,)}
SECONDS = 20.0
# SCIP's model has n² variables.
_LARGEST_FOR_SCIP = 200


def _seconds(result: Result) -> float:
    return result.elapsed if result.status is Status.OPTIMAL else math.inf


def _scip_beside(name: str, n: int, ours: Result) -> str:
    """On the first seed."""
    if n > _LARGEST_FOR_SCIP:
        return "not tried"
    value, seconds, finished = solve_with_scip(family(name, n, 0), SECONDS)
    if not finished:
        return f"unproved in {SECONDS:g} s"
    agrees = math.isclose(value, ours.fun, rel_tol=1e-6, abs_tol=1e-6)
    return f"{seconds:.1f} s" if agrees else f"{seconds:.1f} s, with F = {value} against {ours.fun}"


def rows() -> Iterator[list[object]]:
    for name, sizes in SIZES.items():
        for n in sizes:
            results = [solve(family(name, n, seed), time_limit=SECONDS) for seed in range(10)]
            times = sorted(map(_seconds, results))
            ours = (statistics.median(times), times[8], _seconds(results[0]))
            yield [name, n, *(f"{seconds:.3f} s" for seconds in ours), _scip_beside(name, n, results[0])]


def main() -> None:
    table("Structure", "family | n | median | ninth seed | first seed | SCIP, first seed", rows())
