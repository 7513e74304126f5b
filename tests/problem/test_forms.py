import itertools
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from permqp import InputError, solve
from permqp.models import assignment, least_squares
from permqp.problem.double_double import wide_product
from tests.support import SEEDS, allowed_orderings, with_requests

METHODS = ["auto", "ranking", "shifted-ranking", "enumerate", "branch"]


def dot(one, other):
    return sum(Fraction(a) * Fraction(b) for a, b in zip(one, other, strict=True))


def misfit(A, b, x):
    return sum((dot(row, np.ravel(x)) - Fraction(target)) ** 2 for row, target in zip(A, b, strict=True))


@pytest.mark.seeded
@pytest.mark.parametrize("method", METHODS)
def test_least_squares_keeps_its_digits_however_close_the_fit(method):
    for seed in range(SEEDS // 15):
        random = np.random.default_rng(seed)
        shape = [(5,), (4,), (3, 2)][seed % 3]
        A = random.normal(size=(random.choice([2, 6, 9]), np.prod(shape)))
        gamma = random.normal(size=shape) + random.choice([0, 1e6])
        if seed % 4 == 0:  # two orderings that floats of the size of the spread cannot tell apart
            gamma[0] = gamma[1] + 1e-8
        b = A @ random.permutation(gamma).ravel() + random.choice([0, 1e-11, 1]) * random.normal(size=len(A))
        problem = least_squares(A, b, gamma)
        problem, best = with_requests(problem, random) if seed % 2 else problem, random.choice([1, 3])
        true = sorted((misfit(A, b, x) for x in allowed_orderings(problem)), reverse=problem.maximize)
        result = solve(problem, method=method, best=best)
        assert result.status == "optimal", seed
        assert [other.fun for other in result.alternatives] == pytest.approx(true[:best], rel=1e-9, abs=0), seed
        assert result.residual @ result.residual == pytest.approx(result.fun, rel=1e-12, abs=0)


def test_a_planted_ordering_is_recovered_from_many_rows():
    random = np.random.default_rng(0)
    A, x = random.normal(size=(5000, 30)), random.permutation(30) + 1e4
    result = solve(least_squares(A, A @ x + 1e-7 * random.normal(size=5000), np.sort(x)))
    assert (result.status, result.x.tolist()) == ("optimal", x.tolist())
    assert result.fun == pytest.approx(5000 * 1e-14, rel=0.1)


def test_too_many_near_ties_of_a_nearly_exact_fit_are_no_proof():
    A, gamma = np.diag(np.arange(1.0, 13)), np.append(1 + 1e-10 * np.arange(9), [2, 3, 4])
    x = gamma[np.random.default_rng(0).permutation(12)]
    result = solve(least_squares(A, A @ x + 1e-12, gamma), time_limit=None)
    assert result.status == "precision_limit"
    assert result.lower_bound == 0


def test_sliced_products_are_as_exact_as_wide_ones():
    random = np.random.default_rng(1)
    A, B = (random.normal(size=(40, 900)) * np.exp(3 * random.normal(size=(40, 900))) for _ in range(2))
    product = wide_product(A, B)
    for i, j in [(0, 0), (7, 31), (39, 2)]:
        error = Fraction(product.high[i, j]) + Fraction(product.low[i, j]) - dot(A[i], B[j])
        assert abs(error) < 2**-100 * np.abs(A[i]) @ np.abs(B[j])


def test_a_fit_whose_coefficients_are_replaced_is_no_longer_that_fit():
    problem = least_squares([[1, 2], [0, 1]], [1, 1], [1, 2])
    assert (problem.value([1, 2]), replace(problem, c=0.0).value([1, 2]), (-problem).value([1, 2])) == (17, 15, -17)


def test_labelled_data_are_matched_by_name():
    A = pd.DataFrame([[1, 0], [0, 1]], index=["p", "q"], columns=["left", "right"])
    problem = least_squares(A, pd.Series({"q": 5, "p": 7}), [5, 7])
    assert (solve(problem).x.tolist(), problem.labels) == ([7, 5], ("left", "right"))
    flows = pd.DataFrame([[0, 1], [2, 0]], index=["u", "v"], columns=["u", "v"])
    assert assignment(flows[["v", "u"]], [[0, 3], [4, 0]]) == assignment(flows, [[0, 3], [4, 0]])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("constrained", [False, True])
def test_two_matrices_and_a_linear_term(method, maximize, constrained):
    A, D, C = np.random.default_rng(2).integers(-4, 9, (3, 5, 5))

    def cost(p):
        return (A * D[np.ix_(p, p)]).sum() + C[range(5), p].sum()

    requests = {"fixed": {0: np.eye(5)[3]}, "forbidden": {2: np.eye(5)[:2]}} if constrained else {}
    allowed = [p for p in itertools.permutations(range(5)) if not constrained or (p[0] == 3 and p[2] > 1)]
    problem, true = assignment(A, D, C, maximize=maximize, **requests), sorted(map(cost, allowed), reverse=maximize)
    result = solve(problem, method=method, best=4)
    assert (
        [other.fun for other in result.alternatives] == [cost(other.perm) for other in result.alternatives] == true[:4]
    )
    cut = solve(problem, method=method, work_limit=0)
    assert cut.lower_bound <= true[0] <= cut.upper_bound


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: least_squares(np.eye(3), [1, 2], [1, 2, 3]), "one number for each of A's 3 rows"),
        (lambda: least_squares(np.eye(3), [1, 2, 3], [1, 2]), "pad gamma with 1 zero"),
        (lambda: least_squares(np.eye(2), [1, 2], [1, 2, 3]), "give A columns of zeros"),
        (lambda: assignment(np.eye(2), np.eye(3)), "Pad the smaller"),
        (lambda: assignment(np.eye(2), np.eye(2), [1, 2]), "C must be a square matrix"),
        (lambda: assignment(np.eye(45), np.eye(45)), "limit is n = 44"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
