import itertools

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from permqp import solve
from permqp.figures.film import film_of
from tests.figures.reading import example_film, named, points_of, spots
from tests.support import random_problem


@pytest.mark.parametrize("gamma", [[1, 2, 9], [1, 1, 4], [0, 1, 5, 20], [1, 2, 2, 3], [0, 0, 0, 1]])
def test_the_polytope_is_true_to_shape_and_shaded_by_f(gamma):
    problem = random_problem(len(gamma), 0, gamma=gamma)
    scene = film_of(problem, solve(problem))["panels"]["picture"]
    assert sorted(map(tuple, scene["points"])) == sorted(set(itertools.permutations(gamma)))
    vertices = named(scene, "vertices")
    drawn, true = (np.linalg.norm(p[:, None] - p, axis=2) for p in (spots(vertices), np.array(scene["points"])))
    assert drawn == pytest.approx(true * drawn.max() / true.max(), abs=1e-4)
    values = np.array([problem.value(x) for x in scene["points"]])
    assert vertices["marker"]["color"] == pytest.approx((values - values.min()) / np.ptp(values), abs=1e-3)


@pytest.mark.parametrize("name", ["Zigzag", "Rounding Y fails", "Indefinite N"])
def test_each_contour_of_the_users_f_has_the_value_on_its_label(name):
    problem, _, film = example_film(name)
    scene = film["panels"]["picture"]
    labels = [trace for trace in scene["data"] if trace["name"] == "contour label" and "since" not in trace["meta"]]
    assert len(labels) >= 5
    for label in labels:
        values = [problem.value(x) for x in points_of(scene, label)]
        assert values == pytest.approx([float(label["text"][0].replace("−", "-"))] * len(values), abs=0.06)


def test_the_indefinite_example_has_its_saddle_on_a_contour_inside_the_hexagon():
    problem, _, film = example_film("Indefinite N")
    scene = film["panels"]["picture"]
    system = np.block([[2 * problem.N, np.ones((3, 1))], [np.ones((1, 3)), 0]])
    saddle = np.linalg.solve(system, [*-problem.B, 6])[:3]
    assert np.linalg.norm(points_of(scene, named(scene, "contours")) - saddle, axis=1).min() < 0.08


def test_the_line_across_g_touches_the_hexagon_at_z():
    _, result, film = example_film("Zigzag")
    scene = film["panels"]["picture"]
    for frame, step in enumerate(result.trace.steps, 1):
        heights = points_of(scene, named(scene, "across G", frame)) @ step.G
        assert heights == pytest.approx([min(np.array(scene["points"]) @ step.G)] * 2, abs=1e-2)


@pytest.mark.parametrize("name", ["A short proof", "Optimum past level 1", "Zigzag"])
def test_seen_edge_on_the_sweep_is_upright_and_left_to_right_is_delta(name):
    _, result, film = example_film(name)
    scene, found = film["panels"]["picture"], result.trace.relaxation
    right = Rotation.from_quat(scene["edge_on"]).as_matrix()[0]
    across, delta = spots(named(scene, "vertices")) @ right, (scene["points"] - found.Y) @ found.G
    assert (across - across.min()) / np.ptp(across) == pytest.approx(delta / delta.max(), abs=1e-4)
    checked = named(scene, "checked")
    for spot, frame in zip(spots(checked), checked["meta"]["reveal"], strict=True):
        assert spots(named(scene, "sweep", frame)) @ right == pytest.approx([spot @ right] * 2, abs=1e-4)
