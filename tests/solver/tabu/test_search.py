import numpy as np
import pytest

from permqp import Problem, solve
from permqp.models.families import FAMILIES, family
from tests.support import DATA, brute_force, needs_data


@pytest.mark.parametrize("name", FAMILIES)
def test_finds_small_optima_and_reports_a_valid_bound(name):
    problem = family(name, 8, 2)
    result = solve(problem, method="tabu", time_limit=None, work_limit=10_000)
    assert result.fun == pytest.approx(brute_force(problem))
    assert result.lower_bound <= result.fun


def test_says_optimal_only_when_the_bound_proves_it():
    assert solve(family("two-sum", 9, 0), method="tabu").status == "work_limit"
    assert solve(Problem(np.eye(30), np.arange(30), np.arange(30)), method="tabu").status == "optimal"


def test_the_seed_decides_the_walk():
    problem = family("two-sum", 150, 0)
    first, again, other = (solve(problem, method="tabu", work_limit=3000, seed=s).perm.tolist() for s in (1, 1, 2))
    assert first == again != other


@needs_data
def test_finds_the_optimum_of_tai64c():
    flows, distances = np.array((DATA / "data/qaplib/tai64c.dat").read_text().split()[1:], dtype=float).reshape(
        2, 64, 64
    )
    result = solve(
        Problem(distances, np.zeros(64), flows.diagonal()), method="tabu", work_limit=200_000, time_limit=None
    )
    assert result.lower_bound < result.fun == 1855928
