import json

import numpy as np
import pytest

from permqp import Problem, explain
from permqp.models import assignment, least_squares
from permqp.models.families import dartboard
from permqp.teaching.pictures.working import frame_of, working_film, working_timeline
from tests.figures.reading import named, points_of

N = [[3, -2, 1], [-2, 3, 1], [1, 1, 3]]
EDGE = Problem(N, [2, 0, -16], [1, 2, 3])
PROBLEMS = {
    "on an edge": EDGE,
    "inside": Problem(N, [-6, 4, -13.6], [1, 2, 3]),
    "a maximum": Problem(N, [2, 0, -16], [1, 2, 3], maximize=True),
    "constraints": Problem(np.eye(4), [4, 1, -3, 0], [1, 1, 2, 5], fixed={0: 1}, forbidden={2: [5]}),
    "one ordering": Problem([[2]], [1], [7]),
    "all tied": Problem(np.zeros((3, 3)), [0, 0, 0], [1, 2, 3]),
    "a ring": dartboard(5),
    "a fit": least_squares([[1, 2, 0, 1, 3], [0, 1, 1, 4, 0]], [20, 17.5], [1, 2, 3, 4, 5]),
    "an assignment": assignment([[0, 4, 1], [4, 0, 2], [1, 2, 0]], [[0, 3, 1], [3, 0, 5], [1, 5, 0]]),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_lines_go_through_the_film_in_order(name):
    working = explain(PROBLEMS[name])
    film = working_film(working)
    timeline = working_timeline(working)
    frames = [frame_of(line, timeline) for line in working.lines]
    assert frames == sorted(frames)
    assert (frames[0], frames[-1]) == film["span"]
    assert np.array_equal(working.problem.gamma[timeline.result.perm], timeline.result.x)
    assert json.dumps(film, allow_nan=False).count("data-seeks") == len(frames)


def test_the_picture_shows_the_workings_own_points():
    scene = working_film(explain(EDGE, [2, 3, 1], steps=1))["panels"]["picture"]
    assert points_of(scene, named(scene, "point Xₛ"))[:2] == pytest.approx(
        np.array([[2, 3, 1], [2, 1.5, 2.5]]), abs=1e-4
    )
    assert points_of(scene, named(scene, "lowest Y")) == pytest.approx(np.array([[1.4, 1.6, 3]]), abs=1e-4)


@pytest.mark.parametrize("name", ["on an edge", "inside", "a maximum"])
def test_the_line_of_the_bound_is_straight_and_passes_through_each_level(name):
    working = explain(PROBLEMS[name])
    dots = working_film(working)["panels"]["dots"]
    line = named(dots, "line")
    assert len(line["x"]) == 2
    for pose in named(dots, "floor")["meta"]["poses"].values():
        assert np.interp(pose["x"][0], line["x"], line["y"]) == pytest.approx(pose["y"][0])


def test_a_large_constant_does_not_blur_the_values():
    tips = working_film(explain(Problem(np.diag([1, 2, 3]), [0, 0, 1], [1, 2, 3], c=1e13)))["tips"]
    assert sorted(tip.splitlines()[1][-2:] for tip in tips) == ["21", "25", "26", "33", "36", "39"]
