"""Each test holds LAPACK back until the solve has returned, so none depends on how long anything takes."""

import subprocess
import sys
import threading

import numpy as np
import pytest

from permqp import Problem, solve
from permqp.figures import animation_html
from permqp.models.seriation import seriate
from permqp.solver.prepare.prepared import prepare

SIZE = 250
# F = Σ i·Xᵢ, which is least with X falling, at n(n + 1)(n + 2)/6.
PROBLEM = Problem(np.zeros((SIZE, SIZE)), np.arange(1, SIZE + 1), np.arange(1, SIZE + 1))
OPTIMUM = SIZE * (SIZE + 1) * (SIZE + 2) // 6


@pytest.fixture
def slow_lapack(monkeypatch):
    released = threading.Event()

    def held(*arguments):
        released.wait()
        raise InterruptedError

    for name in ("eigvalsh", "eigh"):
        monkeypatch.setattr(np.linalg, name, held)
    yield
    released.set()


def ctrl_c(progress):
    if progress.elapsed > 0.1:
        raise KeyboardInterrupt


ENDINGS = [
    ({"time_limit": 0.1}, "time_limit"),
    ({"callback": lambda progress: progress.elapsed > 0.1}, "stopped"),
    ({"callback": ctrl_c}, "stopped"),
]


@pytest.mark.usefixtures("slow_lapack")
@pytest.mark.parametrize(("options", "status"), ENDINGS)
def test_limits_and_stop_act_during_set_up(options, status):
    start = np.roll(PROBLEM.gamma[::-1], 1)
    result = solve(PROBLEM, start=start, **options)
    assert (result.status, result.x.tolist(), result.fun) == (status, start.tolist(), start @ PROBLEM.B)
    assert result.lower_bound <= OPTIMUM
    assert "during set-up" in result.notes[0]
    assert result.message in animation_html(PROBLEM, result)


@pytest.mark.usefixtures("slow_lapack")
@pytest.mark.parametrize(("options", "status"), ENDINGS)
def test_they_act_on_seriation_before_it_has_the_spectral_order(options, status):
    found = seriate(np.eye(SIZE, k=1) + np.eye(SIZE, k=-1), **{"time_limit": 600} | options)
    assert (found.result.status, found.spectral, found.result.fun) == (status, None, SIZE - 1)


def test_a_process_that_stops_during_set_up_waits_for_lapack_before_it_exits():
    code = (
        "import time, numpy as np, permqp; calls = []; eigvalsh = np.linalg.eigvalsh\n"
        "def slow(R):\n    calls.append(R); time.sleep(0.5); print('ended'); return eigvalsh(R)\n"
        "np.linalg.eigvalsh = slow\n"
        "permqp.solve(permqp.Problem(np.eye(250), np.ones(250), range(250)), callback=lambda _: bool(calls))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).startswith("ended")


def test_in_a_hurry_the_shift_for_vectors_is_not_optimised():
    random = np.random.default_rng(0)
    problem = Problem(random.normal(size=(12, 12)), np.zeros(12), random.normal(size=(4, 3)))
    hurried, calm = prepare(problem, lambda: True), prepare(problem)
    assert hurried.lambda_min != calm.lambda_min
    for arrangement in next(hurried.polytope.arrangements()):
        assert hurried.to_F(hurried.value(arrangement)) == pytest.approx(problem.value(hurried.ordering(arrangement)))
