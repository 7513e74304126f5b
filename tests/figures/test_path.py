"""The film of a path, against every ordering at a value of t within each piece."""

import json
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from permqp import Problem, parametric
from permqp.figures.path import path_film
from permqp.problem.result import Status
from tests.figures.reading import named, spots
from tests.support import allowed_orderings, random_problem

ENDS = (-150, 150)


def film_for(problem, ends=ENDS):
    """With t added to B₁."""
    path = parametric(problem, B=np.eye(len(problem.B))[0], t=ends)
    film = path_film(problem, path, "B₁", ends[0])
    json.dumps(film, allow_nan=False)
    return film


def best_at(problem, t):
    """The optimum, and the orderings that reach it, laid flat."""
    X = allowed_orderings(problem).reshape(-1, len(problem.B))
    F = ((X @ problem.N + problem.B) * X).sum(axis=1) + problem.c + t * X[:, 0]
    optimum = problem.sense.pick(min, max)(F)
    return optimum, X[np.abs(F - optimum) < 1e-9].tolist()


def middles_of(film):
    return [(low + high) / 2 for low, high in pairwise(film["slider"]["breaks"])]


def numbers_in(text):
    return [float(found) for found in re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?", text.replace("−", "-"))]


def with_vectors(gamma):
    size = np.size(gamma)
    return replace(random_problem(size, 3, convex=False, gamma=np.ravel(gamma)), gamma=gamma)


DIGITS = {
    "hexagon": random_problem(3, 0),
    "triangle": random_problem(3, 1, gamma=[0, 0, 1]),
    "solid": random_problem(4, 0, convex=False),
    "maximised": replace(random_problem(4, 1, convex=False), maximize=True, c=5),
    "forbidden": replace(random_problem(4, 2), forbidden={0: [2], 3: [1]}),
    "labelled": replace(random_problem(3, 2), labels=("North", "<b>East</b>", "South")),
    "six": random_problem(6, 0),
}
OTHERS = {
    "fractions": random_problem(4, 3, gamma=[-1.5, 0.25, 2, 11]),
    "vectors": with_vectors([[1, 0], [2, 1], [0, 3], [-1, 2]]),
    "vectors maximised": replace(with_vectors([[1, 0], [2, 1], [0, 3]]), maximize=True),
}
ALL = DIGITS | OTHERS


@pytest.mark.parametrize("name", ALL)
def test_each_caption_names_the_best_ordering_and_its_stretch(name):
    film = film_for(ALL[name])
    stretches = list(pairwise(film["slider"]["breaks"]))
    assert len(stretches) > 1
    assert film["statement"] == f"The optimum has {len(stretches)} pieces as B₁ moves."
    for k, (caption, (low, high)) in enumerate(zip(film["captions"], stretches, strict=True), 1):
        piece, pieces, *x, start, end = numbers_in(caption)
        assert (piece, pieces) == (k, len(stretches))
        assert (start, end) == pytest.approx((low, high), rel=1e-5)
        for t in (low, (low + high) / 2, high):
            assert x in best_at(ALL[name], t)[1]


@pytest.mark.parametrize("name", ALL)
def test_the_chart_and_the_slider_stay_on_the_optimum(name):
    film = film_for(ALL[name])
    chart = film["panels"]["path"]
    breaks = film["slider"]["breaks"]
    corners = np.array([[t, best_at(ALL[name], t)[0]] for t in breaks])
    middles = np.array([[t, best_at(ALL[name], t)[0]] for t in middles_of(film)])
    stars = np.vstack([spots(named(chart, "best", frame)) for frame in range(len(breaks))])
    assert (breaks[0], breaks[-1]) == ENDS
    assert film["slider"]["heights"] == pytest.approx(corners[:, 1])
    assert spots(named(chart, "envelope")) == pytest.approx(corners)
    assert stars == pytest.approx(corners)
    assert spots(named(chart, "names")) == pytest.approx(middles)


@pytest.mark.parametrize("name", DIGITS)
def test_the_chart_names_each_piece_by_its_ordering(name):
    film = film_for(DIGITS[name])
    for written, t in zip(named(film["panels"]["path"], "names")["text"], middles_of(film), strict=True):
        assert list(map(float, written)) in best_at(DIGITS[name], t)[1]


def test_pieces_of_vectors_are_numbered_as_in_the_captions():
    film = film_for(OTHERS["vectors"])
    assert list(film["panels"]) == ["path"]
    assert named(film["panels"]["path"], "names")["text"] == [f"#{numbers_in(c)[0]:g}" for c in film["captions"]]


@pytest.mark.parametrize("name", ["hexagon", "triangle", "solid", "maximised", "forbidden", "fractions"])
def test_the_star_jumps_to_the_best_vertex(name):
    film = film_for(ALL[name])
    scene = film["panels"]["picture"]
    vertices = spots(named(scene, "vertices"))
    for frame, t in enumerate(middles_of(film)):
        (starred,) = np.flatnonzero(np.abs(vertices - spots(named(scene, "best", frame))).max(axis=1) < 1e-4)
        assert scene["points"][starred] in best_at(ALL[name], t)[1]


def test_an_assignment_is_named_by_its_permutation():
    problem = with_vectors(np.eye(4))
    film = film_for(problem)
    names = named(film["panels"]["path"], "names")["text"]
    assert len(names) == 2
    for written, caption, t in zip(names, film["captions"], middles_of(film), strict=True):
        assert f"p = ({', '.join(written)}) is optimal" in caption
        assert np.eye(4)[[int(digit) - 1 for digit in written]].ravel().tolist() in best_at(problem, t)[1]


@pytest.mark.parametrize("n", [3, 4, 5])
def test_a_level_path_of_one_piece_has_a_chart_with_some_height(n):
    """The largest B takes the smallest value, so x₁ = 0 and t changes nothing."""
    film = film_for(Problem(np.zeros((n, n)), -10 * np.arange(n), np.arange(n)), (-1, 1))
    optimum = -10 * sum(k * k for k in range(n))
    low, high = film["panels"]["path"]["layout"]["yaxis"]["range"]
    written = ", ".join(map(str, range(n)))
    assert film["statement"] == "The optimum has 1 piece as B₁ moves."
    assert film["captions"] == [f"Piece 1 of 1. X = ({written}) is optimal for B₁ from −1 to 1."]
    assert film["slider"]["heights"] == [optimum, optimum]
    assert low < optimum < high


def test_an_unproved_path_is_never_called_optimal():
    problem = DIGITS["hexagon"]
    path = replace(parametric(problem, B=[1, 0, 0], t=ENDS), status=Status.TIME_LIMIT)
    film = path_film(problem, path, "B₁", 0)
    assert "optim" not in json.dumps(film)
    assert all("not proved" in caption for caption in film["captions"])
