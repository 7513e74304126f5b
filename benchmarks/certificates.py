"""The time to write a certificate and to check it, and its size."""

import gzip
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.report import table
from permqp import NotCertified, Problem, certify, solve
from permqp.certificate import check
from permqp.formats.seriation.similarity import read_similarities
from permqp.models.families import dartboard, family, two_sum

SECONDS = 30.0
# An easy size of each, and the largest that is certified within the limits.
SIZES = {
    "face": (30, 40),
    "indefinite": (30, 45),
    "sequencing": (30, 60),
    "inside": (28, 32),
    "scaled": (22, 26),
    "two-sum": (22, 30),
}


@dataclass(frozen=True)
class Measured:
    """All is infinite for a certificate that was not finished."""

    solving: float = math.inf
    writing: float = math.inf
    checking: float = math.inf
    kilobytes: float = math.inf
    packed_kilobytes: float = math.inf


def measured(problem: Problem) -> Measured:
    """The checker runs as a program of its own, and its start is counted."""
    result = solve(problem)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        began = time.perf_counter()
        try:
            certify(problem, result, path, time_limit=SECONDS)
        except NotCertified:
            return Measured()
        written = time.perf_counter()
        subprocess.run([sys.executable, "-I", "-S", check.__file__, path], check=True, capture_output=True)
        checked = time.perf_counter()
        content = path.read_bytes()
    sizes = (len(content) / 1000, len(gzip.compress(content)) / 1000)
    return Measured(result.elapsed, written - began, checked - written, *sizes)


def _row(name: str, n: int, runs: list[Measured]) -> list[object]:
    """Each figure is the ninth of ten, or the largest if fewer were certified."""
    finished = [run for run in runs if run.checking < SECONDS]
    if not finished:
        return [name, n, f"0 of {len(runs)}", "", "", "", "", ""]

    def ninth(field: str) -> float:
        return float(sorted(getattr(run, field) for run in finished)[:9][-1])

    ratios = [run.writing / run.solving for run in finished]
    times = [f"{ninth(field):.2g} s" for field in ("writing", "checking")]
    sizes = [f"{ninth(field):,.0f} kB" for field in ("kilobytes", "packed_kilobytes")]
    return [name, n, f"{len(finished)} of {len(runs)}", *times, *sizes, f"{statistics.median(ratios):.0f}×"]


def rows() -> Iterator[list[object]]:
    for name, sizes in SIZES.items():
        for n in sizes:
            yield _row(name, n, [measured(family(name, n, seed)) for seed in range(10)])
    yield _row("the dartboard", 20, [measured(replace(dartboard(20), maximize=True))])
    if folder := os.environ.get("PERMQP_DATA"):
        similarity = read_similarities(Path(folder, "data/seriation/psych24.csv").read_bytes()).S
        yield _row("Psych24", 24, [measured(two_sum(similarity))])


def main() -> None:
    measured(family("inside", 10, 0))  # which loads the kernel
    table(
        "Certificates", "problem | n | certified | writing | checking | size | in gzip | writing over solving", rows()
    )
