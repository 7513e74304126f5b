import dataclasses
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from permqp import InputError, Problem
from tests.support import exact_value

GOOD = {"N": [[2, 1], [1, 3]], "B": [1, -1], "gamma": [5, 7], "c": 4}


def test_value_is_the_formula_without_a_half():
    assert Problem(**GOOD).value([7, 5]) == 2 * 49 + 2 * 35 + 3 * 25 + 7 - 5 + 4
    assert (-Problem(**GOOD)).value([7, 5]) == -249


def test_value_is_correctly_rounded_when_terms_cancel():
    random = np.random.default_rng(0)
    N, x = random.normal(size=(9, 9)), 1e6 + random.normal(size=9)
    problem = Problem(N, -N @ x, x)
    assert problem.value(x) == pytest.approx(float(exact_value(problem, x)), rel=1e-12)


def test_is_immutable_and_independent_of_its_arguments():
    N = np.eye(2)
    problem = Problem(N, [0, 0], [1, 2])
    N[0, 0] = 9
    assert problem.N[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        problem.N[0, 0] = 9
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.c = 1


def test_takes_fractions_and_sparse_matrices():
    problem = Problem(scipy.sparse.eye_array(2), [Fraction(1, 2), 0], range(2))
    assert problem == Problem([[1, 0], [0, 1]], [0.5, 0], [0, 1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"N": [[1, 2, 3], [4, 5, 6]]}, "N must be a square"),
        ({"N": [[1, 2], [3]]}, "N, row 2 has 1 entry"),
        ({"N": [[1, 2], [np.nan, 1]]}, "N, row 2, column 1: NaN"),
        ({"N": [[1, "2"], [2, 1]]}, "N, row 1, column 2: “2” is not a number"),
        ({"N": [[1, 2j], [2, 1]]}, "N, row 1, column 2: .* complex"),
        (
            {"N": [[1, 1e200], [2, 1]], "gamma": [1, 1e60]},
            "N, row 1, column 2: F would overflow.*gamma, entry 2",
        ),
        ({"B": [1, 2, 3]}, "B has 3 entries, but N is 2×2"),
        ({"B": [1, np.inf]}, "B, entry 2: .* infinite"),
        ({"B": [1, 10**400]}, "B, entry 2: .* overflows"),
        ({"B": [None, 1]}, "B, entry 1"),
        ({"B": np.ma.array([1, 2], mask=[0, 1])}, "B, entry 2: .* masked"),
        ({"gamma": []}, "gamma must"),
        ({"gamma": [1, 2, 3]}, "gamma has 3 numbers"),
        ({"gamma": range(10**9)}, "limit is n = 2000"),
        ({"c": np.nan}, "c: NaN"),
        ({"c": [1, 2]}, "c must be one number"),
        ({"labels": ["a"]}, "labels has 1"),
    ],
)
def test_bad_data_names_the_argument_and_the_entry(change, message):
    with pytest.raises(InputError, match=message):
        Problem(**GOOD | change)
