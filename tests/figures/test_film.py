import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import Problem, solve
from permqp.figures import path_figure
from permqp.figures.film import film_of
from permqp.models.examples import EXAMPLES
from tests.figures.reading import example_film, named
from tests.support import SEEDS, problems, random_problem, vector_problems


@pytest.mark.seeded
@settings(max_examples=SEEDS // 3)
@given(
    problems() | vector_problems(),
    st.sampled_from(["auto", "shifted-ranking", "enumerate"]),
    st.sampled_from([{}, {}, {"work_limit": 0}, {"work_limit": 2}, {"steps": 0}, {"variant": "away"}]),
    st.sampled_from([(1, 1, 0), (1, 1, 0), (1e-90, 1, 0), (1e80, 1e-9, 0), (1, 1, 1e9)]),
)
def test_any_run_makes_a_film_of_finite_numbers(given_problem, method, options, scales):
    weight, length, offset = scales
    N, B, gamma = weight * given_problem.N, weight * length * given_problem.B, length * given_problem.gamma + offset
    problem = Problem(N, B, gamma)
    result = solve(problem, method=method, **options)
    film = json.loads(json.dumps(film_of(problem, result), allow_nan=False))
    words = " ".join([*film["captions"], *film["tips"], *film["panels"]["note"]["notes"].values()])
    assert not {"nan", "inf", "−inf"} & set(words.replace(".", " ").split())
    assert film["span"][1] + 1 == len(film["captions"]) == len(film["seconds"])
    stage_2 = film["stages"][1]["first"]
    assert all(("bounds" in act["side"]) == (int(frame) >= stage_2) for frame, act in film["acts"].items())
    assert bool(re.search("it is (the|an) optimum", film["captions"][-1])) == (result.status == "optimal")


@pytest.mark.parametrize("n", [3, 4, 5, 8])
def test_plotly_accepts_every_property_and_needs_only_flat_traces(n):
    problem = random_problem(n, 0)
    for figure in film_of(problem, solve(problem))["panels"].values():
        traces = [{key: value for key, value in trace.items() if key != "z"} for trace in figure.get("data", [])]
        assert [trace.type for trace in go.Figure(traces, figure.get("layout")).data] == ["scatter"] * len(traces)


@pytest.mark.parametrize("name", list(EXAMPLES)[:8])
def test_the_proof_gets_half_of_the_playing_time(name):
    film = example_film(name)[2]
    assert sum(film["seconds"][film["stages"][1]["first"] :]) / sum(film["seconds"]) == pytest.approx(0.5, abs=0.01)


def test_from_five_positions_the_bars_and_the_dots_are_the_main_picture():
    problem = random_problem(5, 0)
    acts = film_of(problem, solve(problem))["acts"]
    assert [act["main"] for act in acts.values()] == [["sorting"]] * 3 + [["dots"], ["values", "dots"]]


def test_the_figure_for_a_notebook_shows_the_path_and_the_answer():
    problem, result, film = example_film("A short proof")
    traces = {trace.name: trace for trace in path_figure(problem, result).data}
    assert len(traces["path Xₛ"].z) == len(result.trace.steps) + 1
    assert traces["optimum"].visible is not False
    assert np.array_equal(traces["vertices"].x, named(film["panels"]["picture"], "vertices")["x"])
