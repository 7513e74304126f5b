import itertools
import json

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permqp import Problem, solve
from permqp.figures.film import film_of
from permqp.models.examples import EXAMPLES
from tests.support import problems, random_problem, vector_problems


def named(figure, name):
    return next(trace for trace in figure["data"] if trace.get("name") == name)


def spots(trace):
    return np.column_stack([trace[axis] for axis in "xyz" if axis in trace]).astype(float)


@given(
    problems() | vector_problems(),
    st.sampled_from(["auto", "shifted-ranking", "enumerate"]),
    st.sampled_from([None, 0, 2]),
)
def test_any_run_makes_a_film_of_finite_numbers(problem, method, work_limit):
    film = film_of(problem, solve(problem, method=method, work_limit=work_limit, variant="away"))
    assert "nan" not in " ".join(json.loads(json.dumps(film, allow_nan=False))["captions"])
    assert film["stages"][-1]["last"] == len(film["captions"]) - 1


@pytest.mark.parametrize("n", [3, 4, 5])
def test_plotly_accepts_every_property(n):
    problem = random_problem(n, 0)
    film = film_of(problem, solve(problem))
    for figure in filter(None, [*film["panels"].values(), film["flat"]]):
        assert len(go.Figure(figure).data) == len(figure["data"])


@pytest.mark.parametrize("gamma", [[1, 2, 9], [1, 1, 4], [0, 1, 5, 20], [1, 2, 2, 3]])
def test_the_polytope_is_true_to_shape(gamma):
    problem = random_problem(len(gamma), 0, gamma=gamma)
    dots = film_of(problem, solve(problem))["panels"]["picture"]["data"][-1]
    assert sorted(map(tuple, dots["customdata"])) == sorted(set(itertools.permutations(gamma)))
    drawn, true = (np.linalg.norm(p[:, None] - p, axis=2) for p in (spots(dots), np.array(dots["customdata"])))
    assert drawn == pytest.approx(true * drawn.max() / true.max(), abs=1e-4)


def test_contours_are_level_curves_of_f():
    problem = EXAMPLES["Zigzag"].problem
    picture = film_of(problem, solve(problem))["panels"]["picture"]
    meta = picture["layout"]["meta"]
    curve = meta["centre"] + spots(named(picture, "contours"))[122:243] @ np.array(meta["axes"])
    assert np.ptp([problem.value(x) for x in curve]) < 1e-3


def test_the_sweep_passes_through_the_vertices_of_each_level():
    problem = EXAMPLES["Optimum past level 1"].problem
    picture = film_of(problem, solve(problem))["panels"]["picture"]
    checked = named(picture, "checked")
    for spot, frame in zip(spots(checked), checked["meta"]["reveal"], strict=True):
        a, b, c = spots(named(picture, "sweep")["meta"]["poses"][frame])[[0, 13, 26]]
        assert np.cross(b - a, c - a) @ (spot - a) == pytest.approx(0, abs=1e-3)


def test_a_run_that_exhausts_the_orderings_says_so():
    problem = Problem(np.outer([1, -3, 2], [1, -3, 2]), [0, 0, 0], [1, 2, 6])
    film = film_of(problem, solve(problem))
    assert "every ordering has been checked" in film["captions"][-1]
    assert "every ordering checked" in film["panels"]["bounds"]["data"][-1]["text"][0]
