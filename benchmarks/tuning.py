"""What halving and doubling each parameter of the search does to its time, on a fixed set of proofs.

Kernels take their parameters when they are compiled, so each trial is a process with a cache of its own.
Name parameters on the command line to try only those: ``python -m benchmarks.tuning HOPE TRUST``.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from types import ModuleType

import numpy as np

from benchmarks.report import table
from permqp import Problem, solve, solver
from permqp.models.families import family
from permqp.solver import parameters as shared
from permqp.solver.branch import parameters as branch
from permqp.solver.tabu import parameters as tabu

SIZES = {"face": 50, "inside": 32, "indefinite": 55, "sequencing": 55, "two-sum": 32, "scaled": 26}
SEEDS = 3
MODULES = {"shared": shared, "branch": branch, "tabu": tabu}
# Those that act on proofs of this size. The others bound memory, or serve larger problems or other methods.
TRIED = {
    "shared": "HEAD_START WALKING_SHARE",
    "branch": (
        "TASK_EFFORT FIRST_TASK_EFFORT SUBTREES_PER_TASK MOST_STEPS FEWEST_STEPS SHARP_ENOUGH FIRST_STIFFNESS "
        "FEW_COPIES ROOT_DELAY UNEVEN ON_COURSE ROOT_SHARE ROOT_PATIENCE ROOT_SETTLED SMOOTHING_HANDED_DOWN "
        "LEAST_GAIN TRIAL_STEPS NEARLY_DONE "
        "FEW_POSITIONS TUNING_STEPS HOPE BARRIER SOFTNESS TRUST AGAINST_POSITIONS STIFFNESS_POWER"
    ),
    "tabu": "NEIGHBOURS_SHARE",
}


def cases() -> Iterator[tuple[Problem, int]]:
    """Problems, each with how many orderings to prove."""
    for seed in range(SEEDS):
        for name, n in SIZES.items():
            yield family(name, n, seed), 1
        yield replace(family("inside", 28, seed), gamma=1 + np.arange(28) // 3 * 3), 1
        yield family("inside", 22, seed), 50


def measure() -> list[tuple[float, int]]:
    """Processor seconds and nodes of each proof."""
    solve(family("scaled", 24, 0))  # loads the kernels, with own shifts
    measured = []
    for problem, best in cases():
        began = time.process_time()
        result = solve(problem, best=best, time_limit=None)
        measured.append((time.process_time() - began, result.work))
    return measured


def is_compiled_in(name: str) -> bool:
    sources = (path.read_text("utf-8") for path in Path(solver.__file__).parent.rglob("*.py"))
    return any(re.search(rf"parameters\.{name}\b", text) for text in sources if "compiled.jit import" in text)


def trial(module: str, name: str, value: float) -> list[list[float]]:
    """`measure`, in a process where one parameter has this value."""
    code = (
        "import json; from benchmarks import tuning;"
        f"tuning.MODULES[{module!r}].{name} = {value!r}; print(json.dumps(tuning.measure()))"
    )
    is_changed = value != getattr(MODULES[module], name)
    with tempfile.TemporaryDirectory() as folder:
        environment = dict(os.environ)
        if is_changed and is_compiled_in(name):
            environment["NUMBA_CACHE_DIR"] = folder
        done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, check=True)
    return json.loads(done.stdout)


def halved_and_doubled(module: ModuleType, name: str) -> tuple[float, float]:
    value = getattr(module, name)
    half = value // 2 if isinstance(value, int) else value / 2
    return half, 2 * value


def ratios(changed: list[list[float]], usual: list[list[float]]) -> str:
    """Geometric means, of seconds and of nodes."""
    seconds, nodes = (statistics.geometric_mean(column) for column in (np.array(changed) / usual).T)
    return f"{seconds:.2f} ({nodes:.2f})"


def rows(chosen: list[str]) -> Iterator[list[object]]:
    for module, names in TRIED.items():
        for name in names.split():
            if chosen and name not in chosen:
                continue
            value = getattr(MODULES[module], name)
            half, double = halved_and_doubled(MODULES[module], name)
            halved = trial(module, name, half)
            usual = trial(module, name, value)  # between the two, since this machine's speed may drift
            doubled = trial(module, name, double)
            yield [f"`{name}`", f"{value:,}", ratios(halved, usual), ratios(doubled, usual)]


def main(chosen: list[str] | None = None) -> None:
    table("Tuning", "parameter | value | halved: time (nodes) | doubled: time (nodes)", rows(chosen or []))


if __name__ == "__main__":
    main(sys.argv[1:])
