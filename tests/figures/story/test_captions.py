"""The words say what the numbers say."""

import re

import numpy as np
import pytest
from hypothesis import given

from permqp import Problem, solve
from permqp.figures import gap_figure
from permqp.figures.film import film_of
from permqp.models import generate
from permqp.problem.notation import number
from tests.figures.reading import example_film, named
from tests.support import orderings, problems


def test_bounds_that_meet_as_the_last_vertex_is_checked_have_met():
    problem = Problem(np.eye(3), [0, 0, 0], [1, 2, 3])
    result = solve(problem)
    *_, level, verdict = film_of(problem, result)["captions"]
    assert (result.trace.closed_by, result.work) == ("bound", 6)
    assert "Θ₁ = 14, and F(Y) + δ₁ = 14. The bounds have met" in level
    assert "never met" not in verdict


def test_a_run_that_exhausts_the_orderings_says_so():
    problem = Problem(np.outer([1, -3, 2], [1, -3, 2]), [0, 0, 0], [1, 2, 6])
    film = film_of(problem, solve(problem))
    assert "The bounds never met, but every ordering has been checked" in film["captions"][-1]
    assert named(film["panels"]["bounds"], "ending")["text"] == ["every ordering<br>checked"]


def test_a_ranking_cut_short_names_one_best_ordering():
    problem = generate(200)
    result = solve(problem, method="ranking", work_limit=300, time_limit=None)
    assert result.fun < result.trace.levels[-1].theta, "the ranking has not reached the best ordering known"
    *_, level, verdict = film_of(problem, result)["captions"]
    assert "best so far" not in level
    assert f"a better one, with F = {number(result.fun)}" in level
    assert f"F = {number(result.fun)}" in verdict


def test_nothing_is_called_unchecked_once_all_are_checked():
    _, result, film = example_film("Zigzag")
    assert result.work == 6
    assert "unchecked" not in " ".join(film["captions"][-2:])
    assert "every ordering checked" in film["captions"][-1]


@pytest.mark.parametrize(("start", "variant"), [([3, 1, 2], "paper"), ([2, 3, 1], "away")])
def test_a_gap_of_rounding_size_is_zero_and_does_not_flatten_its_chart(start, variant):
    problem = Problem([[1, 4, 0], [4, -2, 1], [0, 1, 3]], [-9, 4, -12], [1, 2, 3])
    result = solve(problem, start=start, variant=variant)
    assert result.trace.steps[-1].phi == 0
    assert not re.search(r"\de−", " ".join(film_of(problem, result)["captions"]))
    low, high = gap_figure(problem, result).layout.yaxis.range
    assert high - low < 6


@given(problems(largest=5))
def test_the_bounds_are_said_to_meet_only_where_they_do(problem):
    result = solve(problem)
    film, last = film_of(problem, result), result.trace.levels[-1]
    met = last.theta <= last.bound + 1e-9
    assert ("bounds have met" in film["captions"][-2]) == met != ("never met" in film["captions"][-1])
    assert ("never checked" in film["captions"][-1]) == (result.work < len(orderings(problem.gamma)))
    assert not any("have met" in caption for caption in film["captions"][:-2])
