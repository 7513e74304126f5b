"""Problems and their other forms, as docs/interface.md shows them."""

import dataclasses
import itertools
import math

import numpy as np
import pandas as pd
import pytest

import permqp
from tests.released.known import ASSIGNMENT, DIGITS, FIT, PAIR, VECTORS


def test_a_problem_and_its_parts():
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 4, labels=["a", "b"], notes=["noted"])
    assert (problem.N.tolist(), problem.B.tolist(), problem.gamma.tolist()) == ([[2, 1], [1, 3]], [1, -1], [5, 7])
    assert (problem.c, problem.labels, problem.notes, problem.n) == (4, ("a", "b"), ("noted",), 2)
    assert (problem.value([7, 5]), problem.value(x=[5, 7]), (-problem).value([7, 5])) == (249, 269, -249)
    assert permqp.Problem([[1]], [0], [3]).c == 0
    assert -permqp.solve(-problem).fun == 269
    assert "noted" in permqp.solve(problem).notes
    with pytest.raises(AttributeError):
        problem.c = 0


def test_vector_values():
    result = permqp.solve(permqp.Problem(np.zeros((4, 4)), [1, 0, 0, 1], [[5, 1], [2, 3]]))
    assert (result.x.tolist(), result.fun) == ([[2, 3], [5, 1]], 3)


def test_input_errors_give_the_place():
    with pytest.raises(ValueError, match="row 2, column 1") as caught:
        permqp.Problem([[1, 0], [math.nan, 1]], [0, 0], [1, 2])
    assert isinstance(caught.value, permqp.InputError)
    assert (caught.value.argument, caught.value.entry) == ("N", (1, 0))
    with pytest.raises(permqp.InputError) as caught:
        permqp.solve(PAIR, time_limit=-1)
    assert (caught.value.argument, caught.value.entry) == ("time_limit", None)


def test_replace_makes_a_changed_copy():
    problem = dataclasses.replace(DIGITS, labels="abc", forbidden={2: [1]}, notes=["n"], warnings=["w"])
    changed = dataclasses.replace(problem, c=1000, maximize=True, fixed={0: 2})
    assert (problem.c, problem.maximize, dict(problem.fixed)) == (0, False, {})
    assert (changed.c, changed.maximize, dict(changed.fixed)) == (1000, True, {0: 2})
    assert (changed.labels, changed.notes, changed.warnings) == (("a", "b", "c"), ("n",), ("w",))
    assert list(changed.forbidden[2]) == [1]
    assert permqp.solve(changed).fun == 1312
    assert dataclasses.replace(PAIR, N=np.eye(2), B=[0, 1], gamma=[1, 2]).value([1, 2]) == 11
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, B=[1, 2, 3])


def test_replace_keeps_the_form_of_a_problem():
    fit = permqp.solve(dataclasses.replace(FIT, forbidden={}))
    assert (fit.x.tolist(), fit.fun, fit.residual.tolist()) == ([2, 3, 1], 25, [0, 4, 0, -3])
    pair = permqp.solve(dataclasses.replace(ASSIGNMENT, maximize=True))
    assert (pair.permutation, pair.fun) == ((1, 2), 5)


def test_a_problem_keeps_its_own_data():
    B = np.array([1.0, -1.0])
    problem = permqp.Problem([[2, 1], [1, 3]], B, [5, 7], 4)
    B[0] = 100
    assert problem == PAIR
    assert hash(problem) == hash(PAIR)
    assert problem.labels is None
    for array in (problem.N, problem.B, problem.gamma):
        assert not array.flags.writeable


def test_pandas_input_is_matched_by_label():
    N = pd.DataFrame([[1, 2], [3, 0]], index=["a", "b"], columns=["b", "a"])
    problem = permqp.Problem(N, pd.Series({"b": -1, "a": 1}), [5, 7])
    assert problem == permqp.Problem([[2, 1], [0, 3]], [1, -1], [5, 7], labels=["a", "b"])
    assert problem.warnings == ()
    with pytest.raises(permqp.InputError):
        permqp.Problem(N, pd.Series({"a": 1, "x": -1}), [5, 7])


