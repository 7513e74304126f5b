"""The path, against the envelope of every ordering's line in fractions."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError, Problem, parametric, solve
from permqp.models import least_squares
from permqp.models.families import family
from tests.awkward import awkward_problem
from tests.support import SEEDS, allowed_orderings, exact_value, problems, vector_problems, with_requests

TWO = Problem([[2, 1], [1, 3]], [1, -1], [5, 7])


def line_of(problem, N, B, x):
    return exact_value(problem, x), exact_value(replace(problem, N=N, B=B, c=0), x)


def true_breaks(problem, lines, low, high):
    """From the left end, always to the next crossing with the best line."""
    lines = {(problem.sign * start, problem.sign * slope) for start, slope in lines}
    breaks = [Fraction(low)]
    while breaks[-1] < high:
        start, slope = min(lines, key=lambda line: (line[0] + breaks[-1] * line[1], line[1]))
        crossings = [(other - start) / (slope - flatter) for other, flatter in lines if flatter < slope]
        breaks.append(min([Fraction(high), *crossings]))
    return breaks


def check_optimal(problem, N, B, path):
    lines = [line_of(problem, N, B, x) for x in allowed_orderings(problem)]
    allowed = allowed_orderings(problem).tolist()
    assert (np.diff(path.breaks) > 0).all()
    for x, ends in zip(path.x, pairwise(path.breaks), strict=True):
        assert x.tolist() in allowed
        start, slope = line_of(problem, N, B, x)
        for t in map(Fraction, ends):  # a line that is best at both ends is best between them
            lead = max(problem.sign * (start - other + t * (slope - its)) for other, its in lines)
            assert lead <= path.tolerance + 2**-51 * abs(t) * max(abs(slope - its) for _, its in lines)
    return lines


@pytest.mark.seeded
@settings(max_examples=SEEDS // 3)
@given(problems(5) | vector_problems().filter(lambda problem: problem.n <= 4), st.integers(0, 2**32))
def test_whole_numbers_give_exactly_the_pieces_of_the_envelope(problem, seed):
    random = np.random.default_rng(seed)
    problem = with_requests(problem, random)
    size = len(problem.B)
    N = random.integers(-2, 3, (size, size)) * (random.random((size, size)) < random.choice([0, 0.2, 1]))
    B = random.integers(-2, 3, size) * (random.random(size) < random.choice([0.3, 1]))
    low, high = sorted(random.choice(np.arange(-40, 40), 2, replace=False).tolist())
    path = parametric(problem, N=N, B=B, t=(low, high))
    assert path.status == "optimal"
    lines = check_optimal(problem, N, B, path)
    assert path.breaks.tolist() == list(map(float, true_breaks(problem, lines, low, high)))
    for t in np.linspace(low, high, 5):
        best = problem.sense.pick(min, max)(start + Fraction(t) * slope for start, slope in lines)
        assert path.fun(t) == pytest.approx(float(best), abs=1e-9)


@pytest.mark.seeded
def test_awkward_problems():
    proved = 0
    for seed in range(SEEDS // 3):
        random = np.random.default_rng(seed)
        problem = awkward_problem(random)
        if problem.n > 5:
            continue
        N = np.zeros(problem.N.shape)
        N[0, -1] = np.abs(problem.N).max() * (seed % 2)
        B = random.normal(size=len(N)) * np.abs(problem.B).max()
        path = parametric(problem, N=N, B=B, t=(-3, 3))
        assert path.status in ("optimal", "precision_limit"), seed
        if path.status == "optimal":
            check_optimal(problem, N, B, path)
            proved += 1
    assert proved


def test_lines_that_meet_in_a_point_but_for_rounding_leave_no_sliver():
    """B + t·dB is 0 at t = 1/3, where all 24 orderings tie."""
    direction = np.array([0.3, 0.6, 0.9, 2.1])
    path = parametric(Problem(np.zeros((4, 4)), [-0.1, -0.2, -0.3, -0.7], [1, 2, 3, 5]), B=direction, t=(-1, 1))
    assert (path.status, path.x.tolist()) == ("optimal", [[1, 2, 3, 5], [5, 3, 2, 1]])
    assert path.breaks == pytest.approx([-1, 1 / 3, 1])


def test_beyond_enumeration_it_agrees_with_a_solve_within_each_piece():
    problem = family("inside", 11, 0)
    unit = np.eye(11)[3]
    path = parametric(problem, B=unit, t=(-9, 9))
    assert len(path.x) > 4
    for t, x in zip((path.breaks[1:] + path.breaks[:-1]) / 2, path.x, strict=True):
        result = solve(replace(problem, B=problem.B + t * unit))
        assert (result.x.tolist(), result.fun) == (x.tolist(), pytest.approx(path.fun(t)))


def test_least_squares():
    # F(1, 2) = 1 and F(2, 1) = 4, to which t·x₁ is added.
    path = parametric(least_squares([[1, 0]], [0], [1, 2]), B=[1, 0], t=(-5, 5))
    assert (path.breaks.tolist(), path.fun([-5, 0]).tolist()) == ([-5, -3, 5], [-6, 1])


@pytest.mark.parametrize(
    ("limit", "status"), [({"time_limit": 0}, "time_limit"), ({"callback": lambda _: True}, "stopped")]
)
def test_a_path_that_is_cut_short_says_so(limit, status):
    path = parametric(family("inside", 12, 0), B=np.ones(12).cumsum(), t=(-5, 5), **limit)
    assert (path.status, path.breaks.tolist(), len(path.x)) == (status, [-5, 5], 1)


def test_rounding_that_hides_the_differences_is_no_proof():
    problem = Problem(np.eye(3), [1, 2, 3], 1e12 + np.arange(3))
    assert parametric(problem, N=0.1 * np.eye(3), t=(0.1, 0.7)).status == "precision_limit"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"t": (0, 1)}, "Give N, B or both"),
        ({"B": [1, 0], "t": (1, 1)}, "the smaller first"),
        ({"B": [1, 0], "t": (0, np.inf)}, "t"),
        ({"B": [1, 0, 0], "t": (0, 1)}, "B"),
        ({"B": pd.Series([1, 0], index=["b", "a"]), "t": (0, 1)}, "labels"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        parametric(replace(TWO, labels=["a", "b"]), **options)


def test_a_path_has_no_value_outside_its_range():
    with pytest.raises(InputError, match="from 0 to 1"):
        parametric(TWO, B=[1, 0], t=(0, 1)).fun(2)


@pytest.mark.parametrize("far", [30, 1e12, 1e15])
def test_a_wide_range_hides_no_piece(far):
    # The lowest lines are 178 + 5t, 192 + 3t and 200 + 2t.
    problem = Problem([[4, 1, 0], [1, 3, 2], [0, 2, 5]], [1, -6, 2], [2, 3, 5])
    assert parametric(problem, B=[0, 1, 0], t=(-far, far)).breaks.tolist() == [-far, 7, 8, far]


def test_a_range_beyond_the_floats_and_a_direction_of_another_size_are_refused():
    with pytest.raises(InputError, match="t must stay within"):
        parametric(TWO, B=[0, 1], t=(0, 1e308))
    with pytest.raises(InputError, match=r"direction's N must have the shape .*\(2, 2\)"):
        parametric(TWO, N=np.eye(3), t=(0, 1))
