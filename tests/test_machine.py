import ast
import os
import re
import sys
import threading
import tomllib
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import packages_distributions

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from permqp import solve
from permqp.dashboard.running.jobs import usable_cores
from permqp.models import generate, pulse_problem
from permqp.solver import blas
from tests.support import ROOT


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def wait_for_earlier_tests():
    """They may have left work to end by itself."""
    for thread in threading.enumerate():
        if thread.name in ("permqp-set-up", "permqp-job"):
            thread.join()


def test_blas_has_one_thread_until_the_last_solve_ends_and_then_what_the_caller_set():
    problem, began, other_ended, seen = generate(12), threading.Event(), threading.Event(), []

    def outlast_the_other(progress):
        began.set()
        other_ended.wait()
        seen.append(blas_threads())
        return True

    def fail(progress):
        raise ZeroDivisionError

    solve(problem, time_limit=0)  # loads SciPy's BLAS
    wait_for_earlier_tests()
    with threadpool_limits(3, "blas"), ThreadPoolExecutor(1) as pool:
        longer = pool.submit(solve, problem, callback=outlast_the_other)
        began.wait()
        try:
            with pytest.raises(ZeroDivisionError):
                solve(problem, callback=fail)
        finally:
            other_ended.set()
        longer.result()
        assert (seen, blas_threads()) == ([{1}], {3})


class PublicLibrary:
    """A BLAS as threadpoolctl documents it, with none of its private methods."""

    internal_api = "openblas"

    def __init__(self, num_threads):
        self.num_threads = num_threads

    def set_num_threads(self, num_threads):
        self.num_threads = num_threads


@pytest.mark.parametrize(("before", "during"), [(4, 1), (None, None)], ids=["public methods only", "does not say"])
def test_other_sorts_of_blas(before, during, monkeypatch):
    library = PublicLibrary(before)
    monkeypatch.setattr(blas, "_blas_libraries", lambda _: [library])
    wait_for_earlier_tests()
    seen = set()
    result = solve(generate(4), callback=lambda _: seen.add(library.num_threads))
    assert (result.status, seen, library.num_threads) == ("optimal", {during}, before)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 6),
        ({"cpu.max": "max 100000\n"}, 6),
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 6),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
    ],
)
def test_cores_are_those_of_the_affinity_and_the_quota(files, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(6)), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores


def test_two_stiff_pulse_problems_at_once():
    def build(rate):
        return pulse_problem([[-rate]], [1], [1, 2, 3], x0=[0], step=1, width=1)

    with ThreadPoolExecutor(2) as pool:
        built = list(pool.map(build, [1000, 2000]))
    # Each pulse K leaves the state at K/rate, and J sums the squares after the first two.
    assert [problem.value([1, 2, 3]) for problem in built] == pytest.approx(5 / np.array([1000, 2000]) ** 2)


def test_every_library_that_is_imported_is_declared():
    nodes = [node for path in (ROOT / "permqp").rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    libraries = {module.partition(".")[0] for module in modules} - {"permqp", *sys.stdlib_module_names}
    requirements = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    declared, found_in = {re.match(r"[\w-]+", line)[0] for line in requirements}, packages_distributions()
    assert {name for name in libraries if found_in[name][0].lower().replace("_", "-") not in declared} == set()
