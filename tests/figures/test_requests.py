"""Films of maximised and constrained problems."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import solve
from permqp.figures import bounds_figure, path_figure
from permqp.figures.film import film_of
from permqp.models.examples import EXAMPLES
from tests.support import SEEDS, allowed_orderings, orderings, problems, vector_problems, with_requests


def named(panel, name):
    return [trace for trace in panel["data"] if trace["name"] == name]


@pytest.mark.seeded
@settings(max_examples=SEEDS // 3)
@given(problems(7) | vector_problems(), st.integers(0, 2**32), st.sampled_from(["ranking", "branch", "enumerate"]))
def test_every_film_can_be_drawn_and_strikes_out_what_is_excluded(problem, seed, method):
    random = np.random.default_rng(seed)
    problem = with_requests(problem, random)
    result = solve(problem, method=method, best=random.choice([1, 1, 4]), work_limit=random.choice([None, None, 2]))
    film = json.loads(json.dumps(film_of(problem, result), allow_nan=False))
    assert len(film["captions"]) == film["span"][1] + 1
    if picture := film["panels"].get("picture"):
        crosses = sum(len(trace["x"]) for trace in named(picture, "ruled out"))
        assert crosses == len(orderings(problem.gamma)) - len(allowed_orderings(problem))
        assert len(film["tips"]) == len(orderings(problem.gamma))
    if dots := film["panels"].get("dots"):
        (line,), (vertices,) = named(dots, "line"), named(dots, "vertices")
        assert (problem.sign * (vertices["y"] - np.interp(vertices["x"], line["x"], line["y"])) > -1e-5).all()


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.problem.n <= 4])
def test_maximising_minus_F_tells_the_same_story_upside_down(name):
    problem = EXAMPLES[name].problem
    mirror = replace(-problem, maximize=True)
    least, most = solve(problem), solve(mirror)
    film, turned = film_of(problem, least), film_of(mirror, most)
    words = json.dumps([turned[key] for key in ("captions", "stages", "statement")] + [turned["panels"]["note"]])
    assert not re.search(r"lowest|Minimise|convex|(?<!at )least|under|\\u2212F", words)
    (dots,), (turned_dots,) = (named(each["panels"]["dots"], "vertices") for each in (film, turned))
    assert turned_dots["y"] == pytest.approx([-y for y in dots["y"]])
    assert [level.theta for level in most.trace.levels] == [-level.theta for level in least.trace.levels]
    assert all(draw(mirror, most).data for draw in (path_figure, bounds_figure))
