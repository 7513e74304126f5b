import numpy as np
import pytest

from permqp import Problem, load, solve
from permqp.solver.bounds.gilmore_lawler import gilmore_lawler
from tests.support import DATA, brute_force, needs_data

PUBLISHED = {
    "chr12a": 7245,
    "nug12": 493,
    "scr12": 27858,
    "tai12b": 9788461,
    "els19": 11971949,
    "had20": 6166,
    "nug20": 2057,
    "kra30a": 68360,
}


@needs_data
@pytest.mark.parametrize(("name", "published"), PUBLISHED.items())
def test_no_run_reports_less_than_the_published_bound(name, published):
    problem, heard = load(next(DATA.rglob(f"{name}.dat"))), []
    assert gilmore_lawler(problem) == published
    assert solve(problem, time_limit=0).lower_bound >= published
    if problem.n == 12:
        result = solve(problem, method="tabu", work_limit=1, callback=heard.append)
        assert min(progress.lower_bound for progress in [*heard, result]) >= published


@pytest.mark.parametrize("seed", range(60))
def test_it_is_a_bound_with_any_signs_a_linear_term_and_an_inexact_product(seed):
    random, n = np.random.default_rng(seed), 2 + seed % 4
    A, D, C = random.integers(-5, 6, (3, n, n)) / [1, 8][seed % 3 == 0]
    N = np.kron(A, D) + (seed % 5 == 0) * random.integers(-1, 2, (n * n, n * n))
    problem = Problem(N, C.ravel(), np.eye(n), 0.5)
    assert -np.inf < gilmore_lawler(problem) <= brute_force(problem) == solve(problem).fun
