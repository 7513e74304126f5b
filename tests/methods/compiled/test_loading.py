import itertools
import os
import subprocess
import sys

import numpy as np
import pytest

from permqp import Problem, solve
from permqp.methods.tabu.descent import descents
from permqp.models.families import family
from permqp.prepare.prepared import prepare


def test_compiling_is_announced_once_and_is_not_counted(tmp_path):
    code = (
        "import permqp; from permqp.models.families import family; phases = set();"
        "r = permqp.solve(family('face', 12, 0), time_limit=3, callback=lambda p: phases.add(p.phase));"
        "print(r.status, 'compile' in phases)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True) for _ in range(2)
    )
    assert (first.stdout, second.stdout) == ("optimal True\n", "optimal False\n")
    assert "Compiling" in first.stderr
    assert second.stderr == ""


def test_meanwhile_there_is_a_good_ordering_which_stop_keeps(tmp_path):
    code = (
        "import permqp; from permqp.models.families import family; seen = []; problem = family('two-sum', 14, 0);"
        "r = permqp.solve(problem, callback=lambda p: seen.append(p) or sum(q.x is not None for q in seen) > 9);"
        "print(r.status, r.fun, problem.value(seen[-1].x), seen[-1].fun, seen[-1].lower_bound)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    status, *figures = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    fun, value, shown, bound = map(float, figures)
    problem = family("two-sum", 14, 0)
    optimum, relaxed = solve(problem).fun, solve(problem, method="shifted-ranking", work_limit=1).trace.relaxation
    assert (status, value, shown) == ("stopped", fun, pytest.approx(fun))
    assert optimum <= fun <= 1.02 * optimum
    assert bound == pytest.approx(relaxed.F, rel=1e-4)


@pytest.mark.parametrize("shape", [(7,), (6, 2)])
def test_plain_descent_finds_the_optimum_of_a_small_problem(shape):
    random = np.random.default_rng(0)
    size = int(np.prod(shape))
    problem = Problem(random.normal(size=(size, size)), random.normal(size=size), random.normal(size=shape))
    *_, best = itertools.islice(descents(prepared := prepare(problem), np.zeros(size)), 3000)
    least = min(problem.value(np.array(x)) for x in itertools.permutations(problem.gamma))
    assert problem.value(prepared.ordering(best)) == least
