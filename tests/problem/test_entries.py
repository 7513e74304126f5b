"""Arrays from Python: a γ of one row, and numbers that floats would change."""

import numbers
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from permqp import InputError, Problem, solve
from permqp.formats.writing import python_snippet
from permqp.models import assignment, least_squares, pulse_problem

BIG = 2**53  # a float has 53 bits, so BIG + 1 is the first integer that none holds
N = np.diag([1.0, 2.0, 3.0])
B = [1, 0, -1]
ROW = [[3, 1, 2]]


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("container", [list, np.array, np.matrix, pd.DataFrame])
@pytest.mark.parametrize("make", [Problem, least_squares])
def test_a_single_row_is_a_list_of_numbers(make, container):
    row = container(ROW)
    problem = make(N, B, row)
    assert (problem, problem.warnings) == (make(N, B, [3, 1, 2]), ())
    assert solve(problem, start=row).fun <= problem.value(row) == problem.value([3, 1, 2])


@pytest.mark.parametrize(
    "problem",
    [
        Problem(N, B, ROW, one_vector=True),
        least_squares(N, B, ROW, one_vector=True),
        pulse_problem([[0]], [[1, 1, 1]], ROW, x0=[1], step=1, width=1),  # B's three columns ask for vectors
    ],
)
def test_one_vector_stays_one_in_every_copy(problem):
    rebuilt = {}
    exec(python_snippet(problem, {}), rebuilt)
    for copy in (-problem, replace(problem, maximize=True), -pickle.loads(pickle.dumps(problem)), rebuilt["problem"]):
        assert solve(copy, start=ROW).x.tolist() == ROW


def test_a_row_that_replaces_several_vectors_is_a_list():
    vectors = Problem(np.eye(4), np.zeros(4), [[1, 2], [3, 4]], one_vector=True)
    assert replace(vectors, gamma=[[1, 2, 3, 4]]).n == 4


@pytest.mark.parametrize(
    "gamma",
    [
        [1, 5, 10**17 + 7],
        [1, 0.5, -BIG - 1],
        [np.float64(BIG), 5, np.int64(BIG + 1)],
        [1, -5, np.uint64(2**64 - 2)],
        [10**32, 5, 10**32 + 1],
        np.array([BIG, 5, BIG + 1]),
        pd.Series([BIG, 5, BIG + 1]),
        pd.Series([BIG, 5, BIG + 1], dtype="Int64"),
        [1, 5, Fraction(BIG + 1)],
        [1, 5, Decimal(BIG + 1)],
        [Fraction(1, 3), 5, Fraction(1, 3) + Fraction(1, 10**30)],
        [1, 5.5, Decimal("1.000000000000000000001")],
    ],
)
@pytest.mark.parametrize("make", [Problem, least_squares])
def test_a_value_that_a_float_would_change_is_refused(make, gamma):
    with pytest.raises(InputError, match=r"^gamma, entry 3: .* would become") as refusal:
        make(N, B, gamma)
    assert (refusal.value.argument, refusal.value.entry) == ("gamma", (2,))


@pytest.mark.parametrize(
    "gamma",
    [
        [BIG - 1, 5, BIG],
        [10**32, 2**100, -7 * 10**99],
        [BIG, 5, float(BIG)],
        np.array([1e20, 5, 1.2345678901234567e30]),
        pd.Series([1e20, 5, 1e20]),
        [Fraction(1, 10), Decimal("0.1"), 0.1],
        [Fraction(1, 3), 5, Fraction(2, 3)],
    ],
)
def test_other_values_become_their_nearest_floats(gamma):
    assert Problem(N, B, gamma).gamma.tolist() == list(map(float, gamma))


def test_real_numbers_of_other_libraries_need_only_convert_to_floats():
    @numbers.Real.register
    class Two:
        def __float__(self):
            return 2.0

    assert Problem(N, B, [Two(), Two(), 2]).gamma.tolist() == [2, 2, 2]


LOSING = [[0, 0], [BIG + 1, 1]]
PLAIN = [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    ("make", "argument", "entry"),
    [
        (lambda: Problem(LOSING, [0, 0], [1, 2]), "N", (1, 0)),
        (lambda: Problem(scipy.sparse.csr_array(LOSING), [0, 0], [1, 2]), "N", (1, 0)),
        (lambda: Problem(pd.DataFrame({0: [0, BIG + 1], 1: [0.5, 1.5]}), [0, 0], [1, 2]), "N", (1, 0)),
        (lambda: Problem(np.eye(4), np.zeros(4), LOSING), "gamma", (1, 0)),
        (lambda: Problem(PLAIN, [0, BIG + 1], [1, 2]), "B", (1,)),
        (lambda: Problem(PLAIN, [0, 0], [1, 2], BIG + 1), "c", ()),
        (lambda: Problem(PLAIN, [0, 0], [BIG, 2], fixed={1: BIG + 1}), "fixed", ()),
        (lambda: least_squares(LOSING, [0, 0], [1, 2]), "A", (1, 0)),
        (lambda: least_squares(PLAIN, [0, BIG + 1], [1, 2]), "b", (1,)),
        (lambda: assignment(PLAIN, LOSING), "D", (1, 0)),
        (lambda: assignment(PLAIN, PLAIN, LOSING), "C", (1, 0)),
        (lambda: pulse_problem([[0]], [1], [0, BIG + 1], x0=[0], step=1, width=1), "pulses", (1,)),
    ],
)
def test_every_argument_is_checked(make, argument, entry):
    with pytest.raises(InputError, match=f"“{BIG + 1}” would become “{BIG}”") as refusal:
        make()
    assert (refusal.value.argument, refusal.value.entry) == (argument, entry)