def test_requests_and_alternatives():
    problem = permqp.Problem(
        np.zeros((3, 3)), [1, 10, 100], [1, 2, 3], maximize=True, forbidden={2: [3]}, warnings=["w"]
    )
    result = permqp.solve(problem, best=2)
    assert (problem.maximize, dict(problem.fixed), list(problem.forbidden[2])) == (True, {}, [3])
    assert [(a.x.tolist(), a.perm.tolist(), a.fun) for a in result.alternatives] == [
        ([1, 3, 2], [0, 2, 1], 231),
        ([3, 1, 2], [2, 0, 1], 213),
    ]
    assert isinstance(result.alternatives[0], permqp.Alternative)
    assert (result.lower_bound, result.upper_bound, result.trace.progress[-1].upper_bound) == (231, 231, 231)
    assert problem.warnings == result.warnings == ("w",)


def test_constraints_that_cannot_be_met_are_refused():
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, fixed={0: 5, 1: 5})
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, fixed={0: 6})


def test_constraints_on_vectors():
    # With (0, 2) last, F is 45 or 60, and 60 is forbidden.
    result = permqp.solve(VECTORS, best=2)
    assert (result.x.tolist(), result.perm.tolist(), result.fun) == ([[3, 1], [1, 0], [0, 2]], [2, 0, 1], 45)
    assert len(result.alternatives) == 1
    assert VECTORS.n == 3
    assert VECTORS.value([[1, 0], [3, 1], [0, 2]]) == 60


def test_the_other_forms():
    fit = permqp.solve(permqp.models.least_squares(A=[[1, 2], [0, 1]], b=[5, 1], gamma=[1, 2], fixed={0: 1}))
    assert (fit.fun, fit.residual.tolist()) == (1, [0, 1])
    pair = permqp.solve(permqp.models.assignment(A=[[0, 1], [0, 0]], D=[[0, 5], [3, 0]], C=[[0, 1], [0, 0]]))
    assert (pair.fun, pair.permutation, pair.perm.tolist()) == (4, (2, 1), [1, 0])
    assert permqp.models.generate(4, scales="uneven") != permqp.models.generate(4, scales="even")


def test_the_other_forms_take_the_options_of_a_problem():
    options = {"maximize": True, "labels": ["a", "b"], "notes": ["n"], "warnings": ["w"]}
    fit = permqp.models.least_squares([[1, 2], [0, 1]], [5, 1], [1, 2], fixed={0: 2}, forbidden={1: [2]}, **options)
    first = ASSIGNMENT.gamma[0]
    matrices = ([[0, 1], [0, 0]], [[0, 3], [5, 0]])
    pair = permqp.models.assignment(*matrices, fixed={0: first}, forbidden={1: [first]}, **options)
    for problem in (fit, pair):
        assert (problem.maximize, problem.labels, problem.warnings) == (True, ("a", "b"), ("w",))
        assert "n" in problem.notes
        assert (list(problem.fixed), list(problem.forbidden)) == ([0], [1])
    result = permqp.solve(pair)
    assert (result.permutation, result.alternatives[0].permutation, result.fun) == ((1, 2), (1, 2), 3)


def test_seeds_keep_their_problems():
    made = permqp.models.generate(3, seed=5, condition=30.0, where="inside", spacing="uneven")
    assert [made.N.tolist(), made.B.tolist(), made.gamma.tolist()] == [
        [[78, -6, -50], [-6, 12, 16], [-50, 16, 56]],
        [-733.6, -223.6, 77.2],
        [3, 8, 9],
    ]
    made = permqp.models.generate(n=3)
    assert [made.N.tolist(), made.B.tolist(), made.gamma.tolist()] == [
        [[31, -11, -8], [-11, 14, 9], [-8, 9, 11]],
        [20.4, -96, -74.4],
        [1, 2, 3],
    ]
    for where, spacing in itertools.product(["inside", "face", "vertex"], ["even", "uneven", "repeated"]):
        assert len(set(permqp.models.generate(4, where=where, spacing=spacing).gamma)) == 4 - (spacing == "repeated")


@pytest.mark.parametrize("as_given", [lambda array: array, lambda array: lambda t: np.array(array, dtype=float)])
def test_the_pulse_problem(as_given):
    # ẋ = u + ½ from 1, with pulses of area K/2: x is 1, 2.5 and 4.5 at the samples.
    problem = permqp.models.pulse_problem(
        A=as_given([[0]]),
        B=as_given([[1]]),
        pulses=[3, 1, 2],
        x0=[1],
        step=2,
        width=1,
        shape=lambda age: age,
        forcing=as_given([0.5]),
        weight=[[2]],
    )
    assert problem.value([1, 2, 3]) == pytest.approx(55)
    assert permqp.models.pulse_problem([[0]], [1], [1, 2], x0=[0], step=1, width=1).value([2, 1]) == pytest.approx(4)
