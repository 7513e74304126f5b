"""The largest problems take other paths, to keep their limits. These test the answers; a benchmark has the times."""

import itertools

import numpy as np
import pytest
import scipy.sparse

from permqp import InputError, Problem, solve
from permqp.models import assignment, least_squares
from permqp.problem import first_allowed

HUGE = scipy.sparse.eye_array(100_000)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Problem(HUGE, [0], [1]),
        lambda: Problem([[1]], HUGE, [1]),
        lambda: Problem([[1, 2], range(10**9)], [0, 0], [1, 2]),
        lambda: Problem([[1]], [0], range(10**20)),
        lambda: Problem(np.broadcast_to(1.0, HUGE.shape), [0], [1]),
        lambda: least_squares(HUGE, np.ones(100_000), range(20)),
        lambda: assignment(HUGE, HUGE),
    ],
)
def test_a_size_is_refused_before_anything_is_made_dense(make):
    with pytest.raises(InputError, match="limit is"):
        make()


def test_the_only_ordering_that_a_forbidden_triangle_leaves_is_found():
    forbidden = {at: range(400 - at - 1) for at in range(400)}
    problem = Problem(np.eye(400), np.zeros(400), range(400), forbidden=forbidden)
    falling = list(range(400))[::-1]
    assert problem.gamma[first_allowed(problem)].tolist() == falling
    assert solve(problem, time_limit=None, work_limit=1000).x.tolist() == falling


def test_a_clash_at_the_end_of_a_long_chain_is_refused():
    forbidden = {at: range(400 - at - 1) for at in range(400)}
    forbidden[300] = range(100)  # the first 301 positions now share 300 values
    with pytest.raises(InputError, match="No ordering meets"):
        Problem(np.eye(400), np.zeros(400), range(400), forbidden=forbidden)


@pytest.mark.parametrize("noise", [0, 1, 1000])
def test_the_best_few_of_a_tall_fit_are_those_of_whole_number_arithmetic(noise):
    random = np.random.default_rng(noise)
    A = random.integers(-1000, 1000, (50_000, 6))
    b = A @ random.permutation(6) + random.integers(-noise, noise + 1, len(A))
    true = sorted(int(np.sum((A @ x - b) ** 2)) for x in itertools.permutations(range(6)))
    result = solve(least_squares(A, b, range(6)), best=100, time_limit=None)
    assert result.status == "optimal"
    assert [other.fun for other in result.alternatives] == pytest.approx(true[:100], rel=1e-14, abs=0)


def test_runners_up_of_a_large_problem_have_their_values_to_within_the_tolerance():
    random = np.random.default_rng(0)
    N = random.integers(-9, 10, (500, 500))
    problem = Problem(N, np.zeros(500), range(500))
    result = solve(problem, best=1000, method="tabu", time_limit=None, work_limit=2000)
    X = np.array([other.x for other in result.alternatives]).astype(int)
    true = ((X @ N) * X).sum(axis=1)
    assert len(np.unique(X, axis=0)) == 1000
    assert np.abs([other.fun for other in result.alternatives] - true).max() <= result.tolerance
    assert result.fun == true.min()
